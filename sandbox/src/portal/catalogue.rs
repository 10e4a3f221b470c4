//! The portal's public pages: products, APIs and the console for trying a key.

use axum::{Form, response::Response};
use maud::{Markup, html};
use serde::Deserialize;

use super::{
    layout::page,
    links::{link, sign_in_link},
    session::Visit,
};
use crate::{
    echo,
    service::{GUESTS, Product},
};

pub async fn home(visit: Visit) -> Response {
    if visit.world.store.read(|service| service.delegation.url.is_empty()) {
        let content =
            html! { p.lead { "Nobody can sign in or subscribe until the service has delegation settings." } };
        return page(&visit, "Delegation is switched off", content);
    }
    let content = html! {
        p.lead {
            "This portal hands accounts and subscriptions to Vestibule, as one in Azure does with delegation on. "
            "Everything stays on this machine."
        }
        ol.cards {
            li.card {
                h2 { "1. Create an account" }
                p { "Any address will do. The code arrives in the sandbox's inbox, linked at the top." }
            }
            li.card {
                h2 { "2. Get a key" }
                p { "Each product has different rules: terms, limits or approval." }
                p { a href="/products" { "Choose a product" } }
            }
            li.card {
                h2 { "3. Make a call" }
                p { "The gateway admits a key only while its subscription is active." }
                p { a href="/api-details#api=echo" { "Try your key" } }
            }
        }
    };
    page(&visit, "Build with Contoso", content)
}

pub async fn products(visit: Visit) -> Response {
    let content = html! {
        ul.cards {
            @for (id, product) in visible_products(&visit) {
                li.card data-testid={ "product-" (id) } {
                    h2 { a href=(product_path(&id)) { (product.display_name) } }
                    (offer(&visit, &id, &product))
                }
            }
        }
    };
    page(&visit, "Products", content)
}

/// The product is named in the fragment, which a server never sees. The stylesheet hides the others.
pub async fn product(visit: Visit) -> Response {
    let content = html! {
        .stack.chosen {
            @for (id, product) in visible_products(&visit) {
                section.card id={ "product=" (id) } {
                    h2 { (product.display_name) }
                    @if let Some(terms) = &product.terms { p.muted { "Terms: " (terms) } }
                    (offer(&visit, &id, &product))
                }
            }
        }
    };
    page(&visit, "Product", content)
}

fn visible_products(visit: &Visit) -> Vec<(String, Product)> {
    let is_member =
        |group: &String| visit.user.as_ref().map_or(group == GUESTS, |(_, user)| user.is_in(group));
    visit.world.store.read(|service| {
        let products = service.products.clone().into_iter();
        products.filter(|(_, product)| product.published && product.groups.iter().any(is_member)).collect()
    })
}

fn product_path(id: &str) -> String {
    format!("/product#product={id}")
}

fn offer(visit: &Visit, id: &str, product: &Product) -> Markup {
    html! {
        p { (without_tags(product.description.as_deref().unwrap_or_default())) }
        .actions {
            @if !product.subscription_required {
                span.muted { "No subscription needed" }
            } @else if let Some((user_id, _)) = &visit.user {
                a.button href=(link("/delegation-subscribe", &[("productId", id), ("userId", user_id)]))
                    aria-label={ "Subscribe to " (product.display_name) } { "Subscribe" }
            } @else {
                a href=(sign_in_link(&product_path(id))) { "Sign in to subscribe" }
            }
        }
    }
}

/// For reading only: the result is escaped like any other text.
fn without_tags(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (tag, after) = piece.split_once('>').unwrap_or(("", piece));
        if matches!(tag, "/p" | "/li" | "br") {
            text.push(' ');
        }
        text.push_str(after);
    }
    text
}

pub async fn apis(visit: Visit) -> Response {
    let content = html! {
        ul.cards { li.card {
            h2 { a href="/api-details#api=echo" { "Echo API" } }
            p { "Tells you which subscription a key belongs to." }
        } }
    };
    page(&visit, "APIs", content)
}

#[derive(Deserialize)]
pub struct Attempt {
    key: String,
}

pub async fn console(visit: Visit) -> Response {
    console_page(&visit, "", html! {})
}

pub async fn try_key(visit: Visit, Form(Attempt { key }): Form<Attempt>) -> Response {
    let (status, body) = visit.world.store.read(|service| echo::answer(service, key.trim(), "GET", "/echo"));
    let result = html! {
        section.card {
            h2 data-testid="echo-status" { (status) }
            pre { (format!("{body:#}")) }
        }
    };
    console_page(&visit, &key, result)
}

fn console_page(visit: &Visit, key: &str, result: Markup) -> Response {
    let content = html! {
        .stack {
            form.card method="post" action="/api-details" {
                label { "Subscription key" input name="key" value=(key) autocomplete="off" spellcheck="false"; }
                .actions { button { "Send request" } }
            }
            (result)
            section.card {
                h2 { "From a terminal" }
                pre { "curl -H 'Ocp-Apim-Subscription-Key: KEY' " (visit.world.addresses.portal) "/echo" }
            }
        }
    };
    page(visit, "Echo API", content)
}

/// Owners add and rename pages, so a deep link may lead anywhere.
pub async fn any_page(visit: Visit) -> Response {
    page(&visit, "Portal page", html! { p { "This stands in for the page at " code { (visit.here) } "." } })
}
