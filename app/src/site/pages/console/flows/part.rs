//! The inputs for the part of a flow that is open in the editor.

use domain::console::editor::{Command, Part, Place, input_name};
use domain::question::KINDS;

use super::outline::{button, movers, name};
use crate::site::pages::prelude::*;

pub(super) struct Open<'a> {
    pub place: Place,
    pub parts: &'a [Part],
    pub languages: &'a [String],
    pub option_count: usize,
    pub payment: Option<Vec<String>>,
}

fn label(key: &str) -> String {
    t(Message::new("key").part(&key.replace('_', "-")))
}

fn input(key: &str) -> AnyView {
    let visit = visit();
    match visit
        .services()
        .wording
        .find(&visit.client.language, &Message::new("key").part(&key.replace('_', "-")).part("help"))
    {
        Some(help) => {
            view! { <Input name=input_name(&[key]) label=label(key) help optional=true /> }.into_any()
        }
        None => view! { <Input name=input_name(&[key]) label=label(key) optional=true /> }.into_any(),
    }
}

fn select(key: &str, values: &[&str]) -> AnyView {
    let options =
        values.iter().map(|value| ((*value).to_owned(), t(Message::new("value").part(value)))).collect();
    view! { <Select name=input_name(&[key]) label=label(key) options /> }.into_any()
}

impl Open<'_> {
    /// One input for each language.
    fn texts(&self, path: &[&str], label: String) -> AnyView {
        let visit = visit();
        let text = |language: &String| {
            let label = format!("{label} ({})", visit.services().wording.language_name(language));
            view! { <Input name=input_name(&[path, &[language]].concat()) label optional=true /> }
        };
        view! { <div class="pair">{self.languages.iter().map(text).collect_view()}</div> }.into_any()
    }

    fn text(&self, key: &str) -> AnyView {
        self.texts(&[key], label(key))
    }

    fn plan(&self) -> Vec<AnyView> {
        let way = |way: &'static str| {
            let ticked =
                self.payment.as_ref().map_or(way == "invoice", |ways| ways.iter().any(|other| other == way));
            view! { <label class="option"><input type="checkbox" name=input_name(&["payment"]) value=way checked=ticked /> <span>{t(Message::new("pay-by").part(way))}</span></label> }
        };
        vec![
            self.text("name"),
            self.text("description"),
            view! { <div class="pair">{input("price")} {input("currency")} {select("interval", &["month", "year"])} {input("trial_days")}</div> }.into_any(),
            view! { <fieldset><legend>{label("payment")}</legend> {["invoice", "card"].map(way).collect_view()}</fieldset> }.into_any(),
            input("id"),
        ]
    }

    /// The style sheet shows only the groups that apply to the kind which is chosen.
    fn field(&self, step: usize, field: usize) -> Vec<AnyView> {
        let option = |row: usize| {
            let (index, title) = (row.to_string(), t(Message::new("option-number").count("number", row + 1)));
            view! {
                <div class="option-row">
                    {self.texts(&["options", &index, "label"], title.clone())}
                    <div class="heading">
                        <Input name=input_name(&["options", &index, "id"]) label=t(Message::new("option-id").count("number", row + 1)) optional=true />
                        {(row < self.option_count).then(|| movers(Place::Option(step, field, row), &title))}
                    </div>
                </div>
            }
        };
        let rows = (0..(self.option_count + 1).max(2)).map(option).collect_view();
        let more = button(Command::Go(self.place), "add", t("add-option"));
        vec![
            self.text("label"),
            view! { <div class="pair">{select("kind", &KINDS.map(|(name, _)| name))} {input("id")}</div> }.into_any(),
            view! { <Checkbox name=input_name(&["required"]) label=label("required") /> }.into_any(),
            view! { <fieldset class="for-choices"><legend>{label("options")}</legend> {rows} {more}</fieldset> }.into_any(),
            view! { <div class="for-texts stack"><div class="pair">{input("min_length")} {input("max_length")}</div> {input("pattern")}</div> }.into_any(),
            view! { <div class="for-ranges pair">{input("min")} {input("max")}</div> }.into_any(),
            self.text("help"),
            self.condition(),
        ]
    }

    fn condition(&self) -> AnyView {
        let plans: Vec<String> = self
            .parts
            .iter()
            .filter(|part| matches!(part.place, Place::Plan(_)))
            .map(|part| part.id.clone())
            .collect();
        let earlier =
            self.parts.iter().take_while(|part| part.place != self.place).filter_map(|part| {
                match (part.place, part.kind.as_str()) {
                    (Place::Step(_), "plan") => Some(("plan".to_owned(), t("plan"), plans.clone())),
                    (Place::Step(_), "billing") => {
                        Some(("country".to_owned(), t("billing-country"), Vec::new()))
                    }
                    (Place::Field(..), "checkbox") => {
                        Some((part.id.clone(), name(part), vec!["true".to_owned(), "false".to_owned()]))
                    }
                    (Place::Field(..), _) => Some((part.id.clone(), name(part), part.options.clone())),
                    _ => None,
                }
            });
        let earlier: Vec<(String, String, Vec<String>)> = earlier.collect();
        let known = earlier
            .iter()
            .filter(|(.., values)| !values.is_empty())
            .map(|(_, name, values)| format!("{name} → {}", values.join(", ")));
        let help = [t("condition-values-help")].into_iter().chain(known).collect::<Vec<_>>().join("\n");
        let mut fields: Vec<(String, String)> = [(String::new(), t("always"))]
            .into_iter()
            .chain(earlier.into_iter().map(|(id, name, _)| (id, name)))
            .collect();
        // A condition on a field that is no longer earlier stays in sight, with its mistake, until the owner changes it.
        let named = form_value(&input_name(&["when", "field"]));
        fields.extend(fields.iter().all(|(id, _)| *id != named).then(|| (named.clone(), named)));
        let tests = ["is", "is_not"].map(|test| (test.to_owned(), label(test))).into();
        view! {
            <fieldset class="condition">
                <legend>{label("when")}</legend>
                <div class="pair">
                    <Select name=input_name(&["when", "field"]) label=t("condition-field") options=fields />
                    <Select name=input_name(&["when", "test"]) label=t("condition-test") options=tests />
                </div>
                <Input name=input_name(&["when", "values"]) label=t("condition-values") help optional=true />
            </fieldset>
        }
        .into_any()
    }
}

pub(super) fn draw(open: &Open<'_>) -> AnyView {
    let part = open.parts.iter().find(|part| part.place == open.place);
    let kind = part.map_or("", |part| &part.kind);
    let inputs = match open.place {
        Place::Settings => vec![
            select("approval", &["auto", "owner"]),
            view! { <Checkbox name=input_name(&["silent"]) label=label("silent") /> <p class="help">{t("flow-settings-help")}</p> }.into_any(),
        ],
        Place::Plan(_) => open.plan(),
        Place::Step(_) => {
            let extras = [(kind == "external").then(|| input("url")), (kind != "plan").then(|| open.condition())];
            [open.text("title"), open.text("description")].into_iter().chain(extras.into_iter().flatten()).collect()
        }
        Place::Field(step, field) | Place::Option(step, field, _) => open.field(step, field),
    };
    view! { <section class="card inputs" id="part"><h2 dir="auto">{part.map_or_else(|| t("flow-settings"), name)}</h2> {inputs}</section> }.into_any()
}
