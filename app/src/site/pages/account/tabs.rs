//! The heading and tabs that the account's main pages share.

use crate::site::pages::prelude::*;

#[component]
pub(super) fn Tabs(current: &'static str) -> impl IntoView {
    let tab = |(path, label): (&'static str, &str)| view! { <a href=path aria-current=(path == current).then_some("page")>{t(label)}</a> };
    view! {
        <h1>{t("your-account")}</h1>
        <nav class="tabs" aria-label=t("account")>{[("/account", "overview"), ("/account/security", "security")].map(tab).collect_view()}</nav>
    }
}
