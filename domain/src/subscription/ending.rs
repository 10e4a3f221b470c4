//! A holder's cancellation. A plan that is paid up by card runs to the end of its period; any other ends at once.

use super::holding::{Held, HoldingRefusal, Progress};
use super::record::Record;
use super::wish::{self, MirrorSubscription};
use crate::account::SignedIn;
use crate::apim::SubscriptionState::Cancelled;
use crate::audit::{Actor, Event};
use crate::error::{Error, refuse};
use crate::payment::{self, CardPayment, SyncPayment};
use crate::queue;
use crate::services::Services;

/// Returns whether APIM, or Stripe, has followed already. Cancelling twice is harmless.
pub async fn cancel(
    services: &Services,
    person: &SignedIn,
    held: &Held,
) -> Result<bool, Error<HoldingRefusal>> {
    if let Some(payment) = held.paid_up() {
        return set_ending(services, person, held, payment, true).await;
    }
    if !matches!(held.progress, Progress::In(Cancelled) | Progress::Becoming(Cancelled)) {
        if !held.can_cancel() {
            return refuse(HoldingRefusal::WrongState);
        }
        let mut transaction = services.db.begin().await?;
        Record::lock_holder(&mut transaction, &held.id).await?;
        if let Some(seen) = &held.seen {
            Record::adopt(&mut *transaction, person.account.id, seen, &held.product_name).await?;
        }
        match Record::lock(&mut transaction, &held.id).await? {
            // An order that was never paid for. If its payment has just come in, there is a subscription to cancel.
            Some(record) if record.state.is_none() && record.wanted_state.is_none() => {
                payment::stop(&mut transaction, std::slice::from_ref(&held.id)).await?;
                Record::forget_unborn(&mut transaction, &held.id).await?;
            }
            Some(_) => wish::want(&mut transaction, &held.id, Cancelled, Actor::Holder, None).await?,
            None => {}
        }
        Event::own("subscription.cancelled", person.account.id)
            .about(&held.id)
            .record(&mut *transaction)
            .await?;
        services.commit(transaction).await?;
    }
    Ok(queue::settle::<MirrorSubscription>(services, &held.id).await.is_ok())
}

/// Takes back the cancellation of a plan that is still running out its period.
pub async fn keep(
    services: &Services,
    person: &SignedIn,
    held: &Held,
) -> Result<bool, Error<HoldingRefusal>> {
    match held.paid_up() {
        Some(payment) => set_ending(services, person, held, payment, false).await,
        None => refuse(HoldingRefusal::WrongState),
    }
}

async fn set_ending(
    services: &Services,
    person: &SignedIn,
    held: &Held,
    payment: &CardPayment,
    ending: bool,
) -> Result<bool, Error<HoldingRefusal>> {
    let mut transaction = services.db.begin().await?;
    payment::want_ending(&mut transaction, payment.id, ending).await?;
    let action = if ending { "subscription.ending" } else { "subscription.kept" };
    Event::own(action, person.account.id).about(&held.id).record(&mut *transaction).await?;
    transaction.commit().await?;
    Ok(queue::settle::<SyncPayment>(services, &payment.id.to_string()).await.is_ok())
}
