//! An order: one person's answers to one version of a flow and, once it is placed, what was agreed.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use rules::Answers;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use crate::error::Fault;
use crate::flow::{self, Flow, Interval, Payment, Plan, Route, StepKind};
use crate::money::Money;
use crate::question;

/// The review page's inputs that an open order remembers among its answers.
pub(super) const REVIEW_FIELDS: [&str; 2] = ["subscription_name", "payment"];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Agreement {
    pub plan: String,
    pub price: Money,
    pub interval: Interval,
    pub trial_days: u32,
    /// `None` for a free plan.
    pub payment: Option<Payment>,
}

impl Agreement {
    pub(super) fn new(plan: &Plan, payment: Option<Payment>) -> Self {
        Self {
            plan: plan.id.clone(),
            price: plan.price.clone(),
            interval: plan.interval,
            trial_days: plan.trial_days,
            payment,
        }
    }
}

#[derive(sqlx::FromRow)]
pub struct Order {
    pub id: Uuid,
    pub product_id: String,
    pub product_name: String,
    #[sqlx(json)]
    pub answers: Answers,
    /// The owner's references, by the index of their external step.
    #[sqlx(json)]
    pub external_results: BTreeMap<usize, String>,
    #[sqlx(json(nullable))]
    pub agreement: Option<Agreement>,
    pub terms_accepted_at: Option<DateTime<Utc>>,
    pub placed_at: Option<DateTime<Utc>>,
    #[sqlx(skip)]
    pub flow: Flow,
    pub(crate) account_id: Uuid,
    pub(super) flow_version_id: Option<i64>,
    pub(super) steps_done: Vec<i32>,
    pub(super) external_round: i32,
}

impl Order {
    /// In a transaction, the order stays locked until its end.
    pub(crate) async fn load(
        connection: &mut PgConnection,
        id: Uuid,
        account_id: Uuid,
    ) -> Result<Option<Self>, Fault> {
        let query =
            sqlx::query_as("SELECT * FROM orders WHERE id = $1 AND account_id = $2 FOR NO KEY UPDATE");
        let order: Option<Self> = query.bind(id).bind(account_id).fetch_optional(&mut *connection).await?;
        let Some(order) = order else { return Ok(None) };
        Ok(Some(Self { flow: flow::version(connection, order.flow_version_id).await?, ..order }))
    }

    /// Reads each version of a flow once.
    pub(crate) async fn load_all(db: &sqlx::PgPool, ids: &[Uuid]) -> Result<Vec<Self>, Fault> {
        let mut orders: Vec<Self> =
            sqlx::query_as("SELECT * FROM orders WHERE id = ANY ($1) ORDER BY flow_version_id")
                .bind(ids)
                .fetch_all(db)
                .await?;
        for same in orders.chunk_by_mut(|a, b| a.flow_version_id == b.flow_version_id) {
            let flow = flow::version(db, same[0].flow_version_id).await?;
            same.iter_mut().for_each(|order| order.flow = flow.clone());
        }
        Ok(orders)
    }

    pub(super) async fn save_progress(&self, connection: &mut PgConnection) -> Result<(), Fault> {
        sqlx::query(
            "UPDATE orders SET answers = $2, steps_done = $3, external_results = $4, external_round = $5, updated_at = now()
             WHERE id = $1",
        )
        .bind(self.id)
        .bind(Json(&self.answers))
        .bind(&self.steps_done)
        .bind(Json(&self.external_results))
        .bind(self.external_round)
        .execute(&mut *connection)
        .await?;
        self.mark_progress(connection, false).await
    }

    pub fn route(&self) -> Route<'_> {
        self.flow.route(&self.answers, &self.steps_done)
    }

    pub fn is_paid_by_card(&self) -> bool {
        self.agreement.as_ref().is_some_and(|agreed| agreed.payment == Some(Payment::Card))
    }

    pub(crate) fn invoice_email(&self) -> Option<&String> {
        self.flow.questions(&StepKind::Billing).next().and(self.answers.get("invoice_email")?.first())
    }

    /// Notes, for the console's funnel, how far the order has come.
    pub(super) async fn mark_progress(
        &self,
        connection: &mut PgConnection,
        placed: bool,
    ) -> Result<(), Fault> {
        let step = (!placed).then(|| self.route().next_open().map_or(-1, |index| index as i32));
        let upsert = sqlx::query(
            "INSERT INTO funnel (order_id, product_id, flow_version_id, step) VALUES ($1, $2, $3, $4)
             ON CONFLICT (order_id) DO UPDATE SET step = $4",
        );
        upsert
            .bind(self.id)
            .bind(&self.product_id)
            .bind(self.flow_version_id)
            .bind(step)
            .execute(connection)
            .await?;
        Ok(())
    }

    pub fn review_draft(&self) -> Answers {
        self.answers.clone().into_iter().filter(|(id, _)| REVIEW_FIELDS.contains(&id.as_str())).collect()
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.flow.plan(&self.answers)
    }

    /// Chosen before anything is sent to APIM, so that sending twice makes one subscription.
    pub fn subscription_id(&self) -> String {
        self.id.simple().to_string()
    }

    pub(super) fn set_done(&mut self, index: usize, done: bool) {
        self.steps_done.retain(|other| *other != index as i32);
        self.steps_done.extend(done.then_some(index as i32));
    }

    /// The order as the owner's systems, and the person's own download, get it.
    pub(crate) fn to_json(&self) -> Value {
        let route = self.route();
        let billed = route.stops.iter().any(|stop| stop.step.kind == StepKind::Billing);
        json!({
            "id": self.id,
            "product_id": self.product_id,
            "plan": self.agreement.as_ref().map(|agreed| json!({
                "id": agreed.plan,
                "price": agreed.price.amount(),
                "currency": agreed.price.currency(),
                "interval": agreed.interval,
                "trial_days": agreed.trial_days,
                "payment": agreed.payment,
            })),
            "answers": question::to_json(self.flow.questions(&StepKind::Questions), &route.answers),
            "billing": billed.then(|| question::to_json(self.flow.questions(&StepKind::Billing), &route.answers)),
            "external_references": Vec::from_iter(self.external_results.values()),
            "terms_accepted_at": self.terms_accepted_at,
            "placed_at": self.placed_at,
        })
    }
}
