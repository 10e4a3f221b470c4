//! A subscription and its one item, which holds the price and the period.

use serde_json::{Value, json};

use super::{list, part_id, with_nulls};
use crate::stripe::account::Subscription;

pub fn subscription(subscription: &Subscription) -> Value {
    let items_url = format!("/v1/subscription_items?subscription={}", subscription.id);
    let reason = subscription.canceled_at.map(|_| "cancellation_requested");
    let invoice_settings = json!({ "issuer": { "type": "self" } });
    let known = json!({
        "id": subscription.id,
        "object": "subscription",
        "automatic_tax": with_nulls(json!({ "enabled": false }), "disabled_reason liability"),
        "billing_cycle_anchor": subscription.trial_end.unwrap_or(subscription.created),
        "billing_mode": { "type": "flexible", "flexible": null },
        "billing_schedules": [],
        "cancel_at": subscription.cancel_at,
        "cancel_at_period_end": subscription.cancel_at_period_end,
        "canceled_at": subscription.canceled_at,
        "cancellation_details": with_nulls(json!({ "reason": reason }), "comment feedback feedback_option"),
        "collection_method": "charge_automatically",
        "created": subscription.created,
        "currency": subscription.plan.currency,
        "customer": subscription.customer,
        "description": subscription.plan.description,
        "discounts": [],
        "ended_at": subscription.ended_at,
        "invoice_settings": with_nulls(invoice_settings, "account_tax_ids custom_fields description footer"),
        "items": list(&items_url, vec![item(subscription)], false),
        "latest_invoice": subscription.latest_invoice,
        "livemode": false,
        "metadata": subscription.plan.metadata,
        "start_date": subscription.created,
        "status": subscription.status,
        "trial_end": subscription.trial_end,
        "trial_start": subscription.trial_end.map(|_| subscription.created),
    });
    with_nulls(
        known,
        "application application_fee_percent billing_cycle_anchor_config billing_thresholds customer_account \
         days_until_due default_payment_method default_source managed_payments \
         next_pending_invoice_item_invoice on_behalf_of pause_collection payment_settings \
         pending_invoice_item_interval pending_setup_intent pending_update schedule test_clock transfer_data \
         trial_settings",
    )
}

fn item(subscription: &Subscription) -> Value {
    let known = json!({
        "id": part_id("si", &subscription.id),
        "object": "subscription_item",
        "created": subscription.created,
        "current_period_start": subscription.period.0,
        "current_period_end": subscription.period.1,
        "discounts": [],
        "metadata": {},
        "plan": plan(subscription),
        "price": price(subscription),
        "quantity": subscription.plan.quantity,
        "subscription": subscription.id,
    });
    with_nulls(known, "billing_thresholds current_trial tax_rates")
}

fn price(subscription: &Subscription) -> Value {
    let plan = &subscription.plan;
    let mut price = pricing(subscription, "price");
    price["type"] = json!("recurring");
    price["recurring"] = recurrence(subscription, json!({}));
    price["unit_amount"] = json!(plan.unit_amount);
    price["unit_amount_decimal"] = json!(plan.unit_amount.to_string());
    with_nulls(price, "custom_unit_amount lookup_key tax_behavior transform_quantity")
}

/// The price again, in its older form.
fn plan(subscription: &Subscription) -> Value {
    let mut plan = recurrence(subscription, pricing(subscription, "plan"));
    plan["amount"] = json!(subscription.plan.unit_amount);
    plan["amount_decimal"] = json!(subscription.plan.unit_amount.to_string());
    with_nulls(plan, "transform_usage")
}

fn pricing(subscription: &Subscription, object: &str) -> Value {
    let known = json!({
        "id": part_id("price", &subscription.id),
        "object": object,
        "active": false,
        "billing_scheme": "per_unit",
        "created": subscription.created,
        "currency": subscription.plan.currency,
        "livemode": false,
        "metadata": {},
        "product": part_id("prod", &subscription.id),
    });
    with_nulls(known, "nickname tiers_mode")
}

fn recurrence(subscription: &Subscription, mut object: Value) -> Value {
    object["interval"] = json!(subscription.plan.interval);
    object["interval_count"] = json!(subscription.plan.interval_count);
    object["usage_type"] = json!("licensed");
    with_nulls(object, "meter trial_period_days")
}
