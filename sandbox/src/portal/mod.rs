//! The developer portal and the sandbox's own pages, as plain HTML. The gateway and control API share its port.

mod catalogue;
mod delegation;
mod external;
mod inbox;
mod layout;
mod links;
mod panel;
mod profile;
mod session;
mod sso;

use std::sync::Arc;

use axum::{
    Router, middleware,
    routing::{get, post},
};
use tokio::net::TcpListener;

use crate::{control, echo, frontage, stripe, world::World};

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
        .merge(frontage::assets())
        .merge(delegation::routes())
        .merge(control::routes())
        .merge(stripe::control_routes())
        .merge(stripe::panel::routes())
        .merge(echo::routes())
        .fallback(get(catalogue::any_page))
        .layer(middleware::from_fn(frontage::guard))
        .with_state(world.clone());
    if let Err(error) = axum::serve(listener, app).with_graceful_shutdown(world.stopped()).await {
        tracing::error!(%error, "the sandbox's portal stopped");
    }
}
