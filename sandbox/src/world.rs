//! Everything that the listeners of one sandbox share.

use std::sync::Arc;

use axum::extract::State;
use tokio::sync::watch;

use crate::{calls::CallLog, store::Store, stripe_state::switches::Desk, switches::Switchboard};

pub type Shared = State<Arc<World>>;

pub const IDENTITY_PATH: &str = "/msi/token";

/// Origins, without a trailing slash.
pub struct Addresses {
    pub portal_port: u16,
    pub portal: String,
    pub management: String,
    pub smtp: String,
    pub stripe: String,
    pub site: String,
}

impl Addresses {
    pub fn identity_endpoint(&self) -> String {
        format!("{}{IDENTITY_PATH}", self.management)
    }
}

pub struct World {
    pub addresses: Addresses,
    pub store: Store,
    pub switches: Switchboard,
    pub calls: CallLog,
    pub stripe: Desk,
    stop: watch::Receiver<()>,
}

impl World {
    pub fn new(addresses: Addresses, store: Store, stop: watch::Receiver<()>) -> Self {
        Self {
            addresses,
            store,
            switches: Switchboard::default(),
            calls: CallLog::default(),
            stripe: Desk::default(),
            stop,
        }
    }

    /// Completes when the sandbox is dropped.
    pub fn stopped(&self) -> impl Future<Output = ()> + use<> {
        let mut stop = self.stop.clone();
        async move { while stop.changed().await.is_ok() {} }
    }
}
