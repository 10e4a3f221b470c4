//! What every origin of the sandbox that shows pages has: its style sheet and icon, and a guard against other sites.

use std::sync::Arc;

use axum::{
    Router,
    extract::Request,
    http::{HeaderValue, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
    routing::get,
};

use crate::world::World;

const STYLE: &str = include_str!("portal/portal.css");
const ICON: &str = include_str!("portal/icon.svg");

pub fn assets() -> Router<Arc<World>> {
    let icon = get(([(header::CONTENT_TYPE, "image/svg+xml")], ICON));
    Router::new()
        .route("/_sandbox/portal.css", get(([(header::CONTENT_TYPE, "text/css")], STYLE)))
        .route("/_sandbox/icon.svg", icon.clone())
        .route("/favicon.ico", icon)
}

/// Nothing here asks for a password, so other websites open in the same browser are kept out:
/// by the host name, against DNS rebinding, and by refusing their forms.
pub async fn guard(request: Request, next: Next) -> Response {
    let headers = request.headers();
    let text = |name: &str| headers.get(name).and_then(|value| value.to_str().ok());
    let host = text("host").and_then(|host| host.split(':').next());
    let is_foreign_write = !request.method().is_safe() && text("sec-fetch-site") == Some("cross-site");
    if !matches!(host, Some("localhost" | "127.0.0.1")) || is_foreign_write {
        return (StatusCode::FORBIDDEN, "The sandbox answers only its own pages, on localhost.")
            .into_response();
    }
    let mut response = next.run(request).await;
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, "default-src 'self'; frame-ancestors 'none'"),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ] {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}
