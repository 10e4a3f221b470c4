//! The JSON API through which tests find the sandbox, read its mail and set its switches.

use std::sync::Arc;

use axum::{
    Json, Router,
    body::Bytes,
    extract::{Query, State},
    http::{StatusCode, request::Parts},
    routing::{any, get, put},
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    arm::{RESOURCE_ID, TRAP_PATH},
    calls::Record,
    service::Delegation,
    switches::Switches,
    world::{Shared, World},
};

pub fn routes() -> Router<Arc<World>> {
    Router::new()
        .route("/_sandbox/api/info", get(info))
        .route("/_sandbox/api/mail", get(mail))
        .route("/_sandbox/api/switches", put(set_switches))
        .route("/_sandbox/api/blank", put(blank))
        .route("/_sandbox/api/calls", get(calls).delete(clear_calls))
        .route("/_sandbox/api/{*unknown}", any(StatusCode::NOT_FOUND))
        .route(TRAP_PATH, any(trap))
}

async fn info(State(world): Shared) -> Json<Value> {
    let addresses = &world.addresses;
    Json(world.store.read(|service| {
        json!({
            "portal_url": addresses.portal,
            "site_url": addresses.site,
            "management_url": addresses.management,
            "smtp_url": addresses.smtp,
            "resource_id": RESOURCE_ID,
            "validation_key": service.delegation.key,
            "access_token": service.secrets.control_token,
            "signing_secret": service.secrets.signing_secret(),
            "identity_endpoint": addresses.identity_endpoint(),
            "identity_header": service.secrets.identity_header,
            "stripe_url": addresses.stripe,
            "stripe_secret_key": service.stripe.secret_key,
            "stripe_webhook_secret": service.stripe.webhook_secret,
        })
    }))
}

#[derive(Deserialize)]
struct MailFilter {
    to: Option<String>,
}

async fn mail(State(world): Shared, Query(filter): Query<MailFilter>) -> Json<Value> {
    let wanted = filter.to.map(|address| address.to_lowercase());
    Json(world.store.read(|service| {
        let messages = service.inbox.iter().filter(|message| {
            wanted.as_ref().is_none_or(|wanted| message.to.iter().any(|to| to.to_lowercase() == *wanted))
        });
        json!(messages.collect::<Vec<_>>())
    }))
}

async fn set_switches(State(world): Shared, Json(switches): Json<Switches>) -> StatusCode {
    world.switches.replace(switches);
    StatusCode::NO_CONTENT
}

async fn blank(State(world): Shared) -> StatusCode {
    world.store.write(|service| service.delegation = Delegation::default());
    StatusCode::NO_CONTENT
}

async fn calls(State(world): Shared) -> Json<Vec<Record>> {
    Json(world.calls.all().into())
}

async fn clear_calls(State(world): Shared) -> StatusCode {
    world.calls.clear();
    StatusCode::NO_CONTENT
}

/// Answers like a last page, so that a client which strays here gives itself away only in the log.
async fn trap(State(world): Shared, request: Parts, body: Bytes) -> Json<Value> {
    world.calls.finish(Record { status: Some(200), ..Record::begin(&request, &body) });
    Json(json!({ "value": [], "count": 0 }))
}
