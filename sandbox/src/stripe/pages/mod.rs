//! The pages that Stripe hosts, as plain HTML, and Stripe's part of the switches page.

mod checkout;
mod customer_portal;
pub mod panel;
mod wording;

use std::sync::Arc;

use axum::{
    Router,
    http::StatusCode,
    response::{Html, IntoResponse, Response},
    routing::get,
};
use maud::{DOCTYPE, Markup, html};

use crate::world::World;

pub fn routes() -> Router<Arc<World>> {
    Router::new()
        .route("/c/pay/{id}", get(checkout::show).post(checkout::submit))
        .route("/p/session/{id}", get(customer_portal::show).post(customer_portal::submit))
        .fallback(async || not_found())
}

fn page(title: &str, content: Markup) -> Response {
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · Payments (sandbox)" }
                link rel="icon" href="/_sandbox/icon.svg";
                link rel="stylesheet" href="/_sandbox/portal.css";
            }
            body.narrow {
                header.notice { .bar {
                    span { strong { "Sandbox." } " A local stand-in for Stripe. No money moves." }
                } }
                main { h1 { (title) } (content) }
            }
        }
    };
    Html(document.into_string()).into_response()
}

fn not_found() -> Response {
    let content = html! { p { "The sandbox has no page at this address." } };
    (StatusCode::NOT_FOUND, page("Page not found", content)).into_response()
}
