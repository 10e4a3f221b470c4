//! The two things that prompt a look at a payment: an event from Stripe, and the passing of time.

use serde::Deserialize;
use serde_json::Value;
use uuid::Uuid;

use crate::error::{Error, Fault, refuse};
use crate::payment::SyncPayment;
use crate::queue;
use crate::services::Services;
use crate::stripe::{self, SignatureError};

const AT_ONCE: i64 = 20;

#[derive(Debug, thiserror::Error)]
pub enum EventRefusal {
    #[error("Stripe is not configured")]
    NotConfigured,
    #[error(transparent)]
    Signature(SignatureError),
    #[error("the body is not a Stripe event")]
    Malformed,
}

#[derive(Deserialize)]
struct Event {
    id: String,
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    data: Value,
}

/// Records the event and returns. Only the ids in it are used, so its API version does not matter.
pub async fn receive_event(
    services: &Services,
    signature: &str,
    body: &[u8],
) -> Result<(), Error<EventRefusal>> {
    let Some(settings) = &services.settings.stripe else { return refuse(EventRefusal::NotConfigured) };
    stripe::verify(signature, body, &settings.webhook_secrets, chrono::Utc::now().timestamp())
        .map_err(|error| Error::Refused(EventRefusal::Signature(error)))?;
    let event = serde_json::from_slice::<Event>(body)
        .ok()
        .filter(|event| !format!("{}{}", event.id, event.kind).contains('\0'));
    let Some(event) = event else { return refuse(EventRefusal::Malformed) };
    let text = |path: &&str| event.data["object"].pointer(path)?.as_str().filter(|text| !text.contains('\0'));
    let stripe_ids: Vec<&str> = ["/id", "/subscription", "/parent/subscription_details/subscription"]
        .iter()
        .filter_map(text)
        .collect();
    let own_ids = ["/metadata/vestibule_payment", "/parent/subscription_details/metadata/vestibule_payment"];
    let own_id: Option<Uuid> = own_ids.iter().filter_map(text).find_map(|id| id.parse().ok());

    let mut transaction = services.db.begin().await?;
    let insert = sqlx::query("INSERT INTO stripe_events (id, type) VALUES ($1, $2) ON CONFLICT DO NOTHING");
    if insert.bind(&event.id).bind(&event.kind).execute(&mut *transaction).await?.rows_affected() == 1 {
        let concerned = sqlx::query_scalar(
            "SELECT id FROM payments WHERE checkout_id = ANY ($1) OR stripe_subscription_id = ANY ($1) OR id = $2",
        );
        for id in concerned.bind(&stripe_ids).bind(own_id).fetch_all(&mut *transaction).await? {
            queue::enqueue(&mut transaction, &SyncPayment { id }).await?;
        }
    }
    Ok(services.commit(transaction).await?)
}

/// Catches the events that never came, and the ends of grace periods.
pub(crate) async fn reconcile(services: &Services) -> Result<(), Fault> {
    let Some(settings) = &services.settings.stripe else { return Ok(()) };
    let due: Vec<Uuid> = sqlx::query_scalar(
        "UPDATE payments SET check_at = now() + $1 WHERE id = ANY (ARRAY(
             SELECT id FROM payments WHERE status <> 'ended' AND check_at <= now()
             ORDER BY check_at LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED))
         RETURNING id",
    )
    .bind(settings.reconcile)
    .bind(AT_ONCE)
    .fetch_all(&services.db)
    .await?;
    for id in due {
        queue::ensure(services, &SyncPayment { id }).await?;
    }
    Ok(())
}
