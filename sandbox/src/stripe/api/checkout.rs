//! Creating a Checkout session, in subscription mode and for one item with its price inline.

use super::params::{Params, required};
use crate::stripe::{
    account::{Account, DAY, Metadata, Plan, Session, new_id, now},
    problem::Problem,
};

const LOCALES: &str = "ar auto bg cs da de el en en-GB es es-419 et fi fil fr fr-CA he hi-IN hr hu id it ja ko \
                       lt lv ms mt nb nl pl pt pt-BR ro ru sk sl sv th tr vi zh zh-HK zh-TW";

pub fn create(account: &mut Account, mut params: Params) -> Result<Session, Problem> {
    required("mode", |name| params.choice(name, "subscription"))?;
    let created = now();
    let (customer, customer_email) = (params.id("customer")?, params.email("customer_email")?);
    let payer_email = match (&customer, &customer_email) {
        (Some(_), Some(_)) => {
            let message = "You may only specify one of these parameters: customer, customer_email.";
            return Err(Problem::invalid("customer", message));
        }
        (Some(id), None) => {
            account.customer(id).map_err(|problem| problem.in_param("customer"))?.email.clone()
        }
        (None, email) => email.clone(),
    };
    let collection = params.choice("payment_method_collection", "always if_required")?;
    let session = Session {
        id: new_id("cs_test"),
        created,
        expires_at: params.integer("expires_at", created + 30 * 60..=created + DAY)?.unwrap_or(created + DAY),
        status: "open".into(),
        payment_status: "unpaid".into(),
        plan: plan(&mut params)?,
        customer,
        customer_email,
        payer_email,
        client_reference_id: params.text("client_reference_id", 200)?,
        metadata: params.metadata("metadata", Metadata::new())?,
        success_url: required("success_url", |name| params.url(name))?,
        cancel_url: params.url("cancel_url")?,
        locale: params.choice("locale", LOCALES)?,
        payment_method_collection: collection.unwrap_or_else(|| "always".into()),
        subscription: None,
        invoice: None,
    };
    params.finish()?;
    account.sessions.push(session.clone());
    Ok(session)
}

fn plan(params: &mut Params) -> Result<Plan, Problem> {
    let price = |field: &str| format!("line_items[0][price_data]{field}");
    let currency = |code: String| {
        (code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_alphabetic())).then(|| code.to_lowercase())
    };
    Ok(Plan {
        product_name: required(&price("[product_data][name]"), |name| params.text(name, 5_000))?,
        currency: required(&price("[currency]"), |name| params.read(name, "three letters", currency))?,
        unit_amount: required(&price("[unit_amount]"), |name| params.integer(name, 0..=99_999_999))?,
        quantity: required("line_items[0][quantity]", |name| params.integer(name, 1..=999_999))?,
        interval: required(&price("[recurring][interval]"), |name| {
            params.choice(name, "day week month year")
        })?,
        interval_count: params.integer(&price("[recurring][interval_count]"), 1..=1_095)?.unwrap_or(1),
        trial_days: params.integer("subscription_data[trial_period_days]", 1..=730)?,
        description: params.text("subscription_data[description]", 500)?,
        metadata: params.metadata("subscription_data[metadata]", Metadata::new())?,
    })
}
