//! `POST /webhooks/stripe`. It has no session and no form token: the signature over the raw body stands for both.

use axum::body::{Body, to_bytes};
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use domain::Services;
use domain::billing::{self, EventRefusal};
use domain::error::Error;

const MAX_BODY_BYTES: usize = 1024 * 1024;
const BODY_TIME: std::time::Duration = std::time::Duration::from_secs(10);

pub async fn receive(
    State(services): State<Services>,
    headers: HeaderMap,
    body: Body,
) -> (StatusCode, String) {
    let body = match tokio::time::timeout(BODY_TIME, to_bytes(body, MAX_BODY_BYTES)).await {
        Ok(Ok(body)) => body,
        Ok(Err(_)) => {
            return (StatusCode::PAYLOAD_TOO_LARGE, "the body is larger than 1 MiB, or broke off".to_owned());
        }
        Err(_) => return (StatusCode::REQUEST_TIMEOUT, "the body took too long".to_owned()),
    };
    let signature = headers.get("stripe-signature").and_then(|value| value.to_str().ok()).unwrap_or_default();
    match billing::receive_event(&services, signature, &body).await {
        Ok(()) => (StatusCode::OK, String::new()),
        Err(Error::Refused(refusal)) => {
            tracing::warn!(cause = %refusal, "an event from Stripe was refused");
            (
                if matches!(refusal, EventRefusal::NotConfigured) {
                    StatusCode::NOT_FOUND
                } else {
                    StatusCode::BAD_REQUEST
                },
                refusal.to_string(),
            )
        }
        Err(Error::Fault(fault)) => {
            tracing::error!(%fault, "an event from Stripe could not be recorded");
            (StatusCode::SERVICE_UNAVAILABLE, "send it again later".to_owned())
        }
    }
}
