//! A card payment's row, and the wishes that subscriptions have of it. `billing` carries them out.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, PgExecutor};
use uuid::Uuid;

use crate::error::Fault;
use crate::queue;

#[derive(Debug, Clone, Copy, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub enum PaymentStatus {
    /// Checkout has not been completed.
    Awaiting,
    /// It has, but the first payment has not arrived.
    Processing,
    Trialing,
    Active,
    /// A renewal has failed, and Stripe is still trying.
    Overdue,
    Unpaid,
    Ended,
}

impl PaymentStatus {
    pub fn name(self) -> &'static str {
        ["awaiting", "processing", "trialing", "active", "overdue", "unpaid", "ended"][self as usize]
    }

    pub fn is_paid_up(self) -> bool {
        matches!(self, Self::Trialing | Self::Active)
    }
}

#[derive(Clone, sqlx::FromRow)]
pub struct CardPayment {
    pub id: Uuid,
    pub subscription_id: Option<String>,
    pub product_name: String,
    pub status: PaymentStatus,
    pub period_end: Option<DateTime<Utc>>,
    pub overdue_since: Option<DateTime<Utc>>,
    pub stripe_subscription_id: Option<String>,
    pub customer_id: Option<String>,
    pub trouble: Option<String>,
    pub created_at: DateTime<Utc>,
    pub(crate) ends_at: Option<DateTime<Utc>>,
    pub(crate) is_renewal: bool,
    pub(crate) checkout_id: Option<String>,
    pub(crate) wanted_ending: Option<bool>,
    pub(crate) stop: bool,
    pub(crate) entitled: Option<bool>,
    pub(crate) delivered: bool,
}

/// The job that reads a payment afresh from Stripe.
#[derive(Serialize, Deserialize)]
pub(crate) struct SyncPayment {
    pub id: Uuid,
}

impl CardPayment {
    pub fn is_live(&self) -> bool {
        self.status != PaymentStatus::Ended && !self.stop
    }

    /// The subscription is waiting for its first payment.
    pub fn is_due(&self) -> bool {
        self.is_live() && self.entitled.is_none()
    }

    /// When access ends, if the plan is cancelled and runs out its period.
    pub fn ending(&self) -> Option<DateTime<Utc>> {
        match self.wanted_ending {
            _ if !self.is_live() => None,
            Some(ending) => self.period_end.filter(|_| ending),
            None => self.ends_at,
        }
    }

    pub(crate) async fn find(db: impl PgExecutor<'_>, id: Uuid) -> Result<Option<Self>, Fault> {
        Ok(sqlx::query_as("SELECT * FROM payments WHERE id = $1").bind(id).fetch_optional(db).await?)
    }

    pub(crate) async fn latest(
        db: impl PgExecutor<'_>,
        subscription_id: &str,
    ) -> Result<Option<Self>, Fault> {
        let query = sqlx::query_as(
            "SELECT * FROM payments WHERE subscription_id = $1 ORDER BY created_at DESC LIMIT 1",
        );
        Ok(query.bind(subscription_id).fetch_optional(db).await?)
    }
}

/// Lets a subscription's holder pay for it. Returns false if they can already.
pub(crate) async fn invite(connection: &mut PgConnection, subscription_id: &str) -> Result<bool, Fault> {
    let insert = sqlx::query(
        "INSERT INTO payments (id, subscription_id, product_name, is_renewal)
         SELECT $1, id, product_name, EXISTS (SELECT FROM payments WHERE subscription_id = $2 AND entitled IS NOT NULL)
         FROM subscriptions WHERE id = $2 ON CONFLICT DO NOTHING",
    );
    Ok(insert.bind(Uuid::new_v4()).bind(subscription_id).execute(connection).await?.rows_affected() == 1)
}

async fn sync_all(connection: &mut PgConnection, ids: Vec<Uuid>) -> Result<(), Fault> {
    for id in ids {
        queue::enqueue(connection, &SyncPayment { id }).await?;
    }
    Ok(())
}

/// Stops the billing of these subscriptions at once.
pub(crate) async fn stop(connection: &mut PgConnection, subscription_ids: &[String]) -> Result<(), Fault> {
    let update = sqlx::query_scalar(
        "UPDATE payments SET stop = true WHERE subscription_id = ANY ($1) AND status <> 'ended' RETURNING id",
    );
    let ids = update.bind(subscription_ids).fetch_all(&mut *connection).await?;
    sync_all(connection, ids).await
}

pub(crate) async fn want_ending(connection: &mut PgConnection, id: Uuid, ending: bool) -> Result<(), Fault> {
    sqlx::query("UPDATE payments SET wanted_ending = $2 WHERE id = $1")
        .bind(id)
        .bind(ending)
        .execute(&mut *connection)
        .await?;
    sync_all(connection, vec![id]).await
}

/// The subscription has turned active. Whatever was wrong with delivering it is no longer.
pub(crate) async fn delivered(connection: &mut PgConnection, subscription_id: &str) -> Result<(), Fault> {
    let update = sqlx::query(
        "UPDATE payments SET delivered = true, trouble = NULL WHERE subscription_id = $1 AND entitled AND NOT stop",
    );
    update.bind(subscription_id).execute(connection).await?;
    Ok(())
}

/// APIM will not give the access that is paid for. Returns whether there is such a payment.
pub(crate) async fn undeliverable(
    connection: &mut PgConnection,
    subscription_id: &str,
    cause: &str,
) -> Result<bool, Fault> {
    let update = sqlx::query(
        "UPDATE payments SET trouble = $2 WHERE subscription_id = $1 AND entitled AND status <> 'ended'",
    );
    Ok(update.bind(subscription_id).bind(cause).execute(connection).await?.rows_affected() > 0)
}
