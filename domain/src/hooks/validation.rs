//! Asks the owner's system whether a sign-up or a subscription may go ahead.

use serde_json::Value;
use uuid::Uuid;

use crate::error::Fault;
use crate::services::Services;
use crate::settings::ValidationHook;

const MAX_REPLY_BYTES: usize = 16 * 1024;

/// The owner's no, in their own words.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Objection {
    pub field: Option<String>,
    pub message: Option<String>,
}

/// Silence is anything but a verdict in time. Where it means no, that is our fault and not the person's.
pub(crate) async fn ask(services: &Services, kind: &str, data: Value) -> Result<Option<Objection>, Fault> {
    let Some(hook) = &services.settings.validation else { return Ok(None) };
    match verdict(services, hook, super::body(kind, data)).await {
        Ok(objection) => Ok(objection),
        Err(cause) if hook.silence_accepts => {
            tracing::warn!(cause, "the validation hook gave no verdict, which counts as yes");
            Ok(None)
        }
        Err(cause) => Err(Fault::Internal(format!("the validation hook gave no verdict: {cause}"))),
    }
}

async fn verdict(
    services: &Services,
    hook: &ValidationHook,
    body: String,
) -> Result<Option<Objection>, String> {
    let id = format!("msg_{}", Uuid::new_v4().simple());
    let response = super::post(services, &hook.endpoint, &id, body, hook.timeout).await?;
    let body = crate::http::bounded_body(response, MAX_REPLY_BYTES).await?;
    // A no stays a no, however oddly its reason is written.
    let reply: Value =
        serde_json::from_slice(body.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&body)).unwrap_or_default();
    let accept = reply["accept"].as_bool().ok_or(r#"expected JSON such as {"accept": true}"#)?;
    let text = |key: &str| reply[key].as_str().filter(|text| !text.trim().is_empty()).map(str::to_owned);
    Ok((!accept).then(|| Objection { field: text("field"), message: text("message") }))
}
