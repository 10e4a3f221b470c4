//! The Checkout page, where a button stands for each thing that a card or a customer can do.

use axum::{
    Form,
    extract::{Path, State},
    response::{IntoResponse, Redirect, Response},
};
use maud::{Markup, html};
use serde::Deserialize;

use super::{not_found, page, wording};
use crate::{
    stripe::{account::Session, change},
    world::{Shared, World},
};

pub async fn show(State(world): Shared, Path(id): Path<String>) -> Response {
    render(&world, &id, false)
}

#[derive(Deserialize)]
#[serde(tag = "card", rename_all = "kebab-case")]
pub enum Card {
    Good,
    Declined,
}

pub async fn submit(State(world): Shared, Path(id): Path<String>, Form(card): Form<Card>) -> Response {
    if let Card::Good = card
        && let Ok(session) = change(&world, |account| account.pay_session(&id, false))
    {
        return Redirect::to(&success_url(&session)).into_response();
    }
    render(&world, &id, true)
}

fn success_url(session: &Session) -> String {
    session.success_url.replace("{CHECKOUT_SESSION_ID}", &session.id)
}

fn render(world: &World, id: &str, is_declined: bool) -> Response {
    let session = world.store.read(|service| service.stripe.sessions.iter().find(|it| it.id == id).cloned());
    let Some(session) = session else { return not_found() };
    let back = html! { @if let Some(url) = &session.cancel_url { p { a href=(url) { "Back" } } } };
    match session.status.as_str() {
        "open" => page("Checkout", html! { (order(&session, is_declined)) (back) }),
        "complete" => page(
            "This checkout is complete",
            html! { p { "There is nothing more to do here." } p { a href=(success_url(&session)) { "Continue" } } },
        ),
        _ => page("This checkout has expired", html! { p { "Nothing was charged." } (back) }),
    }
}

fn order(session: &Session, is_declined: bool) -> Markup {
    let plan = &session.plan;
    html! {
        form.card method="post" {
            h2 { (plan.product_name) }
            @if let Some(description) = &plan.description { p.muted { (description) } }
            dl {
                dt { "Price" } dd { (wording::price(plan)) }
                @if let Some(days) = plan.trial_days {
                    dt { "Trial" } dd { (days) @if days == 1 { " day free" } @else { " days free" } }
                }
                dt { "Due today" } dd { strong { (wording::money(plan.due_at_checkout(), &plan.currency)) } }
                @if let Some(email) = &session.payer_email { dt { "Email" } dd { (email) } }
            }
            @if is_declined { p.alert role="alert" { "Your card was declined. Nothing was charged." } }
            .actions {
                button name="card" value="good" { "Pay" }
                button.quiet name="card" value="declined" { "Decline card" }
            }
        }
    }
}
