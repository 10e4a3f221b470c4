//! Bounds what one request can cost. Each way to fail here ends on the branded error page.

use std::sync::Arc;
use std::time::Duration;

use app::Halt;
use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use domain::error::Fault;
use tokio::sync::Semaphore;
use tracing::Instrument;

const REQUEST_TIME: Duration = Duration::from_secs(25);
const AT_ONCE: usize = 1024;

/// Forms and pages have room of their own, so that a flood of one kind leaves the other served.
#[derive(Clone)]
pub struct Room {
    forms: Arc<Semaphore>,
    pages: Arc<Semaphore>,
}

impl Room {
    pub fn new() -> Self {
        Self { forms: Arc::new(Semaphore::new(AT_ONCE)), pages: Arc::new(Semaphore::new(AT_ONCE)) }
    }
}

pub async fn guard(State(room): State<Room>, request: Request, next: Next) -> Response {
    let room = if request.method().is_safe() { room.pages } else { room.forms };
    let Ok(place) = room.try_acquire_owned() else { return Halt::from(Fault::Overloaded).into_response() };
    // A task of its own contains a panic, and lets a change finish even if the browser has gone away.
    let work = async move {
        let _place = place;
        tokio::time::timeout(REQUEST_TIME, next.run(request)).await
    };
    match tokio::spawn(work.in_current_span()).await {
        Ok(Ok(response)) => response,
        Ok(Err(_)) => {
            Halt::from(Fault::Internal(format!("no answer within {REQUEST_TIME:?}"))).into_response()
        }
        Err(panic) => Halt::from(Fault::Internal(panic.to_string())).into_response(),
    }
}
