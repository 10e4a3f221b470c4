//! The numbers on the console's first page.

use chrono::NaiveDate;

use super::Staff;
use crate::error::Fault;
use crate::flow::{self, Flow};
use crate::services::Services;

const MOST_FUNNELS: usize = 24;

#[derive(sqlx::FromRow)]
pub struct Period {
    pub start: NaiveDate,
    pub sign_ups: i64,
    pub orders: i64,
}

/// The orders that started on one version of a product's flow.
pub struct Funnel {
    pub product_id: String,
    pub version: Option<i32>,
    pub flow: Flow,
    /// How many stand at each step, with the review last.
    pub stopped: Vec<i64>,
    pub placed: i64,
}

#[derive(sqlx::FromRow)]
pub struct Waiting {
    pub approvals: i64,
    pub stuck: i64,
}

pub async fn waiting(services: &Services, _: Staff) -> Result<Waiting, Fault> {
    let query = sqlx::query_as(
        "SELECT (SELECT count(*) FROM (
                     SELECT FROM subscriptions s WHERE state = 'submitted' AND NOT deleted AND wanted_state IS NULL
                     AND NOT EXISTS (SELECT FROM payments WHERE subscription_id = s.id AND status <> 'ended' AND NOT stop)
                     LIMIT 1000) some_of) AS approvals,
                (SELECT count(*) FROM (SELECT FROM jobs WHERE last_error IS NOT NULL LIMIT 1000) some_of)
                + (SELECT count(*) FROM payments WHERE trouble IS NOT NULL) AS stuck",
    );
    Ok(query.fetch_one(&services.db).await?)
}

/// The last `count` periods of `days` each, up to the end of today in UTC.
pub async fn periods(services: &Services, _: Staff, count: i32, days: i32) -> Result<Vec<Period>, Fault> {
    let query = sqlx::query_as(
        "SELECT start,
                (SELECT count(*) FROM audit_events WHERE action = 'account.created' AND at >= since AND at < until) AS sign_ups,
                (SELECT count(*) FROM audit_events WHERE action = 'order.placed' AND at >= since AND at < until) AS orders
         FROM (SELECT (now() AT TIME ZONE 'UTC')::date + 1 - back * $2 AS start FROM generate_series(1, $1) back) starts,
              LATERAL (SELECT start::timestamp AT TIME ZONE 'UTC' AS since, (start + $2)::timestamp AT TIME ZONE 'UTC' AS until) bounds
         ORDER BY start",
    );
    Ok(query.bind(count).bind(days).fetch_all(&services.db).await?)
}

/// The busiest first.
pub async fn funnels(services: &Services, _: Staff, days: i32) -> Result<Vec<Funnel>, Fault> {
    #[derive(sqlx::FromRow)]
    struct Counted {
        product_id: String,
        flow_version_id: Option<i64>,
        number: Option<i32>,
        steps: Vec<Option<i32>>,
        counts: Vec<i64>,
    }
    let counted = sqlx::query_as(
        "SELECT product_id, flow_version_id, (SELECT number FROM flow_versions WHERE id = flow_version_id),
                array_agg(step) AS steps, array_agg(count) AS counts
         FROM (SELECT product_id, flow_version_id, step, count(*) FROM funnel
               WHERE started_at > now() - make_interval(days => $1) GROUP BY 1, 2, 3) counted
         GROUP BY 1, 2 ORDER BY sum(count) DESC, 1 LIMIT $2",
    );
    let counted: Vec<Counted> = counted.bind(days).bind(MOST_FUNNELS as i64).fetch_all(&services.db).await?;
    let mut funnels = Vec::new();
    for Counted { product_id, flow_version_id, number, steps, counts } in counted {
        let flow = flow::version(&services.db, flow_version_id).await?;
        let at = |step: Option<i32>| {
            steps.iter().position(|other| *other == step).map_or(0, |place| counts[place])
        };
        let stopped = (0..flow.steps.len() as i32).chain([-1]).map(|step| at(Some(step))).collect();
        funnels.push(Funnel { product_id, version: number, stopped, placed: at(None), flow });
    }
    Ok(funnels)
}
