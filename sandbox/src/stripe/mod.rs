//! Stripe, as far as selling subscriptions takes it: the API, hosted pages and webhooks, on an origin of their own.
//! Every change goes through [`change`], so that no event is recorded without being offered to the site.

mod api;
mod billing;
mod control;
mod events;
mod pages;
mod shapes;
mod webhooks;

use std::{mem, sync::Arc, time::Duration};

use axum::{Router, middleware, routing::any};
use tokio::net::TcpListener;

pub use self::{control::routes as control_routes, pages::panel};
use crate::{
    connection::{Connection, CuttableListener},
    frontage,
    stripe_state::{
        account::{self, Account},
        problem, switches,
    },
    world::World,
};

/// The version that the official `stripe` package pins, whose types the shapes follow.
const API_VERSION: &str = "2026-12-16.endive";

pub async fn serve(listener: TcpListener, world: Arc<World>) {
    let app = Router::new()
        .route("/v1/{*path}", any(api::receive))
        .merge(pages::routes())
        .merge(frontage::assets())
        .layer(middleware::from_fn(frontage::guard))
        .with_state(world.clone())
        .into_make_service_with_connect_info::<Connection>();
    let server = axum::serve(CuttableListener(listener), app).with_graceful_shutdown(world.stopped());
    if let Err(error) = server.await {
        tracing::error!(%error, "the sandbox's Stripe stopped");
    }
}

/// Expires Checkout sessions and cancels subscriptions when their time comes.
pub async fn keep_time(world: Arc<World>) {
    while tokio::time::timeout(Duration::from_secs(1), world.stopped()).await.is_err() {
        if world.store.read(|service| service.stripe.has_work_due()) {
            change(&world, Account::do_work_due);
        }
    }
}

fn change<T>(world: &Arc<World>, work: impl FnOnce(&mut Account) -> T) -> T {
    let (outcome, fresh) =
        world.store.write(|service| (work(&mut service.stripe), mem::take(&mut service.stripe.unsent)));
    if !fresh.is_empty() && !world.stripe.switches().hold_webhooks {
        tokio::spawn(webhooks::announce(world.clone(), fresh));
    }
    outcome
}
