//! APIM's subscriptions and their keys.

use chrono::{DateTime, Utc};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::client::{Apim, Entity};
use super::error::ApimError;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub enum SubscriptionState {
    Active,
    Submitted,
    Rejected,
    Cancelled,
    Expired,
    /// Also stands for a state that is new to us, since it allows the least.
    #[serde(other)]
    Suspended,
}

impl SubscriptionState {
    /// Whether it counts towards the product's limit, as the portal counts.
    pub fn is_live(self) -> bool {
        matches!(self, Self::Active | Self::Submitted)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Active => "active",
            Self::Submitted => "submitted",
            Self::Rejected => "rejected",
            Self::Cancelled => "cancelled",
            Self::Expired => "expired",
            Self::Suspended => "suspended",
        }
    }
}

#[derive(Debug, Clone)]
pub struct Subscription {
    pub id: String,
    pub name: String,
    pub owner_id: Option<String>,
    /// `None` for a subscription to one API or to all of them.
    pub product_id: Option<String>,
    pub state: SubscriptionState,
    pub state_comment: Option<String>,
    pub created_at: Option<DateTime<Utc>>,
    etag: Option<String>,
}

/// Has no `Debug`, to stay out of logs.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Keys {
    pub primary_key: String,
    pub secondary_key: String,
}

#[derive(Debug, Clone, Copy)]
pub enum WhichKey {
    Primary,
    Secondary,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Properties {
    display_name: Option<String>,
    owner_id: Option<String>,
    scope: Option<String>,
    state: SubscriptionState,
    state_comment: Option<String>,
    created_date: Option<String>,
}

/// The last part of a short or full ARM id, if that part is a member of `collection`.
fn member_of(collection: &str, id: Option<String>) -> Option<String> {
    let id = id?;
    let mut parts = id.rsplit('/');
    let name = parts.next()?;
    parts.next()?.eq_ignore_ascii_case(collection).then(|| name.to_owned())
}

impl From<Entity<Properties>> for Subscription {
    fn from(Entity { name, properties }: Entity<Properties>) -> Self {
        Self {
            name: properties.display_name.unwrap_or_else(|| name.clone()),
            id: name,
            owner_id: member_of("users", properties.owner_id),
            product_id: member_of("products", properties.scope),
            state: properties.state,
            state_comment: properties.state_comment.filter(|comment| !comment.trim().is_empty()),
            created_at: properties.created_date.and_then(|date| date.parse().ok()),
            etag: None,
        }
    }
}

impl Apim {
    pub async fn subscription(&self, id: &str) -> Result<Option<Subscription>, ApimError> {
        let Some(reply) = self.find(&self.call(Method::GET, &["subscriptions", id])).await? else {
            return Ok(None);
        };
        let etag = reply.etag().map(str::to_owned);
        Ok(Some(Subscription { etag, ..reply.json::<Entity<Properties>>()?.into() }))
    }

    pub async fn user_subscriptions(&self, user_id: &str) -> Result<Vec<Subscription>, ApimError> {
        let found =
            self.list::<Properties>(self.call(Method::GET, &["users", user_id, "subscriptions"])).await?;
        Ok(found.into_iter().map(Subscription::from).collect())
    }

    /// The keys come along unless the first reply was lost.
    pub async fn create_subscription(
        &self,
        id: &str,
        user_id: &str,
        product_id: &str,
        name: &str,
        state: SubscriptionState,
    ) -> Result<(Subscription, Option<Keys>), ApimError> {
        let call = self.call(Method::PUT, &["subscriptions", id]).query("notify", "false");
        let call = call.query("appType", "developerPortal").properties(json!({
            "ownerId": format!("/users/{user_id}"),
            "scope": format!("/products/{product_id}"),
            "displayName": name,
            "state": state,
            // ARM switches tracing on when this is left out.
            "allowTracing": false,
        }));
        let reply = self.send(&call).await?;
        let keys = reply.json::<Entity<Keys>>().ok().map(|entity| entity.properties);
        Ok((reply.json::<Entity<Properties>>()?.into(), keys))
    }

    /// Fails with 412 if the subscription has changed since `current` was read.
    pub async fn set_subscription_state(
        &self,
        current: &Subscription,
        state: SubscriptionState,
        comment: Option<&str>,
    ) -> Result<(), ApimError> {
        let mut properties = json!({ "state": state });
        if let Some(comment) = comment {
            properties["stateComment"] = comment.into();
        }
        let call = self
            .call(Method::PATCH, &["subscriptions", &current.id])
            .query("notify", "false")
            .query("appType", "developerPortal")
            .if_match(current.etag.as_deref().unwrap_or("*"))
            .properties(properties);
        self.send(&call).await.map(drop)
    }

    pub async fn keys(&self, id: &str) -> Result<Keys, ApimError> {
        self.send(&self.call(Method::POST, &["subscriptions", id, "listSecrets"])).await?.json()
    }

    pub async fn regenerate_key(&self, id: &str, which: WhichKey) -> Result<(), ApimError> {
        let action = match which {
            WhichKey::Primary => "regeneratePrimaryKey",
            WhichKey::Secondary => "regenerateSecondaryKey",
        };
        self.send(&self.call(Method::POST, &["subscriptions", id, action])).await.map(drop)
    }
}
