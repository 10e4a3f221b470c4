//! The job that tells Stripe what we want of a payment, and takes down what Stripe then says.

use std::time::Duration;

use chrono::Utc;

use super::access;
use crate::error::Fault;
use crate::payment::{CardPayment, PaymentStatus, SyncPayment};
use crate::queue::{Failure, Job, Run};
use crate::services::Services;
use crate::stripe::{Stripe, StripeError, StripeSubscription};
use crate::subscription::{self, Record};

/// An order that is not paid by then gives up its place under the product's limit.
const TIME_TO_PAY: Duration = Duration::from_secs(14 * 24 * 60 * 60);
const WHILE_PAYING: Duration = Duration::from_secs(60);

struct Reading {
    status: PaymentStatus,
    subscription: Option<StripeSubscription>,
    checkout_is_open: bool,
    /// Stripe was paid, as far as this run saw.
    took_money: bool,
}

impl Job for SyncPayment {
    const KIND: &'static str = "payment";
    type Output = ();

    fn subject(&self) -> String {
        self.id.to_string()
    }

    async fn run(self, services: &Services, _: Run) -> Result<(), Failure> {
        let payment = CardPayment::find(&services.db, self.id).await?;
        let Some(payment) = payment.filter(|payment| payment.status != PaymentStatus::Ended) else {
            return Ok(());
        };
        let stripe = services.stripe()?;
        // What was decided in Azure counts first: it may stop the billing, or forbid restoring access.
        let look_at_apim = async {
            match payment.subscription_id.as_ref().filter(|_| payment.is_live()) {
                Some(id) => subscription::look(services, id).await,
                None => Ok(()),
            }
        };
        let (looked, reading) = tokio::join!(look_at_apim, read(&stripe, &payment));
        record(services, &stripe, &payment, reading?).await?;
        Ok(looked?)
    }
}

async fn read(stripe: &Stripe<'_>, payment: &CardPayment) -> Result<Reading, StripeError> {
    let mut checkout = None;
    if let Some(id) = payment.checkout_id.as_ref().filter(|_| payment.entitled.is_none()) {
        let found = stripe.checkout(id).await?;
        checkout =
            Some(if payment.stop && found.is_open() { stripe.expire_checkout(id).await? } else { found });
    }
    let checkout_is_open = checkout.as_ref().is_some_and(|checkout| checkout.is_open());
    let completed = checkout.as_ref().filter(|checkout| checkout.status.as_deref() == Some("complete"));
    let Some(id) = payment
        .stripe_subscription_id
        .as_ref()
        .or(completed.and_then(|checkout| checkout.subscription.as_ref()))
    else {
        let lapsed = !checkout_is_open && payment.created_at + TIME_TO_PAY < Utc::now();
        let status = if payment.stop || lapsed { PaymentStatus::Ended } else { PaymentStatus::Awaiting };
        return Ok(Reading { status, subscription: None, checkout_is_open, took_money: false });
    };

    let mut found = stripe.subscription(id).await?;
    // A slow way of paying completes Checkout, and can activate the subscription, before any money has come.
    let first_is_paid = match (completed, &found.latest_invoice) {
        (Some(checkout), Some(invoice)) if checkout.payment_status == "unpaid" => {
            stripe.invoice_is_paid(invoice).await?
        }
        (Some(checkout), None) => checkout.payment_status != "unpaid",
        _ => true,
    };
    let took_money = first_is_paid
        && (found.status == "active"
            || payment.status == PaymentStatus::Active
            || completed.is_some_and(|checkout| checkout.payment_status == "paid")
                && found.status != "trialing");
    if payment.stop && !found.has_ended() {
        found = stripe.cancel_subscription(id).await?;
    } else if let Some(ending) =
        payment.wanted_ending.filter(|ending| !found.has_ended() && *ending != found.ends_at().is_some())
    {
        found = stripe.set_ending(&found, ending).await?;
    }
    let status = match found.status.as_str() {
        _ if found.has_ended() => PaymentStatus::Ended,
        "trialing" => PaymentStatus::Trialing,
        "incomplete" => PaymentStatus::Processing,
        _ if !first_is_paid => PaymentStatus::Processing,
        "active" => PaymentStatus::Active,
        "past_due" => PaymentStatus::Overdue,
        _ => PaymentStatus::Unpaid,
    };
    Ok(Reading { status, subscription: Some(found), checkout_is_open, took_money })
}

async fn record(
    services: &Services,
    stripe: &Stripe<'_>,
    before: &CardPayment,
    reading: Reading,
) -> Result<(), Fault> {
    let found = reading.subscription.as_ref();
    let look_again = if reading.checkout_is_open {
        WHILE_PAYING.min(stripe.settings.reconcile)
    } else {
        stripe.settings.reconcile
    };
    let mut transaction = services.db.begin().await?;
    let record = match &before.subscription_id {
        Some(id) => Record::lock(&mut transaction, id).await?,
        None => None,
    };
    // A reading of a Checkout page that has been replaced since says nothing about the new one.
    let now: Option<CardPayment> = sqlx::query_as(
        "UPDATE payments SET status = $3, stripe_subscription_id = $4, customer_id = $5, period_end = $6, ends_at = $7,
             wanted_ending = nullif(wanted_ending, $8), check_at = now() + $9,
             overdue_since = CASE WHEN $3 IN ('overdue', 'unpaid') THEN coalesce(overdue_since, now()) END
         WHERE id = $1 AND checkout_id IS NOT DISTINCT FROM $2 RETURNING *",
    )
    .bind(before.id)
    .bind(&before.checkout_id)
    .bind(reading.status)
    .bind(found.map(|found| &found.id))
    .bind(found.map(|found| &found.customer))
    .bind(found.and_then(StripeSubscription::period_end))
    .bind(found.and_then(StripeSubscription::ends_at))
    .bind(before.wanted_ending)
    .bind(look_again)
    .fetch_optional(&mut *transaction)
    .await?;
    let Some(now) = now else { return Ok(()) };
    if now.status == PaymentStatus::Ended && reading.took_money && !now.delivered && now.trouble.is_none() {
        access::report_undelivered(services, &mut transaction, &now).await?;
    }
    if let Some(record) = record.filter(|_| !now.stop) {
        access::follow(services, &mut transaction, &record, before, &now, stripe.settings.grace).await?;
    }
    Ok(transaction.commit().await?)
}
