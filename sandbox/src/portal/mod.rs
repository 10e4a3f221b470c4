//! The developer portal and the sandbox's own pages, as plain HTML. The gateway and control API share its port.

mod catalogue;
mod delegation;
mod external;
mod inbox;
mod layout;
mod panel;
mod profile;
mod session;
mod sso;

use std::sync::Arc;

use axum::{
    Router,
    extract::Request,
    http::{HeaderValue, StatusCode, header},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    routing::{get, post},
};
use tokio::net::TcpListener;

use crate::{control, echo, stripe, world::World};

const STYLE: &str = include_str!("portal.css");
const ICON: &str = include_str!("icon.svg");

pub async fn serve(listener: TcpListener, world: Arc<World>) {
    let app = Router::new()
        .route("/", get(catalogue::home))
        .route("/products", get(catalogue::products))
        .route("/product", get(catalogue::product))
        .route("/apis", get(catalogue::apis))
        .route("/api-details", get(catalogue::console).post(catalogue::try_key))
        .route("/profile", get(profile::show))
        .route("/signin-sso", get(sso::arrive))
        .route("/_sandbox", get(panel::show))
        .route("/_sandbox/switches", post(panel::set_switches))
        .route("/_sandbox/users", post(panel::change_user))
        .route("/_sandbox/subscriptions", post(panel::change_subscription))
        .route("/_sandbox/inbox", get(inbox::list))
        .route("/_sandbox/inbox/{id}", get(inbox::html_part))
        .route("/_sandbox/external", get(external::ask))
        .merge(assets())
        .merge(delegation::routes())
        .merge(control::routes())
        .merge(stripe::control_routes())
        .merge(stripe::panel::routes())
        .merge(echo::routes())
        .fallback(get(catalogue::any_page))
        .layer(middleware::from_fn(guard))
        .with_state(world.clone());
    if let Err(error) = axum::serve(listener, app).with_graceful_shutdown(world.stopped()).await {
        tracing::error!(%error, "the sandbox's portal stopped");
    }
}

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
