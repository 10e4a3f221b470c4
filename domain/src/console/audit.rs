//! Reading the audit trail. Addresses are looked up as it is read, so a closed account has none.

use chrono::{DateTime, Utc};
use sqlx::{Postgres, QueryBuilder};
use uuid::Uuid;

use super::{PAGE, Paged, Staff, searchable};
use crate::audit::Actor;
use crate::error::Fault;
use crate::services::Services;

#[derive(sqlx::FromRow)]
pub struct Entry {
    id: i64,
    pub at: DateTime<Utc>,
    pub action: String,
    pub actor: Actor,
    pub actor_email: Option<String>,
    pub account_id: Option<Uuid>,
    pub account_email: Option<String>,
    pub object: Option<String>,
}

/// Newest first; of one account and of one action, where those are given.
pub async fn trail(
    services: &Services,
    _: Staff,
    account_id: Option<Uuid>,
    action: &str,
    after: &str,
) -> Result<Paged<Entry>, Fault> {
    let mut query = QueryBuilder::<Postgres>::new(
        "SELECT *, (SELECT email FROM accounts WHERE id = actor_id) AS actor_email,
                   (SELECT email FROM accounts WHERE id = account_id) AS account_email
         FROM audit_events WHERE id < ",
    );
    query.push_bind(after.parse().unwrap_or(i64::MAX));
    if let Some(id) = account_id {
        query.push(" AND account_id = ").push_bind(id);
    }
    if !action.is_empty() {
        query.push(" AND action = ").push_bind(searchable(action));
    }
    query.push(" ORDER BY id DESC LIMIT ").push_bind(PAGE as i64 + 1);
    let rows = query.build_query_as().persistent(false).fetch_all(&services.db).await?;
    Ok(Paged::cut(rows, PAGE, |entry: &Entry| entry.id.to_string()))
}

/// The actions that occur in the trail.
pub async fn actions(services: &Services, _: Staff) -> Result<Vec<String>, Fault> {
    let query = sqlx::query_scalar(
        "WITH RECURSIVE found (action) AS (
             SELECT min(action) FROM audit_events
             UNION ALL SELECT (SELECT min(action) FROM audit_events WHERE action > found.action) FROM found WHERE action IS NOT NULL)
         SELECT action FROM found WHERE action IS NOT NULL",
    );
    Ok(query.fetch_all(&services.db).await?)
}
