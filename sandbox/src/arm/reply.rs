//! ARM's replies and errors, in the shapes that Microsoft's recordings show.

use axum::{
    Json,
    http::{HeaderValue, StatusCode},
    response::{IntoResponse, Response},
};
use base64::{Engine, engine::general_purpose::STANDARD};
use chrono::{DateTime, Utc};
use serde_json::{Value, json};

use super::RESOURCE_ID;
use crate::service::Version;

pub type Outcome = Result<Reply, Problem>;

pub struct Reply {
    pub status: u16,
    pub body: Option<Value>,
    headers: Vec<(&'static str, String)>,
}

impl Reply {
    pub fn empty(status: u16) -> Self {
        Self { status, body: None, headers: Vec::new() }
    }

    pub fn ok(body: Value) -> Self {
        Self { body: Some(body), ..Self::empty(200) }
    }

    pub fn saved(is_new: bool, body: Value) -> Self {
        Self { status: if is_new { 201 } else { 200 }, ..Self::ok(body) }
    }

    pub fn deleted(existed: bool) -> Self {
        Self::empty(if existed { 200 } else { 204 })
    }

    pub fn header(mut self, name: &'static str, value: String) -> Self {
        self.headers.push((name, value));
        self
    }

    pub fn version(self, version: Version) -> Self {
        self.header("etag", etag(version))
    }

    pub fn point_links_at(&mut self, url: &str) {
        for (name, value) in &mut self.headers {
            if matches!(*name, "location" | "azure-asyncoperation") {
                *value = url.to_owned();
            }
        }
        if let Some(list) = self.body.as_mut().filter(|body| body["value"].is_array()) {
            list["nextLink"] = url.into();
        }
    }
}

impl IntoResponse for Reply {
    fn into_response(self) -> Response {
        let mut response = self.body.map(|body| Json(body).into_response()).unwrap_or_default();
        *response.status_mut() =
            StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        for (name, value) in self.headers {
            if let Ok(value) = HeaderValue::try_from(value) {
                response.headers_mut().insert(name, value);
            }
        }
        response
    }
}

#[derive(Debug)]
pub struct Problem {
    status: u16,
    code: &'static str,
    message: String,
    details: Value,
}

impl Problem {
    pub fn new(status: u16, code: &'static str, message: impl Into<String>) -> Self {
        Self { status, code, message: message.into(), details: Value::Null }
    }

    pub fn not_found(kind: &str) -> Self {
        Self::new(404, "ResourceNotFound", format!("{kind} not found."))
    }

    pub fn precondition_failed() -> Self {
        Self::new(412, "PreconditionFailed", "The resource was changed by another request.")
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(400, "ValidationError", message)
    }

    pub fn invalid_field(target: &str, message: impl Into<String>) -> Self {
        Self::detailed("ValidationError", target, message)
    }

    pub fn detailed(code: &str, target: &str, message: impl Into<String>) -> Self {
        let details = json!([{ "code": code, "target": target, "message": message.into() }]);
        Self { details, ..Self::invalid("One or more fields contain incorrect values:") }
    }
}

impl From<Problem> for Reply {
    fn from(Problem { status, code, message, details }: Problem) -> Self {
        let body = json!({ "error": { "code": code, "message": message, "details": details } });
        let reply = Self { status, ..Self::ok(body) };
        if status == 429 { reply.header("retry-after", "1".into()) } else { reply }
    }
}

pub fn etag(version: Version) -> String {
    format!("\"{}\"", STANDARD.encode(version.0))
}

/// `collection` is a path such as `users` or `products/starter/groups`; id and type nest with it.
pub fn entity(collection: &str, name: &str, properties: Value) -> Value {
    let kind = collection.split('/').step_by(2).collect::<Vec<_>>().join("/");
    json!({
        "id": format!("{RESOURCE_ID}/{collection}/{name}"),
        "type": format!("Microsoft.ApiManagement/service/{kind}"),
        "name": name,
        "properties": properties,
    })
}

/// Up to seven fractional digits, without trailing zeros, as .NET writes them.
pub fn timestamp(time: DateTime<Utc>) -> String {
    let fraction = format!(".{:07}", time.timestamp_subsec_nanos() / 100);
    format!("{}{}Z", time.format("%Y-%m-%dT%H:%M:%S"), fraction.trim_end_matches('0').trim_end_matches('.'))
}
