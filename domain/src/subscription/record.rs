//! Our row for a subscription: its state as last seen in APIM, and a change that is still to be made there.

use sqlx::{PgConnection, PgExecutor};
use uuid::Uuid;

use super::order::Order;
use crate::apim::{Subscription, SubscriptionState};
use crate::audit::Actor;
use crate::error::Fault;

#[derive(Clone, sqlx::FromRow)]
pub(crate) struct Record {
    pub id: String,
    pub account_id: Uuid,
    pub order_id: Option<Uuid>,
    pub product_id: Option<String>,
    pub product_name: String,
    pub name: String,
    pub state: Option<SubscriptionState>,
    pub set_by: Option<Actor>,
    pub wanted_state: Option<SubscriptionState>,
    pub wanted_by: Option<Actor>,
    pub reason: Option<String>,
    pub refusal: Option<String>,
    pub deleted: bool,
}

impl Record {
    pub async fn find(db: impl PgExecutor<'_>, id: &str) -> Result<Option<Self>, Fault> {
        Ok(sqlx::query_as("SELECT * FROM subscriptions WHERE id = $1").bind(id).fetch_optional(db).await?)
    }

    /// Rows are locked in the order account, subscription, then its order, payments and jobs. Postgres locks the
    /// account by itself when a transaction updates the subscription twice, which would be too late.
    pub(super) async fn lock_holder(connection: &mut PgConnection, id: &str) -> Result<(), Fault> {
        let lock = sqlx::query(
            "SELECT FROM accounts WHERE id = (SELECT account_id FROM subscriptions WHERE id = $1) FOR KEY SHARE",
        );
        lock.bind(id).execute(connection).await?;
        Ok(())
    }

    pub async fn lock(connection: &mut PgConnection, id: &str) -> Result<Option<Self>, Fault> {
        Self::lock_holder(connection, id).await?;
        let query = sqlx::query_as("SELECT * FROM subscriptions WHERE id = $1 FOR NO KEY UPDATE");
        Ok(query.bind(id).fetch_optional(connection).await?)
    }

    pub async fn of_account(db: impl PgExecutor<'_>, account_id: Uuid) -> Result<Vec<Self>, Fault> {
        let query = sqlx::query_as("SELECT * FROM subscriptions WHERE account_id = $1 ORDER BY created_at");
        Ok(query.bind(account_id).fetch_all(db).await?)
    }

    /// Starts to follow a subscription that was made elsewhere, or that Azure has given to this account.
    pub async fn adopt(
        db: impl PgExecutor<'_>,
        account_id: Uuid,
        seen: &Subscription,
        product_name: &str,
    ) -> Result<(), Fault> {
        sqlx::query(
            "WITH former_holders AS (
                 UPDATE payments SET stop = true, subscription_id = NULL, check_at = now()
                 WHERE subscription_id = (SELECT id FROM subscriptions WHERE id = $1 AND account_id <> $2))
             INSERT INTO subscriptions (id, account_id, product_id, product_name, name, state, set_by)
             VALUES ($1, $2, $3, $4, $5, $6, 'azure')
             ON CONFLICT (id) DO UPDATE SET account_id = $2, order_id = NULL, state = $6, set_by = 'azure', deleted = false
             WHERE subscriptions.account_id <> $2 OR subscriptions.deleted",
        )
        .bind(&seen.id)
        .bind(account_id)
        .bind(&seen.product_id)
        .bind(product_name)
        .bind(&seen.name)
        .bind(seen.state)
        .execute(db)
        .await?;
        Ok(())
    }

    /// Drops an order that never became a subscription in APIM.
    pub async fn forget_unborn(connection: &mut PgConnection, id: &str) -> Result<(), Fault> {
        let removal = sqlx::query(
            "DELETE FROM orders WHERE id = (SELECT order_id FROM subscriptions WHERE id = $1 AND state IS NULL AND wanted_state IS NULL)",
        );
        removal.bind(id).execute(connection).await?;
        Ok(())
    }

    /// The path of its holder's page for it.
    pub fn page(&self) -> String {
        format!(
            "/account/subscription?{}",
            form_urlencoded::Serializer::new(String::new()).append_pair("id", &self.id).finish()
        )
    }

    pub async fn order(&self, connection: &mut PgConnection) -> Result<Option<Order>, Fault> {
        match self.order_id {
            Some(id) => Order::load(connection, id, self.account_id).await,
            None => Ok(None),
        }
    }
}
