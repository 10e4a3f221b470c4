//! The label, help and control of one question.

use domain::flow::{PLAN, Plan};
use domain::question::Question;
use domain::wording::Message;
use leptos::prelude::*;
use rules::{Field, Kind};
use unicode_normalization::UnicodeNormalization;

use crate::site::ui::form::{FormState, described_by, escaped_for_textarea};
use crate::site::ui::text::{price, t, visit};

/// More options than this are easier to pick from a list.
const MOST_RADIOS: usize = 7;

pub(super) fn draw(question: &Question, hint: Option<String>, plans: &[Plan], state: &FormState) -> AnyView {
    let (visit, field) = (visit(), &question.field);
    let id = field.id.clone();
    let label = view! {
        {visit.owners_text(&question.label)}
        {(!field.required && field.kind != Kind::Checkbox).then(|| view! { " " <span class="optional">{t("optional")}</span> })}
    };
    let notes = view! {
        {hint.map(|hint| view! { <p class="help when">{hint}</p> })}
        {question.help.as_ref().map(|help| view! { <p class="help" id=format!("{id}-help")>{visit.owners_text(help)}</p> })}
    };
    let focus = state.focuses(&id, false);
    let invalid = if state.error(&id).is_some() { "true" } else { "false" };
    let described = described_by(&id, question.help.is_some(), true);
    // Attributes that every single control has.
    let common = view! { <{..} id=id.clone() name=id.clone() required=field.required autofocus=focus aria-invalid=invalid aria-describedby=described.clone() /> };

    let control = match field.kind {
        Kind::Checkbox => {
            let input = view! { <input type="checkbox" value=Field::TICKED checked=!state.value(&id).is_empty() {..common} /> };
            return view! { <label class="option">{input} <span>{label}</span></label> {notes} }.into_any();
        }
        Kind::Choice if field.options.len() > MOST_RADIOS && id != PLAN => {
            view! { <select autocomplete={question.autocomplete} {..common}><option value="">{t("choose")}</option> {list(question, state)}</select> }.into_any()
        }
        Kind::Choice | Kind::MultiChoice => {
            let class = if id == PLAN { "plans" } else { "options" };
            let options = buttons(question, plans, state, focus);
            return view! { <fieldset aria-describedby=described><legend class=(id == PLAN).then_some("unseen")>{label}</legend> {notes} <div class=class>{options}</div></fieldset> }.into_any();
        }
        Kind::LongText => {
            let content = escaped_for_textarea(state.value(&id));
            view! { <textarea rows="3" dir="auto" autocomplete={question.autocomplete} {..common} inner_html=content></textarea> }.into_any()
        }
        kind => {
            let input_type = match kind {
                Kind::Number => "number",
                Kind::Email => "email",
                Kind::Url => "url",
                Kind::Date => "date",
                _ => "text",
            };
            view! {
                <input
                    type=input_type
                    value=state.value(&id).to_owned()
                    autocomplete=question.autocomplete
                    step=(kind == Kind::Number).then_some("any")
                    min=field.min.clone()
                    max=field.max.clone()
                    {..common}
                />
            }
            .into_any()
        }
    };
    view! { <label for=id>{label}</label> {notes} {control} }.into_any()
}

fn list(question: &Question, state: &FormState) -> impl IntoView + use<> {
    let visit = visit();
    let mut options: Vec<(&str, String)> =
        question.options().map(|(id, label)| (id, visit.owners_text(label))).collect();
    if question.autocomplete == Some("country") {
        options.sort_by_cached_key(|(_, name)| {
            name.nfd().filter(|c| c.is_alphanumeric() || *c == ' ').collect::<String>().to_lowercase()
        });
    }
    let option = |(id, label): (&str, String)| view! { <option value=id.to_owned() selected=state.has(&question.field.id, id)>{label}</option> };
    options.into_iter().map(option).collect::<Vec<_>>()
}

fn buttons(question: &Question, plans: &[Plan], state: &FormState, focus: bool) -> Vec<AnyView> {
    let (visit, field) = (visit(), &question.field);
    let single = field.kind == Kind::Choice;
    let button = |(id, label): (&str, _)| {
        let details = plans.iter().find(|plan| field.id == PLAN && plan.id == id).map(|plan| {
            view! {
                <span class="price">{price(&plan.price, plan.interval)}</span>
                {(plan.trial_days > 0).then(|| view! { <span class="help">{t(Message::new("trial").count("days", plan.trial_days as usize))}</span> })}
                {plan.description.as_ref().map(|text| view! { <span class="help">{visit.owners_text(text)}</span> })}
            }
        });
        view! {
            <label class="option">
                <input
                    type=if single { "radio" } else { "checkbox" }
                    name=field.id.clone()
                    value=id.to_owned()
                    checked=state.has(&field.id, id)
                    required=single && field.required
                    autofocus=focus
                />
                <span>{visit.owners_text(label)}</span>
                {details}
            </label>
        }
        .into_any()
    };
    question.options().map(button).collect()
}
