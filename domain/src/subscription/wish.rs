//! Asking for a change to a subscription. The wish is recorded with the job that takes it to APIM.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::record::Record;
use crate::account::Account;
use crate::apim::SubscriptionState;
use crate::audit::Actor;
use crate::error::Fault;
use crate::services::Services;
use crate::wording::Message;
use crate::{payment, queue};

/// The comment in APIM on a suspension of billing's own. Under any other comment, the suspension is an owner's.
pub(crate) const UNPAID: &str = "Waiting for a card payment";

#[derive(Serialize, Deserialize)]
pub(crate) struct MirrorSubscription {
    pub(super) id: String,
}

pub(crate) async fn want(
    connection: &mut PgConnection,
    id: &str,
    state: SubscriptionState,
    by: Actor,
    reason: Option<&str>,
) -> Result<(), Fault> {
    let update = sqlx::query(
        "UPDATE subscriptions SET wanted_state = $2, wanted_by = $3, reason = $4, refusal = NULL WHERE id = $1",
    );
    update.bind(id).bind(state).bind(by).bind(reason).execute(&mut *connection).await?;
    if matches!(state, SubscriptionState::Cancelled | SubscriptionState::Rejected) {
        payment::stop(connection, &[id.to_owned()]).await?;
    }
    queue::enqueue(connection, &MirrorSubscription { id: id.to_owned() }).await
}

/// If a request that was approved is paid by card and not paid yet, sends the link to pay and returns true.
pub(crate) async fn ask_for_payment(
    services: &Services,
    connection: &mut PgConnection,
    record: &Record,
) -> Result<bool, Fault> {
    let Some(order) = record.order(connection).await?.filter(|order| order.is_paid_by_card()) else {
        return Ok(false);
    };
    if payment::CardPayment::latest(&mut *connection, &record.id)
        .await?
        .is_some_and(|payment| payment.is_live() && !payment.is_due())
    {
        return Ok(false);
    }
    if payment::invite(connection, &record.id).await?
        && let Some(account) = Account::find(&mut *connection, record.account_id).await?
    {
        let letter = account.letter(Message::new("mail-pay-now").with("product", &record.product_name));
        letter
            .link(services.settings.site_link(&format!("/order?id={}", order.id)))
            .post(services, connection)
            .await?;
    }
    Ok(true)
}
