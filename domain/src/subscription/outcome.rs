//! What follows when a subscription's state in APIM has changed, by our hand or in Azure: the record, the audit
//! trail, the webhooks and the mail. Each change passes here once.

use std::time::Instant;

use serde_json::json;
use sqlx::PgConnection;

use super::record::Record;
use super::wish;
use crate::account::{self, Account};
use crate::apim::{Subscription, SubscriptionState};
use crate::audit::{Actor, Event};
use crate::error::Fault;
use crate::hooks;
use crate::payment::{self, CardPayment};
use crate::services::Services;
use crate::wording::Message;

const MAILED_REQUESTS_AN_HOUR: u32 = 10;

pub(super) struct Change {
    /// `None` for a subscription that was deleted.
    pub state: Option<SubscriptionState>,
    pub by: Actor,
    pub reason: Option<String>,
}

impl Change {
    pub fn in_azure(seen: Option<&Subscription>) -> Self {
        Self {
            state: seen.map(|seen| seen.state),
            by: Actor::Azure,
            reason: seen.and_then(|seen| seen.state_comment.clone()),
        }
    }
}

/// Takes note of what APIM showed at `read_at`, unless a change of ours is under way or was made since.
pub(crate) async fn observe(
    services: &Services,
    id: &str,
    seen: Option<&Subscription>,
    read_at: Instant,
) -> Result<(), Fault> {
    let mut transaction = services.db.begin().await?;
    Record::lock_holder(&mut transaction, id).await?;
    let record: Option<Record> = sqlx::query_as(
        "SELECT * FROM subscriptions
         WHERE id = $1 AND state IS NOT NULL AND state IS DISTINCT FROM $2 AND wanted_state IS NULL AND NOT deleted
           AND changed_at < now() - make_interval(secs => $3)
         FOR NO KEY UPDATE",
    )
    .bind(id)
    .bind(seen.map(|seen| seen.state))
    .bind(read_at.elapsed().as_secs_f64())
    .fetch_optional(&mut *transaction)
    .await?;
    let Some(record) = record else { return Ok(()) };
    apply(services, &mut transaction, &record, Change::in_azure(seen)).await?;
    services.commit(transaction).await
}

/// `record` is the locked row as it was before the change.
pub(super) async fn apply(
    services: &Services,
    connection: &mut PgConnection,
    record: &Record,
    change: Change,
) -> Result<(), Fault> {
    sqlx::query(
        "UPDATE subscriptions SET state = coalesce($2, state), deleted = $2 IS NULL, set_by = $3, refusal = NULL,
                                  changed_at = clock_timestamp(), check_at = now()
         WHERE id = $1",
    )
    .bind(&record.id)
    .bind(change.state)
    .bind(change.by)
    .execute(&mut *connection)
    .await?;
    if change.state == record.state && change.state.is_some() {
        return Ok(());
    }
    let unpaid = follow_with_payment(services, connection, record, &change).await?;
    let Some(account) = Account::find(&mut *connection, record.account_id).await? else { return Ok(()) };
    let event = match change.state {
        _ if record.state.is_none() => "subscription.created".to_owned(),
        Some(SubscriptionState::Active) => "subscription.activated".to_owned(),
        Some(state) => format!("subscription.{}", state.name()),
        None => "subscription.deleted".to_owned(),
    };
    // What people and owners ask for is in the trail from the moment that they ask.
    if matches!(change.by, Actor::Azure | Actor::Billing) {
        Event::by(change.by, None, &event).to(account.id).about(&record.id).record(&mut *connection).await?;
    }
    if !services.settings.webhooks.is_empty() {
        let data = json!({
            "account": account.to_json(&services.settings),
            "subscription": {
                "id": record.id,
                "name": record.name,
                "product_id": record.product_id,
                "state": change.state,
                "previous_state": record.state,
            },
            "order": record.order(connection).await?.map(|order| order.to_json()),
        });
        hooks::announce(services, connection, &event, data).await?;
    }
    if unpaid { Ok(()) } else { tell(services, connection, &account, record, change).await }
}

/// Returns true where the change is only a step on the way to a first payment, of which the link to pay tells.
async fn follow_with_payment(
    services: &Services,
    connection: &mut PgConnection,
    record: &Record,
    change: &Change,
) -> Result<bool, Fault> {
    use SubscriptionState::{Active, Submitted, Suspended};
    match change.state {
        // Azure's "approve" activates. That counts as the yes, and access is held back until it is paid for.
        Some(Active)
            if change.by == Actor::Azure
                && record.state == Some(Submitted)
                && wish::ask_for_payment(services, connection, record).await? =>
        {
            wish::want(connection, &record.id, Suspended, Actor::Billing, Some(wish::UNPAID)).await?;
            return Ok(true);
        }
        Some(Active) => payment::delivered(connection, &record.id).await?,
        Some(Suspended) => {
            return Ok(CardPayment::latest(connection, &record.id)
                .await?
                .is_some_and(|payment| payment.is_due()));
        }
        Some(Submitted) => {}
        // Our own cancellations stop the billing when they are asked for. By now it may have been renewed.
        _ if change.by != Actor::Azure => {}
        _ => payment::stop(connection, std::slice::from_ref(&record.id)).await?,
    }
    Ok(false)
}

async fn tell(
    services: &Services,
    connection: &mut PgConnection,
    account: &Account,
    record: &Record,
    change: Change,
) -> Result<(), Fault> {
    use SubscriptionState::{Active, Cancelled, Rejected, Submitted, Suspended};
    let about =
        |id: &str| Message::new(id).with("product", &record.product_name).with("subscription", &record.name);
    let requests = services.settings.secret_key.hash("throttle", &format!("requests {}", account.id));
    let mail = match (record.state, change.state) {
        // Asking, cancelling and asking again must not flood the owners. The console still shows each request.
        (_, Some(Submitted))
            if account::count_hourly(&mut *connection, &requests).await?.0 > MAILED_REQUESTS_AN_HOUR =>
        {
            return Ok(());
        }
        (_, Some(Submitted)) => {
            let message = about("mail-approval-needed")
                .with("person", account.full_name())
                .with("email", &account.email);
            account::tell_owners(services, connection, message, "/console/approvals").await?;
            "mail-request-received"
        }
        (Some(Submitted), Some(Active)) => "mail-request-approved",
        // Approved, and never paid for.
        (Some(Submitted), Some(Cancelled)) if change.by == Actor::Billing => "mail-subscription-cancelled",
        (Some(Submitted), Some(Rejected | Cancelled) | None) if change.by != Actor::Holder => {
            "mail-request-rejected"
        }
        (Some(Active), Some(Suspended)) if change.by == Actor::Billing => "mail-suspended-unpaid",
        (Some(Active), Some(Suspended)) => "mail-subscription-suspended",
        (Some(Suspended), Some(Active)) => "mail-subscription-resumed",
        (Some(Active | Suspended), Some(Cancelled)) if change.by != Actor::Holder => {
            "mail-subscription-cancelled"
        }
        _ => return Ok(()),
    };
    let page = if change.state.is_some() { record.page() } else { "/account".to_owned() };
    // APIM keeps a comment until it is replaced, so only a refusal's is sure to be about this change.
    let reason = change
        .reason
        .filter(|_| matches!(change.by, Actor::Owner | Actor::Operator) || change.state == Some(Rejected));
    account
        .letter(about(mail))
        .quote(reason)
        .link(services.settings.site_link(&page))
        .post(services, connection)
        .await
}
