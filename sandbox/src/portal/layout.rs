//! The frame around every page, which says that this is a sandbox and who is signed in.

use axum::{
    http::StatusCode,
    response::{Html, IntoResponse, Response},
};
use maud::{DOCTYPE, Markup, html};

use super::{
    links::{link, sign_in_link},
    session::Visit,
};

pub fn page(visit: &Visit, title: &str, content: Markup) -> Response {
    let item = |path: &str, label: &str| {
        html! { a href=(path) aria-current=[(visit.path() == path).then_some("page")] { (label) } }
    };
    // Coming back to a start path would only leave for the site again.
    let is_start_path =
        ["/sign", "/delegation-", "/change-password"].iter().any(|s| visit.here.starts_with(s));
    let return_url = if is_start_path { "/" } else { &visit.here };
    let document = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · Contoso developer portal (sandbox)" }
                link rel="icon" href="/_sandbox/icon.svg";
                link rel="stylesheet" href="/_sandbox/portal.css";
            }
            body {
                header {
                    .notice { .bar {
                        span { strong { "Sandbox." } " A local stand-in for Azure API Management." }
                        nav aria-label="Sandbox" { (item("/_sandbox/inbox", "Inbox")) (item("/_sandbox", "Switches")) }
                    } }
                    .bar {
                        a.brand href="/" { img src="/_sandbox/icon.svg" alt="" width="28" height="28"; "Contoso" }
                        nav.sections aria-label="Portal" { (item("/apis", "APIs")) (item("/products", "Products")) }
                        nav aria-label="Account" {
                            @if let Some((_, user)) = &visit.user {
                                span.muted data-testid="portal-user" { (user.email) }
                                (item("/profile", "Profile"))
                                a href="/signout" { "Sign out" }
                            } @else {
                                a href=(sign_in_link(return_url)) { "Sign in" }
                                a.button href=(link("/signup", &[("returnUrl", return_url)])) { "Sign up" }
                            }
                        }
                    }
                }
                main { h1 { (title) } (content) }
            }
        }
    };
    Html(document.into_string()).into_response()
}

pub fn problem(visit: &Visit, status: StatusCode, title: &str, reason: &str) -> Response {
    let content = html! {
        p role="alert" { (reason) }
        p { a href="/" { "Back to the home page" } }
    };
    (status, page(visit, title, content)).into_response()
}
