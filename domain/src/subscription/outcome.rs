//! What follows when a subscription's state in APIM has changed, by our hand or in Azure: the record, the audit
//! trail, the webhooks and the mail. Each change passes here once.

use std::time::Instant;

use serde_json::json;
use sqlx::PgConnection;

use super::record::Record;
use crate::account::{self, Account};
use crate::apim::{Subscription, SubscriptionState};
use crate::audit::{Actor, Event};
use crate::error::Fault;
use crate::hooks;
use crate::services::Services;
use crate::wording::Message;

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
    tell(services, connection, &account, record, change).await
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
    let mail = match (record.state, change.state) {
        (_, Some(Submitted)) => {
            let message = about("mail-approval-needed")
                .with("person", account.full_name())
                .with("email", &account.email);
            account::tell_owners(services, connection, message, "/console/approvals").await?;
            "mail-request-received"
        }
        (Some(Submitted), Some(Active)) => "mail-request-approved",
        (Some(Submitted), Some(Rejected | Cancelled) | None) if change.by != Actor::Holder => {
            "mail-request-rejected"
        }
        (Some(Active), Some(Suspended)) => "mail-subscription-suspended",
        (Some(Suspended), Some(Active)) => "mail-subscription-resumed",
        (Some(Active | Suspended), Some(Cancelled)) if change.by != Actor::Holder => {
            "mail-subscription-cancelled"
        }
        _ => return Ok(()),
    };
    let page = form_urlencoded::Serializer::new(String::new()).append_pair("id", &record.id).finish();
    let page =
        if change.state.is_some() { format!("/account/subscription?{page}") } else { "/account".to_owned() };
    // APIM keeps a comment until it is replaced, so only a refusal's is sure to be about this change.
    let reason = change.reason.filter(|_| change.by != Actor::Azure || change.state == Some(Rejected));
    account
        .letter(about(mail))
        .quote(reason)
        .link(services.settings.site_link(&page))
        .post(services, connection)
        .await
}
