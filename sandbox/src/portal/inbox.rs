//! The web inbox for everything that the SMTP server received.

use axum::{
    extract::Path,
    http::{StatusCode, header::CONTENT_SECURITY_POLICY},
    response::{Html, IntoResponse, Response},
};
use maud::html;

use super::{
    layout::{page, problem},
    session::Visit,
};

const SHOWN: usize = 100;

/// An origin of its own, with no scripts, forms or remote content.
const MAIL_POLICY: &str = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

pub async fn list(visit: Visit) -> Response {
    let content = visit.world.store.read(|service| {
        html! {
            p.lead { "Mail to any address ends up here, newest first. " a href="/_sandbox/inbox" { "Refresh" } }
            @if service.inbox.is_empty() { p { "Nothing has arrived yet." } }
            .stack {
                @for message in service.inbox.iter().rev().take(SHOWN) {
                    article.card data-testid="mail" {
                        h2 { @if message.subject.is_empty() { "No subject" } @else { (message.subject) } }
                        p.muted {
                            "To " (message.to.join(", ")) ", from " (message.from) ", "
                            (message.received.format("%Y-%m-%d %H:%M:%S UTC"))
                        }
                        pre { (message.text) }
                        @if message.html.is_some() {
                            p { a href={ "/_sandbox/inbox/" (message.id) } { "View as HTML" } }
                        }
                    }
                }
            }
            @if service.inbox.len() > SHOWN { p.muted { "Only the newest " (SHOWN) " are shown." } }
        }
    });
    page(&visit, "Inbox", content)
}

pub async fn html_part(visit: Visit, Path(id): Path<String>) -> Response {
    let store = &visit.world.store;
    match store.read(|service| service.inbox.iter().find(|message| message.id == id)?.html.clone()) {
        Some(html) => ([(CONTENT_SECURITY_POLICY, MAIL_POLICY)], Html(html)).into_response(),
        None => problem(&visit, StatusCode::NOT_FOUND, "No such message", "It is gone, or has no HTML part."),
    }
}
