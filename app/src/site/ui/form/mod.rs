//! Forms. A failed one is drawn again from its [`FormState`], with what was typed and what was wrong.

mod controls;
mod state;

pub(crate) use controls::{Checkbox, Input, Password, Select, Terms, TextArea, Username};
pub(super) use controls::{described_by, escaped, escaped_for_textarea};
use leptos::prelude::*;
pub(super) use state::form_state;
pub(crate) use state::{Explain, Explanation, FormState, form_value};

use super::text::{t, visit};
use crate::site::web::TOKEN_FIELD;

#[component]
pub(super) fn Token() -> impl IntoView {
    view! { <input type="hidden" name=TOKEN_FIELD value=visit().form_token() /> }
}

/// The page's main form. The browser's own checks are off, so that every message is ours and in the page's language.
#[component]
pub(crate) fn Form(
    #[prop(into)] to: String,
    #[prop(optional)] with_file: bool,
    #[prop(optional)] id: Option<&'static str>,
    children: Children,
) -> impl IntoView {
    let (state, controls) = (form_state(), children());
    let reference = state.status.is_server_error().then(
        || view! { <p class="reference">{t("reference")} " " <code>{visit().reference.clone()}</code></p> },
    );
    let alert = state
        .headline()
        .map(|alert| view! { <div class="alert" role="alert"><p dir="auto">{alert}</p> {reference}</div> });
    view! {
        <form id=id class="stack" method="post" action=to enctype=with_file.then_some("multipart/form-data") novalidate>
            <Token />
            {alert}
            {controls}
        </form>
    }
}

#[component]
pub(crate) fn Submit(label: String, #[prop(optional)] danger: bool) -> impl IntoView {
    view! { <button type="submit" class=if danger { "button danger" } else { "button primary" }>{label}</button> }
}

/// A form that is nothing but its button.
#[component]
pub(crate) fn Action(
    #[prop(into)] to: String,
    label: String,
    #[prop(default = "button small")] class: &'static str,
    /// Tells buttons with the same label apart for those who cannot see what is beside them.
    #[prop(optional)]
    about: Option<String>,
) -> impl IntoView {
    view! {
        <form method="post" action=to>
            <Token />
            <button type="submit" class=class>{label} {about.map(|about| view! { <span class="unseen">" " {about}</span> })}</button>
        </form>
    }
}
