//! The subscriptions that we follow, with their orders, holders and payments.

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use rules::Answers;
use sqlx::{Postgres, QueryBuilder};
use uuid::Uuid;

use super::decisions::Decision;
use super::{PAGE, Paged, Staff, searchable};
use crate::apim::SubscriptionState;
use crate::audit::Actor;
use crate::error::Fault;
use crate::payment::{CardPayment, PaymentStatus};
use crate::services::Services;
use crate::subscription::{Agreement, Order, Progress};

#[derive(Clone, Default)]
pub struct Filter {
    pub id: String,
    pub product: String,
    pub state: String,
    /// "invoice" or "card".
    pub payment: String,
    pub email: String,
    pub from: Option<NaiveDate>,
    pub until: Option<NaiveDate>,
    pub undecided: bool,
}

#[derive(sqlx::FromRow)]
pub struct Row {
    pub id: String,
    pub name: String,
    pub product_id: Option<String>,
    pub product_name: String,
    pub created_at: DateTime<Utc>,
    pub account_id: Uuid,
    pub email: String,
    pub full_name: String,
    pub reason: Option<String>,
    pub refusal: Option<String>,
    pub deleted: bool,
    #[sqlx(json(nullable))]
    pub agreement: Option<Agreement>,
    pub payment_status: Option<PaymentStatus>,
    pub(super) changed_at: DateTime<Utc>,
    #[sqlx(json(nullable))]
    pub(super) billing: Option<Answers>,
    order_id: Option<Uuid>,
    state: Option<SubscriptionState>,
    wanted_state: Option<SubscriptionState>,
    set_by: Option<Actor>,
    payment_is_due: Option<bool>,
}

impl Row {
    pub fn progress(&self) -> Progress {
        match (self.state, self.wanted_state) {
            (state, None)
                if self.payment_is_due == Some(true) && state != Some(SubscriptionState::Active) =>
            {
                Progress::AwaitingPayment
            }
            (None, None) => Progress::Failed,
            (None, Some(_)) => Progress::SettingUp,
            (Some(_), Some(wanted)) => Progress::Becoming(wanted),
            (Some(_), None) if self.deleted => Progress::In(SubscriptionState::Cancelled),
            (Some(state), None) => Progress::In(state),
        }
    }

    pub fn allows(&self, decision: Decision) -> bool {
        let approved_already = decision == Decision::Approve && self.payment_is_due == Some(true);
        let suspended_already = decision == Decision::Suspend
            && self.state == Some(SubscriptionState::Suspended)
            && self.set_by != Some(Actor::Billing);
        let open = !self.deleted && self.wanted_state.is_none() && !approved_already && !suspended_already;
        open && self.state.is_some_and(|state| decision.applies_to(state))
    }

    pub async fn payment(&self, services: &Services) -> Result<Option<CardPayment>, Fault> {
        CardPayment::latest(&services.db, &self.id).await
    }
}

/// Newest first.
pub async fn list(services: &Services, _: Staff, filter: &Filter, after: &str) -> Result<Paged<Row>, Fault> {
    page(services, filter, after, PAGE).await
}

pub async fn find(services: &Services, _: Staff, id: &str) -> Result<Option<Row>, Fault> {
    let filter = Filter { id: id.to_owned(), ..Filter::default() };
    Ok(page(services, &filter, "", 1).await?.rows.pop().filter(|row| row.id == id))
}

/// Each row's order with its flow, for showing the answers.
pub async fn orders_of(services: &Services, _: Staff, rows: &[Row]) -> Result<Vec<Option<Order>>, Fault> {
    let ids: Vec<Uuid> = rows.iter().filter_map(|row| row.order_id).collect();
    let mut orders = Order::load_all(&services.db, &ids).await?;
    let mut take =
        |row: &Row| Some(orders.swap_remove(orders.iter().position(|order| Some(order.id) == row.order_id)?));
    Ok(rows.iter().map(&mut take).collect())
}

/// The products that have orders, as id and name.
pub async fn products(services: &Services, _: Staff) -> Result<Vec<(String, String)>, Fault> {
    // Steps through the index from one product to the next, and so reads one row of each.
    let query = sqlx::query_as(
        "WITH RECURSIVE found AS (
             (SELECT product_id, product_name FROM subscriptions WHERE product_id IS NOT NULL ORDER BY product_id LIMIT 1)
             UNION ALL SELECT next.* FROM found, LATERAL (
                 SELECT product_id, product_name FROM subscriptions WHERE product_id > found.product_id ORDER BY product_id LIMIT 1) next)
         SELECT * FROM found ORDER BY product_name",
    );
    Ok(query.fetch_all(&services.db).await?)
}

pub(super) async fn page(
    services: &Services,
    filter: &Filter,
    after: &str,
    size: usize,
) -> Result<Paged<Row>, Fault> {
    let mut query = QueryBuilder::<Postgres>::new(
        "SELECT s.*, email, first_name || ' ' || last_name AS full_name, agreement, billing,
                p.status AS payment_status, p.status <> 'ended' AND NOT p.stop AND p.entitled IS NULL AS payment_is_due
         FROM subscriptions s JOIN accounts a ON a.id = s.account_id LEFT JOIN orders o ON o.id = s.order_id
         LEFT JOIN LATERAL (SELECT * FROM payments WHERE subscription_id = s.id ORDER BY created_at DESC LIMIT 1) p ON true
         WHERE true",
    );
    let equal = [
        ("s.id", &filter.id),
        ("s.product_id", &filter.product),
        ("s.state", &filter.state),
        ("agreement ->> 'payment'", &filter.payment),
        ("email_key", &filter.email.to_lowercase()),
    ];
    for (column, value) in equal.into_iter().filter(|(_, value)| !value.trim().is_empty()) {
        query.push(format_args!(" AND {column} = ")).push_bind(searchable(value));
    }
    if !filter.state.is_empty() {
        query.push(" AND NOT deleted");
    }
    if filter.undecided {
        query.push(" AND state = 'submitted' AND NOT deleted AND wanted_state IS NULL AND (p.id IS NULL OR p.status = 'ended' OR p.stop)");
    }
    let midnight = |date: NaiveDate| date.and_time(NaiveTime::MIN).and_utc();
    if let Some(from) = filter.from {
        query.push(" AND s.created_at >= ").push_bind(midnight(from));
    }
    if let Some(next_day) = filter.until.and_then(|until| until.succ_opt()) {
        query.push(" AND s.created_at < ").push_bind(midnight(next_day));
    }
    if let Some((at, id)) =
        after.split_once(' ').and_then(|(at, id)| Some((at.parse::<DateTime<Utc>>().ok()?, searchable(id))))
    {
        query.push(" AND (s.created_at, s.id) < (").push_bind(at).push(", ").push_bind(id).push(")");
    }
    query.push(" ORDER BY s.created_at DESC, s.id DESC LIMIT ").push_bind(size as i64 + 1);
    // Planned anew each time: the best index depends on the values.
    let rows = query.build_query_as().persistent(false).fetch_all(&services.db).await?;
    Ok(Paged::cut(rows, size, |row: &Row| format!("{} {}", row.created_at.to_rfc3339(), row.id)))
}
