//! Listing, updating and cancelling subscriptions.

use serde_json::Value;

use super::{paging::page, params::Params};
use crate::stripe::{
    account::{Account, Subscription, now},
    billing::Action,
    problem::Problem,
    shapes,
};

const FILTERS: &str =
    "active all canceled ended incomplete incomplete_expired past_due paused trialing unpaid";

pub fn list(account: &Account, mut params: Params) -> Result<Value, Problem> {
    let (customer, status) = (params.id("customer")?, params.choice("status", FILTERS)?);
    let subscriptions = account.subscriptions.iter().filter(|subscription| {
        let has_status = match status.as_deref() {
            None => subscription.status != "canceled",
            Some("all") => true,
            Some("ended") => subscription.has_ended(),
            Some(status) => subscription.status == status,
        };
        has_status && customer.as_ref().is_none_or(|id| *id == subscription.customer)
    });
    page("/v1/subscriptions", subscriptions.map(shapes::subscription).collect(), params)
}

pub fn update(account: &mut Account, id: &str, mut params: Params) -> Result<Subscription, Problem> {
    let before = account.subscription(id)?.clone();
    let mut subscription = before.clone();
    let sent = (params.mentions("cancel_at"), params.flag("cancel_at_period_end")?);
    if subscription.has_ended() && sent != (false, None) {
        let message = "A canceled subscription can only update its cancellation_details and metadata.";
        return Err(Problem::new(400, message));
    }
    let period_end = subscription.period.1;
    match sent {
        (true, Some(_)) => {
            let message =
                "Received both cancel_at_period_end and cancel_at parameters. Please pass in only one.";
            return Err(Problem::invalid("cancel_at", message));
        }
        (true, None) => {
            let at = params.read("cancel_at", "a time in the future", |text| match text.as_str() {
                "min_period_end" | "max_period_end" => Some(period_end),
                time => time.parse().ok().filter(|time| *time > now()),
            })?;
            subscription.schedule_cancellation(at, false);
        }
        (false, Some(true)) if !before.cancel_at_period_end => {
            subscription.schedule_cancellation(Some(period_end), true);
        }
        (false, Some(false)) if before.cancel_at_period_end => {
            subscription.schedule_cancellation(None, false)
        }
        (false, _) => {}
    }
    subscription.plan.metadata = params.metadata("metadata", subscription.plan.metadata)?;
    params.choice("proration_behavior", "none")?;
    params.finish()?;
    let is_changed = shapes::subscription(&subscription) != shapes::subscription(&before);
    Ok(if is_changed { account.update_subscription(subscription) } else { subscription })
}

pub fn cancel(account: &mut Account, id: &str, mut params: Params) -> Result<Subscription, Problem> {
    // The sandbox does not prorate, so it takes these only when they ask for none.
    params.choice("invoice_now", "false")?;
    params.choice("prorate", "false")?;
    params.finish()?;
    // Stripe still lets a canceled subscription be read, but says that it is missing when canceled again.
    if account.subscription(id)?.has_ended() {
        return Err(Problem::missing("subscription", id));
    }
    account.act(id, Action::Cancel)
}
