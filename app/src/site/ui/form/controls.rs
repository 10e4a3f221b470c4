//! Labelled controls, each with its help and its error.

use domain::wording::Message;
use leptos::prelude::*;

use super::state::form_state;
use crate::islands::{LengthHint, PasswordInput};
use crate::site::ui::text::{t, visit};

pub(in crate::site::ui) fn described_by(name: &str, has_help: bool, has_error: bool) -> Option<String> {
    let ids = [("help", has_help), ("error", has_error)]
        .into_iter()
        .filter(|(_, there)| *there)
        .map(|(part, _)| format!("{name}-{part}"));
    Some(ids.collect::<Vec<_>>().join(" ")).filter(|ids| !ids.is_empty())
}

/// For a textarea or a title. As children, Leptos would write their text unescaped, or with its own marks in it.
pub(in crate::site::ui) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// The line break in front is the one that browsers drop.
pub(in crate::site::ui) fn escaped_for_textarea(text: &str) -> String {
    format!("\n{}", escaped(text))
}

#[component]
fn Labelled(name: String, label: String, help: Option<String>, children: Children) -> impl IntoView {
    view! {
        <div class="field">
            <label for=name.clone()>{label}</label>
            {children()}
            {help.map(|help| view! { <p class="help" id=format!("{name}-help")>{help}</p> })}
            <Mistake name />
        </div>
    }
}

#[component]
fn Mistake(name: String) -> impl IntoView {
    form_state().error(&name).map(
        |error| view! { <p class="error" id=format!("{name}-error") role="alert" dir="auto">{error}</p> },
    )
}

#[component]
pub(crate) fn Input(
    #[prop(into)] name: String,
    label: String,
    #[prop(default = "text")] kind: &'static str,
    #[prop(default = "off")] autocomplete: &'static str,
    #[prop(optional)] help: Option<String>,
    #[prop(optional)] optional: bool,
    #[prop(optional)] focus: bool,
    #[prop(optional)] readonly: bool,
    /// For a code of digits.
    #[prop(optional)]
    numeric: bool,
) -> impl IntoView {
    let state = form_state();
    let invalid = state.error(&name).is_some();
    let is_code = autocomplete == "one-time-code";
    let input = view! {
        <input
            id=name.clone()
            name=name.clone()
            type=kind
            class=is_code.then_some("code")
            value=if is_code { String::new() } else { state.value(&name).to_owned() }
            autocomplete=autocomplete
            inputmode=numeric.then_some("numeric")
            spellcheck="false"
            required=!optional
            readonly=readonly
            autofocus=state.focuses(&name, focus)
            aria-invalid=invalid.then_some("true")
            aria-describedby=described_by(&name, help.is_some(), invalid)
        />
    };
    view! { <Labelled name label help>{input}</Labelled> }
}

#[component]
pub(crate) fn TextArea(
    #[prop(into)] name: String,
    label: String,
    #[prop(optional)] help: Option<String>,
    #[prop(default = 4)] rows: u32,
) -> impl IntoView {
    let state = form_state();
    let invalid = state.error(&name).is_some();
    let control = view! {
        <textarea
            id=name.clone()
            name=name.clone()
            rows=rows
            autofocus=invalid
            aria-invalid=invalid.then_some("true")
            aria-describedby=described_by(&name, help.is_some(), invalid)
            inner_html=escaped_for_textarea(state.value(&name))
        ></textarea>
    };
    view! { <Labelled name label help>{control}</Labelled> }
}

#[component]
pub(crate) fn Password(
    name: &'static str,
    label: String,
    #[prop(optional)] new: bool,
    #[prop(optional)] focus: bool,
) -> impl IntoView {
    let state = form_state();
    let invalid = state.error(name).is_some();
    let minimum = visit().services().settings.password_min_length;
    let help = new.then(|| t(Message::new("password-help").count("minimum", minimum)));
    let input = view! {
        <PasswordInput
            name=name.to_owned()
            invalid
            focused=state.focuses(name, focus)
            described_by=described_by(name, new, invalid)
            show=t("show")
            hide=t("hide")
            length=new.then(|| LengthHint { minimum, enough: t("password-long-enough") })
        />
    };
    view! { <Labelled name=name.to_owned() label help>{input}</Labelled> }
}

#[component]
pub(crate) fn Checkbox(
    #[prop(into)] name: String,
    label: String,
    #[prop(optional)] required: bool,
) -> impl IntoView {
    let state = form_state();
    let invalid = state.error(&name).is_some();
    view! {
        <div class="field">
            <label class="option">
                <input
                    type="checkbox"
                    id=name.clone()
                    name=name.clone()
                    value="true"
                    required=required
                    checked=!state.value(&name).is_empty()
                    autofocus=invalid
                    aria-invalid=invalid.then_some("true")
                    aria-describedby=described_by(&name, false, invalid)
                />
                <span>{label}</span>
            </label>
            <Mistake name=name.clone() />
        </div>
    }
}

/// Terms as plain text, and the box that accepts them.
#[component]
pub(crate) fn Terms(text: Option<String>) -> impl IntoView {
    text.map(|text| {
        view! {
            <div class="terms" role="region" aria-label=t("terms") tabindex="0" dir="auto">{text}</div>
            <Checkbox name="accept_terms" label=t("accept-terms") required=true />
        }
    })
}

/// Tells a password manager which of its entries a password belongs to.
#[component]
pub(crate) fn Username(email: String) -> impl IntoView {
    view! { <input type="email" autocomplete="username" value=email readonly hidden /> }
}

/// `options` are values with their labels.
#[component]
pub(crate) fn Select(
    #[prop(into)] name: String,
    label: String,
    options: Vec<(String, String)>,
) -> impl IntoView {
    let state = form_state();
    let invalid = state.error(&name).is_some();
    let option = |(value, label): (String, String)| view! { <option selected=state.has(&name, &value) value=value.clone()>{label}</option> };
    let control = view! {
        <select id=name.clone() name=name.clone() aria-invalid=invalid.then_some("true") aria-describedby=described_by(&name, false, invalid)>
            {options.into_iter().map(option).collect_view()}
        </select>
    };
    view! { <Labelled name label help=None>{control}</Labelled> }
}
