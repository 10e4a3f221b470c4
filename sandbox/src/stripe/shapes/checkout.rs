//! Customers, and the sessions that lead them to a hosted page.

use serde_json::{Value, json};

use super::with_nulls;
use crate::stripe::account::{Customer, PortalSession, Session};

pub fn customer(customer: &Customer) -> Value {
    let known = json!({
        "id": customer.id,
        "object": "customer",
        "balance": 0,
        "created": customer.created,
        "email": customer.email,
        "invoice_settings": with_nulls(json!({}), "custom_fields default_payment_method footer rendering_options"),
        "livemode": false,
        "metadata": customer.metadata,
        "name": customer.name,
        "preferred_locales": customer.preferred_locales,
    });
    with_nulls(known, "default_source description shipping")
}

pub fn session(session: &Session, origin: &str) -> Value {
    let details = with_nulls(
        json!({ "email": session.payer_email, "tax_exempt": "none" }),
        "address business_name individual_name name phone tax_ids",
    );
    let known = json!({
        "id": session.id,
        "object": "checkout.session",
        "amount_subtotal": session.plan.due_at_checkout(),
        "amount_total": session.plan.due_at_checkout(),
        "automatic_tax": with_nulls(json!({ "enabled": false }), "liability provider status"),
        "cancel_url": session.cancel_url,
        "client_reference_id": session.client_reference_id,
        "created": session.created,
        "currency": session.plan.currency,
        "custom_fields": [],
        "custom_text": with_nulls(json!({}), "after_submit shipping_address submit terms_of_service_acceptance"),
        "customer": session.customer,
        "customer_details": session.payer_email.is_some().then_some(details),
        "customer_email": session.customer_email,
        "expires_at": session.expires_at,
        "invoice": session.invoice,
        "livemode": false,
        "locale": session.locale,
        "metadata": session.metadata,
        "mode": "subscription",
        "payment_method_collection": session.payment_method_collection,
        "payment_method_types": ["card"],
        "payment_status": session.payment_status,
        "shipping_options": [],
        "status": session.status,
        "subscription": session.subscription,
        "success_url": session.success_url,
        "ui_mode": "hosted_page",
        "url": (session.status == "open").then(|| format!("{origin}/c/pay/{}", session.id)),
    });
    with_nulls(
        known,
        "adaptive_pricing after_expiration allow_promotion_codes allowed_payment_method_types \
         billing_address_collection client_secret collected_information consent consent_collection \
         currency_conversion customer_account customer_creation discounts integration_identifier \
         invoice_creation managed_payments origin_context payment_intent payment_link \
         payment_method_configuration_details payment_method_options permissions recovered_from \
         saved_payment_method_options setup_intent shipping_address_collection shipping_cost submit_type \
         total_details wallet_options",
    )
}

pub fn portal_session(session: &PortalSession, origin: &str) -> Value {
    let known = json!({
        "id": session.id,
        "object": "billing_portal.session",
        "configuration": "bpc_sandbox",
        "created": session.created,
        "customer": session.customer,
        "livemode": false,
        "locale": session.locale,
        "return_url": session.return_url,
        "url": format!("{origin}/p/session/{}", session.id),
    });
    with_nulls(known, "customer_account flow on_behalf_of")
}
