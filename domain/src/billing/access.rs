//! What a payment's state means for the subscription in APIM. Billing lifts only a suspension of its own.

use std::time::Duration;

use chrono::Utc;
use sqlx::PgConnection;

use crate::account::{self, Account};
use crate::apim::SubscriptionState::{Active, Cancelled, Expired, Submitted, Suspended};
use crate::audit::{Actor, Event};
use crate::error::Fault;
use crate::payment::{CardPayment, PaymentStatus};
use crate::services::Services;
use crate::subscription::{self, Record, UNPAID};
use crate::wording::Message;

/// `record` is locked. `before` and `now` are the payment on either side of a reading from Stripe.
pub(super) async fn follow(
    services: &Services,
    connection: &mut PgConnection,
    record: &Record,
    before: &CardPayment,
    now: &CardPayment,
    grace: Duration,
) -> Result<(), Fault> {
    // Where it will be once APIM has caught up with what is wanted of it, and at whose wish.
    let (state, by) = if record.wanted_state.is_some() {
        (record.wanted_state, record.wanted_by)
    } else {
        (record.state, record.set_by)
    };
    let grace_ends = now.overdue_since.map(|since| since + grace).filter(|end| *end > Utc::now());
    let entitled = match now.status {
        PaymentStatus::Awaiting | PaymentStatus::Processing => return Ok(()),
        PaymentStatus::Ended => return end(services, connection, record, before, now).await,
        PaymentStatus::Trialing | PaymentStatus::Active => true,
        PaymentStatus::Overdue => grace_ends.is_some(),
        PaymentStatus::Unpaid => false,
    };
    let update = sqlx::query(
        "UPDATE payments SET entitled = $2, check_at = least(check_at, $3), delivered = delivered OR $4 WHERE id = $1",
    );
    update
        .bind(now.id)
        .bind(entitled)
        .bind(grace_ends)
        .bind(entitled && record.state == Some(Active))
        .execute(&mut *connection)
        .await?;

    let waits_for_us = match state {
        None | Some(Submitted) => true,
        Some(Suspended) => by == Some(Actor::Billing),
        // A renewal. Had it been ended since the link to pay was made, the billing would have been stopped.
        Some(Cancelled | Expired) => !now.delivered && record.wanted_state.is_none(),
        Some(_) => false,
    };
    if entitled && waits_for_us && record.refusal.is_none() && !record.deleted {
        subscription::want(connection, &record.id, Active, Actor::Billing, None).await?;
    } else if !entitled && now.entitled == Some(true) && state == Some(Active) {
        // Only when the entitlement ends, so that an owner can still grant access by hand afterwards.
        subscription::want(connection, &record.id, Suspended, Actor::Billing, Some(UNPAID)).await?;
    }
    if now.overdue_since.is_some() && before.overdue_since.is_none() {
        warn(services, connection, record, grace_ends.filter(|_| entitled)).await?;
    }
    Ok(())
}

async fn end(
    services: &Services,
    connection: &mut PgConnection,
    record: &Record,
    before: &CardPayment,
    now: &CardPayment,
) -> Result<(), Fault> {
    // The person was told that their keys would come with the money.
    if before.status == PaymentStatus::Processing
        && now.trouble.is_none()
        && let Some(account) = Account::find(&mut *connection, record.account_id).await?
    {
        let message = Message::new("mail-payment-never-came").with("product", &record.product_name);
        account.letter(message).post(services, connection).await?;
    }
    let by = match (record.wanted_state.or(record.state), record.wanted_by.or(record.set_by)) {
        // An owner's suspension must not turn into a cancellation that the holder may renew.
        (Some(Suspended), Some(by @ (Actor::Owner | Actor::Operator | Actor::Azure))) => by,
        (Some(Active | Submitted | Suspended), _) if before.ending().or(now.ends_at).is_some() => {
            Actor::Holder
        }
        (Some(Active | Submitted | Suspended), _) => Actor::Billing,
        (None, _) if now.trouble.is_none() => return Record::forget_unborn(connection, &record.id).await,
        _ => return Ok(()),
    };
    subscription::want(connection, &record.id, Cancelled, by, None).await
}

async fn warn(
    services: &Services,
    connection: &mut PgConnection,
    record: &Record,
    access_until: Option<chrono::DateTime<Utc>>,
) -> Result<(), Fault> {
    let Some(account) = Account::find(&mut *connection, record.account_id).await? else { return Ok(()) };
    Event::by(Actor::Billing, None, "payment.failed")
        .to(account.id)
        .about(&record.id)
        .record(&mut *connection)
        .await?;
    let message = match access_until {
        Some(end) => Message::new("mail-payment-failed")
            .with("date", services.wording.date(&account.language, end.date_naive())),
        None => Message::new("mail-payment-failed-no-grace"),
    };
    let letter = account.letter(message.with("product", &record.product_name));
    letter.link(services.settings.site_link(&record.page())).post(services, connection).await
}

/// The billing has ended, and it took money for access that was never given.
pub(super) async fn report_undelivered(
    services: &Services,
    connection: &mut PgConnection,
    payment: &CardPayment,
) -> Result<(), Fault> {
    let update = sqlx::query(
        "UPDATE payments SET trouble = 'the subscription was ended before it became active' WHERE id = $1",
    );
    update.bind(payment.id).execute(&mut *connection).await?;
    let message = Message::new("mail-money-without-access").with("product", &payment.product_name);
    account::tell_owners(services, connection, message, "/console/stuck").await
}
