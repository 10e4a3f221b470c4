//! The customer portal: one customer's subscriptions and invoices.

use axum::{
    Form,
    extract::{Path, State},
    http::Uri,
    response::{Redirect, Response},
};
use maud::{Markup, html};
use serde::Deserialize;

use super::{not_found, page, wording};
use crate::{
    stripe::{
        account::{Account, Subscription},
        billing::Action,
        change,
    },
    world::Shared,
};

pub async fn show(State(world): Shared, Path(id): Path<String>) -> Response {
    world.store.read(|service| {
        let account = &service.stripe;
        let Some(session) = account.portal_sessions.iter().find(|session| session.id == id) else {
            return not_found();
        };
        let held = account.subscriptions.iter().rev().filter(|held| held.customer == session.customer);
        let content = html! {
            @if let Some(url) = &session.return_url { p { a href=(url) { "Back" } } }
            .stack { @for subscription in held { (card(subscription)) } }
            h2.section { "Invoices" }
            (invoices(account, &session.customer))
        };
        page("Billing", content)
    })
}

fn card(subscription: &Subscription) -> Markup {
    html! {
        form.card method="post" data-testid="billing-subscription" {
            input type="hidden" name="subscription" value=(subscription.id);
            h2 { (subscription.plan.product_name) }
            dl {
                dt { "Price" } dd { (wording::price(&subscription.plan)) }
                dt { "Status" } dd { (wording::status(&subscription.status)) }
                @match (subscription.ended_at, subscription.cancel_at) {
                    (Some(time), _) => { dt { "Ended" } dd { (wording::date(time)) } }
                    (None, Some(time)) => { dt { "Ends" } dd { (wording::date(time)) } }
                    (None, None) => { dt { "Renews" } dd { (wording::date(subscription.period.1)) } }
                }
            }
            @if !subscription.has_ended() {
                .actions {
                    @if subscription.allows(Action::Recover) { button name="wish" value="pay" { "Update card and pay" } }
                    @if subscription.cancel_at.is_some() {
                        button.quiet name="wish" value="keep" { "Keep subscription" }
                    } @else {
                        button.quiet name="wish" value="cancel" { "Cancel at period end" }
                    }
                }
            }
        }
    }
}

fn invoices(account: &Account, customer: &str) -> Markup {
    let invoices: Vec<_> = account.invoices.iter().rev().filter(|it| it.customer == customer).collect();
    html! {
        @if invoices.is_empty() { p.muted { "No invoices yet." } } @else {
            ul.rows {
                @for invoice in invoices {
                    li data-testid="billing-invoice" {
                        span {
                            strong { (wording::money(invoice.amount, &invoice.plan.currency)) } br;
                            span.muted { (invoice.plan.product_name) ", from " (wording::date(invoice.period.0)) }
                        }
                        span.state.active[invoice.paid_at.is_some()] { (invoice.status) }
                    }
                }
            }
        }
    }
}

#[derive(Deserialize)]
pub struct Request {
    subscription: String,
    wish: Wish,
}

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Wish {
    Pay,
    Cancel,
    Keep,
}

/// A button that is out of date does nothing, and the page then shows how things stand.
pub async fn submit(
    State(world): Shared,
    Path(id): Path<String>,
    uri: Uri,
    Form(request): Form<Request>,
) -> Redirect {
    change(&world, |account| {
        let customer = account.portal_sessions.iter().find(|session| session.id == id)?.customer.clone();
        let mut subscription = account.subscription(&request.subscription).ok()?.clone();
        if subscription.customer != customer || subscription.has_ended() {
            return None;
        }
        if request.wish == Wish::Pay {
            return account.act(&subscription.id, Action::Recover).ok();
        }
        // In flexible billing mode the portal sets `cancel_at`, and leaves `cancel_at_period_end` false.
        subscription
            .schedule_cancellation((request.wish == Wish::Cancel).then_some(subscription.period.1), false);
        Some(account.update_subscription(subscription))
    });
    Redirect::to(uri.path())
}
