//! The signed-in person's account and subscriptions, with the links that leave for the site.

use axum::response::{IntoResponse, Redirect, Response};
use maud::{Markup, html};

use super::{
    layout::page,
    links::{link, sign_in_link},
    session::Visit,
};
use crate::service::{Service, Subscription};

pub async fn show(visit: Visit) -> Response {
    let Some((user_id, user)) = &visit.user else {
        return Redirect::to(&sign_in_link(&visit.here)).into_response();
    };
    let subscriptions: Vec<_> = visit.world.store.read(|service| {
        let owned = service.subscriptions.iter().filter(|(_, held)| held.is_owned_by(user_id));
        owned.map(|(id, held)| subscription(service, user_id, id, held)).collect()
    });
    let content = html! {
        section.card {
            h2 { "Account" }
            dl {
                dt { "Name" } dd data-testid="profile-name" { (user.first_name) " " (user.last_name) }
                dt { "E-mail" } dd data-testid="profile-email" { (user.email) }
            }
            .actions {
                a.button.quiet href="/delegation-changeProfile" { "Change name" }
                a.button.quiet href="/change-password" { "Change password" }
                a.button.quiet href="/delegation-closeAccount" { "Close account" }
            }
        }
        h2.section { "Subscriptions" }
        @if subscriptions.is_empty() {
            p { "You have none yet. " a href="/products" { "Choose a product" } "." }
        }
        .stack { @for card in subscriptions { (card) } }
    };
    page(&visit, "Profile", content)
}

fn subscription(service: &Service, user_id: &str, id: &str, held: &Subscription) -> Markup {
    let name = held.display_name.as_deref().unwrap_or(id);
    let product = held.product().and_then(|product| service.products.get(product));
    let start = |path| link(path, &[("userId", user_id), ("subscriptionId", id)]);
    html! {
        section.card data-testid="subscription" data-subscription-id=(id) {
            h3 { (name) }
            dl {
                dt { "Product" } dd { (product.map_or(&held.scope, |product| &product.display_name)) }
                dt { "State" } dd { span.state.(held.state) data-testid="subscription-state" { (held.state) } }
                dt { "Primary key" } dd { code data-testid="primary-key" { (held.primary_key) } }
                dt { "Secondary key" } dd { code data-testid="secondary-key" { (held.secondary_key) } }
            }
            .actions {
                @if held.counts_towards_limit() {
                    a.button.quiet href=(start("/delegation-unsubscribe")) aria-label={ "Cancel " (name) } { "Cancel" }
                } @else {
                    a.button.quiet href=(start("/delegation-renew")) aria-label={ "Renew " (name) } { "Renew" }
                }
            }
        }
    }
}
