//! The gateway's one API. It answers for an active subscription whose owner is active.

use std::{collections::BTreeMap, sync::Arc};

use axum::{
    Json, Router,
    extract::{Query, State},
    http::{StatusCode, header::WWW_AUTHENTICATE, request::Parts},
    response::{IntoResponse, Response},
    routing::any,
};
use serde_json::{Value, json};

use crate::{
    service::Service,
    world::{Shared, World},
};

const CHALLENGE: &str =
    r#"AzureApiManagementKey realm="echo",name="Ocp-Apim-Subscription-Key",type="header""#;

pub fn routes() -> Router<Arc<World>> {
    Router::new().route("/echo", any(echo)).route("/echo/", any(echo)).route("/echo/{*path}", any(echo))
}

async fn echo(
    State(world): Shared,
    Query(query): Query<BTreeMap<String, String>>,
    request: Parts,
) -> Response {
    let header = request.headers.get("ocp-apim-subscription-key").and_then(|key| key.to_str().ok());
    let key = header.or(query.get("subscription-key").map(String::as_str)).unwrap_or_default();
    match world.store.read(|service| answer(service, key, request.method.as_str(), request.uri.path())) {
        (StatusCode::OK, body) => Json(body).into_response(),
        (status, body) => (status, [(WWW_AUTHENTICATE, CHALLENGE)], Json(body)).into_response(),
    }
}

pub fn answer(service: &Service, key: &str, method: &str, path: &str) -> (StatusCode, Value) {
    let admitted = service.subscriptions.iter().find(|(_, subscription)| {
        (subscription.primary_key == key || subscription.secondary_key == key)
            && subscription.state == "active"
            && subscription.owner.as_ref().is_none_or(|owner| service.active_user(owner).is_some())
    });
    match admitted {
        Some((id, subscription)) => (
            StatusCode::OK,
            json!({
                "method": method,
                "path": path,
                "subscription": id,
                "product": subscription.product(),
                "user": subscription.owner,
            }),
        ),
        None => {
            let fault = if key.is_empty() { "missing" } else { "invalid" };
            let message = format!("Access denied due to {fault} subscription key.");
            (StatusCode::UNAUTHORIZED, json!({ "statusCode": 401, "message": message }))
        }
    }
}
