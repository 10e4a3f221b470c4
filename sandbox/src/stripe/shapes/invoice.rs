//! An invoice and its one line. The line has the period that is paid for; the invoice has the one before.

use serde_json::{Value, json};

use super::{list, part_id, with_nulls};
use crate::stripe::account::Invoice;

pub fn invoice(invoice: &Invoice) -> Value {
    let paid = if invoice.paid_at.is_some() { invoice.amount } else { 0 };
    let reason = if invoice.renews.is_some() { "subscription_cycle" } else { "subscription_create" };
    let transitions = json!({
        "finalized_at": invoice.created,
        "marked_uncollectible_at": null,
        "paid_at": invoice.paid_at,
        "voided_at": (invoice.status == "void").then_some(invoice.created),
    });
    let parent = json!({
        "type": "subscription_details",
        "quote_details": null,
        "subscription_details": { "subscription": invoice.subscription, "metadata": invoice.plan.metadata },
    });
    let mut known = json!({
        "id": invoice.id,
        "object": "invoice",
        "amount_due": invoice.amount,
        "amount_paid": paid,
        "amount_remaining": invoice.amount - paid,
        "attempt_count": invoice.attempts,
        "attempted": invoice.attempts > 0 || invoice.paid_at.is_some(),
        "automatic_tax": with_nulls(json!({ "enabled": false }), "disabled_reason liability provider status"),
        "billing_reason": reason,
        "collection_method": "charge_automatically",
        "created": invoice.created,
        "currency": invoice.plan.currency,
        "customer": invoice.customer,
        "customer_email": invoice.customer_email,
        "default_tax_rates": [],
        "discounts": [],
        "issuer": { "type": "self" },
        "lines": list(&format!("/v1/invoices/{}/lines", invoice.id), vec![line(invoice)], false),
        "livemode": false,
        "metadata": {},
        "next_payment_attempt": invoice.next_attempt,
        "number": invoice.number,
        "parent": parent,
        "payment_settings": with_nulls(json!({}), "default_mandate payment_method_options payment_method_types"),
        "period_start": invoice.renews.unwrap_or(invoice.period.0),
        "period_end": invoice.period.0,
        "status": invoice.status,
        "status_transitions": transitions,
        "subtotal": invoice.amount,
        "total": invoice.amount,
    });
    for name in [
        "amount_overpaid",
        "amount_shipping",
        "post_payment_credit_notes_amount",
        "pre_payment_credit_notes_amount",
        "starting_balance",
    ] {
        known[name] = json!(0);
    }
    with_nulls(
        known,
        "account_country account_name account_tax_ids application automatically_finalizes_at custom_fields \
         customer_account customer_address customer_name customer_phone customer_shipping \
         customer_tax_exempt default_payment_method default_source description due_date effective_at \
         ending_balance footer from_invoice last_finalization_error latest_revision on_behalf_of \
         receipt_number rendering shipping_cost shipping_details statement_descriptor subtotal_excluding_tax \
         test_clock total_discount_amounts total_excluding_tax total_pretax_credit_amounts total_taxes \
         webhooks_delivered_at",
    )
}

fn line(invoice: &Invoice) -> Value {
    let known = json!({
        "id": part_id("il", &invoice.id),
        "object": "line_item",
        "amount": invoice.amount,
        "currency": invoice.plan.currency,
        "description": format!("{} × {}", invoice.plan.quantity, invoice.plan.product_name),
        "discountable": true,
        "discounts": [],
        "invoice": invoice.id,
        "livemode": false,
        "metadata": invoice.plan.metadata,
        "period": { "start": invoice.period.0, "end": invoice.period.1 },
        "quantity": invoice.plan.quantity,
        "subtotal": invoice.amount,
    });
    with_nulls(
        known,
        "discount_amounts parent pretax_credit_amounts pricing quantity_decimal subscription taxes",
    )
}
