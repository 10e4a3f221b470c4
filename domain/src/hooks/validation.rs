//! Asks the owner's system whether a sign-up or a subscription may go ahead.

use serde::Deserialize;
use serde_json::Value;
use uuid::Uuid;

use crate::error::Fault;
use crate::services::Services;
use crate::settings::ValidationHook;

const MAX_REPLY_BYTES: usize = 16 * 1024;

/// The owner's no, in their own words.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
pub struct Objection {
    pub field: Option<String>,
    pub message: Option<String>,
}

#[derive(Deserialize)]
struct Verdict {
    accept: bool,
    #[serde(flatten)]
    objection: Objection,
}

/// Silence is anything but a verdict in time. Where it means no, that is our fault and not the person's.
pub(crate) async fn ask(services: &Services, kind: &str, data: Value) -> Result<Option<Objection>, Fault> {
    let Some(hook) = &services.settings.validation else { return Ok(None) };
    match verdict(services, hook, super::body(kind, data)).await {
        Ok(verdict) => Ok((!verdict.accept).then_some(verdict.objection)),
        Err(cause) if hook.silence_accepts => {
            tracing::warn!(cause, "the validation hook gave no verdict, which counts as yes");
            Ok(None)
        }
        Err(cause) => Err(Fault::Internal(format!("the validation hook gave no verdict: {cause}"))),
    }
}

async fn verdict(services: &Services, hook: &ValidationHook, body: String) -> Result<Verdict, String> {
    let id = format!("msg_{}", Uuid::new_v4().simple());
    let response = super::post(services, &hook.endpoint, &id, body, hook.timeout).await?;
    let body = crate::http::bounded_body(response, MAX_REPLY_BYTES).await?;
    serde_json::from_slice(&body).map_err(|_| r#"expected JSON such as {"accept": true}"#.to_owned())
}
