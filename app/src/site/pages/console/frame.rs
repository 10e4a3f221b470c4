//! What the console's pages share: the navigation, tables, filters and paging.

use domain::console::Staff;
use domain::console::overview::{self, Waiting};
use leptos::prelude::Children;

use crate::site::pages::prelude::*;

const SECTIONS: [(&str, &str); 7] = [
    ("/console", "overview"),
    ("/console/approvals", "approvals"),
    ("/console/flows", "flows"),
    ("/console/people", "people"),
    ("/console/orders", "orders"),
    ("/console/audit", "audit-trail"),
    ("/console/stuck", "stuck-work"),
];

pub(super) struct Frame<'a> {
    visit: &'a Visit,
    section: &'static str,
    waiting: Waiting,
    state: FormState,
}

impl<'a> Frame<'a> {
    /// `section` is the id of a label in the navigation.
    pub async fn load(visit: &'a Visit, staff: Staff, section: &'static str) -> Result<Self, Halt> {
        Ok(Self {
            visit,
            section,
            waiting: overview::waiting(visit.services(), staff).await?,
            state: FormState::default(),
        })
    }

    pub fn form(self, state: FormState) -> Self {
        Self { state, ..self }
    }

    /// The filter form shows these parameters of the query.
    pub fn filters(self, names: &[&str]) -> Self {
        let state = FormState::with(names.iter().map(|name| (*name, self.visit.param(name))));
        self.form(state)
    }

    pub fn draw<V: IntoView + 'static>(self, title: String, content: impl FnOnce() -> V) -> Reply {
        let Self { visit, section, waiting, state } = self;
        Page::titled(visit, title).width(Width::Console).form(state).draw(|| {
            let link = |(path, label): (&'static str, &str)| {
                let (count, tone) = match label {
                    "approvals" => (waiting.approvals, "badge waiting"),
                    "stuck-work" => (waiting.stuck, "badge bad"),
                    _ => (0, ""),
                };
                let badge = (count > 0).then(|| view! { " " <span class=tone>{if count < 1000 { count.to_string() } else { "999+".to_owned() }}</span> });
                view! { <a href=path aria-current=(label == section).then_some("page")>{t(label)} {badge}</a> }
            };
            view! {
                <nav class="tabs" aria-label=t("console")>{SECTIONS.map(link).collect_view()}</nav>
                {content()}
            }
        })
    }
}

/// On a narrow screen each row becomes a card, in which each cell repeats its column's heading.
pub(super) fn table(headings: &[&str], rows: Vec<Vec<AnyView>>, when_empty: &str) -> AnyView {
    if rows.is_empty() {
        return view! { <p class="empty">{t(when_empty)}</p> }.into_any();
    }
    let headings: Vec<String> = headings.iter().map(|id| t(*id)).collect();
    let row = |cells: Vec<AnyView>| {
        let cells = cells
            .into_iter()
            .zip(&headings)
            .map(|(cell, heading)| view! { <td data-label=heading.clone()><div>{cell}</div></td> });
        view! { <tr>{cells.collect_view()}</tr> }
    };
    view! {
        <div class="card sheet">
            <table>
                <thead><tr>{headings.iter().map(|heading| view! { <th scope="col">{heading.clone()}</th> }).collect_view()}</tr></thead>
                <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

pub(super) fn cell(text: impl Into<String>) -> AnyView {
    view! { <span dir="auto">{text.into()}</span> }.into_any()
}

/// A link, with a second line beneath it.
pub(super) fn link_cell(target: String, text: &str, beneath: &str) -> AnyView {
    let beneath = if beneath == text { "" } else { beneath };
    view! { <a href=target dir="auto">{text.to_owned()}</a> <span class="help" dir="auto">{beneath.to_owned()}</span> }.into_any()
}

pub(super) fn person_link(id: uuid::Uuid) -> String {
    address("/console/person", &[("id", &id.to_string())])
}

/// This request's non-empty parameters among `names`.
pub(super) fn kept<'a>(visit: &'a Visit, names: &[&'a str]) -> Vec<(&'a str, &'a str)> {
    names.iter().map(|name| (*name, visit.param(name))).filter(|(_, value)| !value.is_empty()).collect()
}

pub(super) fn pager(path: &str, names: &[&str], next: Option<String>) -> Option<AnyView> {
    let visit = visit();
    let query = kept(&visit, names);
    let first = (!visit.param("after").is_empty())
        .then(|| view! { <a class="button small" href=address(path, &query)>{t("first-page")}</a> });
    let next = next.map(|after| view! { <a class="button small" href=address(path, &[&query[..], &[("after", &after)]].concat())>{t("next-page")}</a> });
    (first.is_some() || next.is_some())
        .then(|| view! { <nav class="actions" aria-label=t("pages")>{first} {next}</nav> }.into_any())
}

#[component]
pub(super) fn Filters(
    to: &'static str,
    #[prop(default = "filter")] label: &'static str,
    children: Children,
) -> impl IntoView {
    view! { <form class="filters" method="get" action=to role="search">{children()} <button type="submit" class="button">{t(label)}</button></form> }
}

/// A list's options, after one that stands for all of them.
pub(super) fn any_or(options: impl IntoIterator<Item = (String, String)>) -> Vec<(String, String)> {
    [(String::new(), t("any"))].into_iter().chain(options).collect()
}

/// A button for something that cannot be undone. The first click only says what the second will do.
#[component]
pub(super) fn Confirmed(to: String, label: String, warning: String) -> impl IntoView {
    view! {
        <details class="confirm">
            <summary class="button small">{format!("{label}…")}</summary>
            <p>{warning}</p>
            <Action to label class="button small danger" />
        </details>
    }
}
