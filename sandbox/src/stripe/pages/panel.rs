//! Stripe's part of the switches page: the control API's actions, as buttons.

use std::sync::Arc;

use axum::{
    Form, Router,
    extract::{Path, State},
    response::Redirect,
    routing::post,
};
use maud::{Markup, html};
use serde::Deserialize;
use serde_json::json;

use super::wording;
use crate::{
    stripe::{
        account::Account,
        billing::Action,
        change, control,
        problem::Problem,
        switches::{FAULTS, Switches},
    },
    switches::Fault,
    world::{Shared, World},
};

const ACTIONS: [(Action, &str); 5] = [
    (Action::Advance, "End period"),
    (Action::AdvanceDeclined, "Fail renewal"),
    (Action::Recover, "Pay invoice"),
    (Action::GiveUp, "Give up"),
    (Action::Cancel, "Cancel now"),
];

const EVENTS_SHOWN: usize = 10;

pub fn routes() -> Router<Arc<World>> {
    Router::new()
        .route("/_sandbox/stripe/switches", post(set_switches))
        .route("/_sandbox/stripe/sessions/{id}/{action}", post(end_session))
        .route("/_sandbox/stripe/subscriptions/{id}/{action}", post(act))
        .route("/_sandbox/stripe/events/{id}/deliver", post(deliver))
}

pub fn show(world: &World) -> Markup {
    html! {
        h2.section #stripe { "Stripe" }
        .stack {
            (switches_form(&world.stripe.switches()))
            (world.store.read(|service| html! { (sales(&service.stripe)) (events(&service.stripe)) }))
        }
    }
}

fn switches_form(switches: &Switches) -> Markup {
    let fault = switches.faults.first();
    html! {
        form.card method="post" action="/_sandbox/stripe/switches" {
            .fields { label { "Stripe fails with" select name="kind" {
                option value="" { "Nothing" }
                @for (kind, label) in FAULTS {
                    option value=[json!(kind).as_str()] selected[fault.is_some_and(|on| on.kind == kind)] { (label) }
                }
            } } }
            label.tick { input type="checkbox" name="hold_webhooks" checked[switches.hold_webhooks]; "Hold webhooks" }
            .actions { button { "Save for Stripe" } }
        }
    }
}

fn sales(account: &Account) -> Markup {
    let open: Vec<_> = account.sessions.iter().filter(|session| session.status == "open").collect();
    html! {
        h3 { "Open checkouts and subscriptions" }
        @if open.is_empty() && account.subscriptions.is_empty() { p.muted { "None yet." } } @else {
            ul.rows {
                @for session in open {
                    @let (name, path) = (&session.plan.product_name, format!("sessions/{}", session.id));
                    li data-testid="stripe-session" {
                        span { strong { (name) } br; span.muted { (session.payer_email.as_ref().unwrap_or(&session.id)) } }
                        span.state { "open" }
                        form.actions method="post" {
                            (button("Pay", &path, "pay", name))
                            @if session.plan.due_at_checkout() > 0 { (button("Delay payment", &path, "delay", name)) }
                            (button("Expire checkout", &path, "expire", name))
                        }
                    }
                }
                @for held in &account.subscriptions {
                    @let (name, path) = (&held.plan.product_name, format!("subscriptions/{}", held.id));
                    @let customer = account.customers.iter().find(|customer| customer.id == held.customer);
                    li data-testid="stripe-subscription" {
                        span {
                            strong { (name) } br;
                            span.muted {
                                (customer.and_then(|it| it.email.as_ref()).unwrap_or(&held.customer))
                                ", " (wording::price(&held.plan))
                            }
                        }
                        span.state.(held.status) { (wording::status(&held.status)) }
                        form.actions method="post" {
                            @for (action, label) in ACTIONS {
                                @if held.allows(action) {
                                    (button(label, &path, json!(action).as_str().unwrap_or_default(), name))
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn events(account: &Account) -> Markup {
    html! {
        @if !account.events.is_empty() {
            h3 { "Latest events" }
            ul.rows {
                @for event in account.events.iter().rev().take(EVENTS_SHOWN) {
                    li data-testid="stripe-event" {
                        span { strong { (event.kind) } br; span.muted { (event.id) } }
                        span {}
                        form.actions method="post" { (button("Deliver", &format!("events/{}", event.id), "deliver", &event.kind)) }
                    }
                }
            }
        }
    }
}

fn button(label: &str, path: &str, action: &str, subject: &str) -> Markup {
    html! {
        button.quiet formaction={ "/_sandbox/stripe/" (path) "/" (action) } aria-label={ (label) " " (subject) } { (label) }
    }
}

fn back() -> Redirect {
    Redirect::to("/_sandbox#stripe")
}

#[derive(Deserialize)]
struct SwitchesForm {
    kind: String,
    hold_webhooks: Option<String>,
}

async fn set_switches(State(world): Shared, Form(form): Form<SwitchesForm>) -> Redirect {
    let chosen = FAULTS.into_iter().filter(|(kind, _)| json!(kind) == form.kind);
    world.stripe.set_switches(Switches {
        hold_webhooks: form.hold_webhooks.is_some(),
        faults: chosen.map(|(kind, _)| Fault { method: None, path: None, kind, times: None }).collect(),
    });
    back()
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Ending {
    Pay,
    Delay,
    Expire,
}

async fn end_session(
    State(world): Shared,
    Path((id, ending)): Path<(String, Ending)>,
) -> Result<Redirect, Problem> {
    change(&world, |account| match ending {
        Ending::Pay => account.pay_session(&id, false),
        Ending::Delay => account.pay_session(&id, true),
        Ending::Expire => account.expire_session(&id),
    })?;
    Ok(back())
}

async fn act(State(world): Shared, Path((id, action)): Path<(String, Action)>) -> Result<Redirect, Problem> {
    change(&world, |account| account.act(&id, action))?;
    Ok(back())
}

async fn deliver(State(world): Shared, Path(id): Path<String>) -> Result<Redirect, Problem> {
    control::deliver_now(&world, &id, None).await?;
    Ok(back())
}
