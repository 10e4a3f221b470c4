//! Tells the owner's systems what happened, through the queue: at least once, in no fixed order.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sqlx::PgConnection;
use uuid::Uuid;

use crate::error::Fault;
use crate::queue::{self, Failure, Job, Run};
use crate::services::Services;

pub const EVENTS: [&str; 11] = [
    "account.created",
    "account.updated",
    "account.deleted",
    "subscription.created",
    "subscription.submitted",
    "subscription.activated",
    "subscription.rejected",
    "subscription.suspended",
    "subscription.cancelled",
    "subscription.expired",
    "subscription.deleted",
];

const TIMEOUT: Duration = Duration::from_secs(15);
const KEEP_TRYING: Duration = Duration::from_secs(3 * 24 * 60 * 60);

pub(crate) async fn announce(
    services: &Services,
    connection: &mut PgConnection,
    event: &str,
    data: Value,
) -> Result<(), Fault> {
    let body = super::body(event, data);
    for hook in services.settings.webhooks.iter().filter(|hook| hook.wants(event)) {
        // Sealed, because the body holds personal data and the address may hold a secret.
        let sealed = services.settings.secret_key.seal("webhook", &(hook.endpoint.url.as_str(), &body))?;
        queue::enqueue(connection, &SendWebhook { id: Uuid::new_v4(), sealed }).await?;
    }
    Ok(())
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SendWebhook {
    id: Uuid,
    sealed: String,
}

impl Job for SendWebhook {
    const KIND: &'static str = "webhook";
    type Output = ();

    fn subject(&self) -> String {
        self.id.to_string()
    }

    async fn run(self, services: &Services, run: Run) -> Result<(), Failure> {
        let Some((url, body)) =
            services.settings.secret_key.open::<(String, String)>("webhook", &self.sealed)
        else {
            return Err(Failure::GiveUp("it was sealed with another secret_key".to_owned()));
        };
        let Some(hook) = services.settings.webhooks.iter().find(|hook| hook.endpoint.url.as_str() == url)
        else {
            return Err(Failure::GiveUp("its address is no longer among the configured webhooks".to_owned()));
        };
        match super::post(services, &hook.endpoint, &format!("msg_{}", self.id.simple()), body, TIMEOUT).await
        {
            Ok(_) => Ok(()),
            Err(cause) if run.age > KEEP_TRYING => Err(Failure::GiveUp(cause)),
            Err(cause) => Err(Fault::Internal(cause).into()),
        }
    }
}
