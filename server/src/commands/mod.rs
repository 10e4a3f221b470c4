//! One module for each command.

pub mod flows;
pub mod serve;
pub mod users;

use anyhow::Result;
use domain::Services;

use crate::ConfigFile;
use crate::config::Config;

async fn connect(file: &ConfigFile) -> Result<Services> {
    Ok(Services::start(Config::load(file.path.as_deref())?.settings).await?)
}

/// Waits for Ctrl-C, or for the signal that a service manager or a closing terminal sends.
pub fn stop_signal() -> Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate, mut hangup) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?, signal(SignalKind::hangup())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
            _ = hangup.recv() => {}
        }
    })
}
