//! The audit trail's writing end. An event is written in the transaction of the change that it records.

use sqlx::PgExecutor;
use uuid::Uuid;

use crate::error::Fault;

#[derive(Debug, Clone, Copy, PartialEq, Eq, sqlx::Type)]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub enum Actor {
    /// The person whose account it is, or somebody who claims to be.
    Holder,
    Owner,
    /// Whoever runs the command line.
    Operator,
    /// Somebody in Azure's own portal.
    Azure,
    /// Vestibule, following a payment's state.
    Billing,
}

pub(crate) struct Event<'a> {
    action: &'a str,
    actor: Actor,
    actor_id: Option<Uuid>,
    account_id: Option<Uuid>,
    object: Option<&'a str>,
}

impl<'a> Event<'a> {
    /// Something that a person did to their own account.
    pub fn own(action: &'a str, account_id: Uuid) -> Self {
        Self::by(Actor::Holder, None, action).to(account_id)
    }

    /// `actor_id` is the owner's account.
    pub fn by(actor: Actor, actor_id: Option<Uuid>, action: &'a str) -> Self {
        Self { action, actor, actor_id, account_id: None, object: None }
    }

    pub fn to(self, account_id: Uuid) -> Self {
        Self { account_id: Some(account_id), ..self }
    }

    pub fn about(self, object: &'a str) -> Self {
        Self { object: Some(object), ..self }
    }

    pub async fn record(self, db: impl PgExecutor<'_>) -> Result<(), Fault> {
        sqlx::query("INSERT INTO audit_events (action, actor, actor_id, account_id, object) VALUES ($1, $2, $3, $4, $5)")
            .bind(self.action)
            .bind(self.actor)
            .bind(self.actor_id)
            .bind(self.account_id)
            .bind(self.object)
            .execute(db)
            .await?;
        Ok(())
    }
}
