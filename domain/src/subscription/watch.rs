//! Notices what was decided in Azure. APIM sends no events, so the subscriptions that we follow are read in turn:
//! those that wait for approval often, the others about hourly.

use std::time::Instant;

use futures_util::future::join_all;

use super::outcome;
use super::record::Record;
use crate::account::Account;
use crate::apim::Subscription;
use crate::error::Fault;
use crate::services::Services;

/// Few enough to leave ARM's allowance of reads to the people who are waiting for a page.
const AT_ONCE: i64 = 20;

pub(crate) async fn watch(services: &Services) -> Result<(), Fault> {
    // Moving `check_at` on is what keeps two replicas from reading the same ones.
    let due: Vec<String> = sqlx::query_scalar(
        "UPDATE subscriptions SET check_at = now() + CASE state WHEN 'submitted' THEN $1 / 2 ELSE interval '1 hour' END
         WHERE id = ANY (
             ARRAY(SELECT id FROM subscriptions WHERE state = 'submitted' AND NOT deleted AND check_at <= now()
                   ORDER BY check_at LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED)
             || ARRAY(SELECT id FROM subscriptions
                      WHERE state IN ('active', 'suspended') AND NOT deleted AND check_at <= now()
                        AND changed_at < now() - interval '5 minutes'
                      ORDER BY check_at LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED))
         RETURNING id",
    )
    .bind(services.settings.apim_poll)
    .bind(AT_ONCE)
    .fetch_all(&services.db)
    .await?;
    join_all(due.iter().map(|id| look(services, id))).await.into_iter().collect()
}

/// Reads one subscription from APIM, if it is there yet, and takes note of a change.
pub(crate) async fn look(services: &Services, id: &str) -> Result<(), Fault> {
    let record = Record::find(&services.db, id).await?;
    let Some(record) = record.filter(|record| record.state.is_some()) else { return Ok(()) };
    let read_at = Instant::now();
    let seen = services.apim.subscription(id).await?;
    // One that was given to somebody else in Azure is, for its holder here, as good as deleted.
    let holder = Account::find(&services.db, record.account_id).await?;
    let is_theirs = |seen: &Subscription| {
        holder.zip(seen.owner_id.as_ref()).is_some_and(|(holder, owner)| holder.is_apim_user(owner))
    };
    outcome::observe(services, id, seen.filter(is_theirs).as_ref(), read_at).await
}
