//! `vestibule serve`. On a signal it takes no new connection, and finishes the requests and jobs that are running.

use std::time::Duration;

use anyhow::{Context, Result};
use domain::Services;
use tokio::net::TcpListener;
use tokio::sync::watch;

use crate::config::Config;
use crate::{ConfigFile, edge, logging};

/// Within the 30 seconds that Kubernetes and Container Apps allow.
const DRAIN_TIME: Duration = Duration::from_secs(28);

pub async fn run(file: &ConfigFile) -> Result<()> {
    let Config { settings, listen, metrics_listen, trusted_proxies, logging } =
        Config::load(file.path.as_deref())?;
    logging::start(logging);
    for (language, source) in &settings.wording {
        for id in domain::wording::Wording::unknown_ids(source) {
            tracing::warn!(language, id, "wording_dir has a message that nothing uses");
        }
    }
    let services = Services::start(settings).await?;
    services.check_credential_variables()?;
    let signal = super::stop_signal()?;
    let listener =
        TcpListener::bind(listen).await.with_context(|| format!("cannot listen on {listen} (listen)"))?;
    if !edge::HAS_ISLANDS {
        tracing::warn!("built without WebAssembly: pages work as plain forms");
    }
    let (stop, stopping) = watch::channel(());
    if let Some(address) = metrics_listen {
        let listener = TcpListener::bind(address)
            .await
            .with_context(|| format!("cannot listen on {address} (metrics_listen)"))?;
        tracing::info!(address = %listener.local_addr()?, "serving metrics");
        tokio::spawn(edge::serve(listener, edge::metrics(services.clone()), stopping.clone()));
    }
    tracing::info!(address = %listener.local_addr()?, version = env!("CARGO_PKG_VERSION"), "listening");
    let site = tokio::spawn(edge::serve(
        listener,
        edge::router(services.clone(), trusted_proxies),
        stopping.clone(),
    ));
    let worker = tokio::spawn(domain::worker::work(services, stopping));

    signal.await;
    tracing::info!("draining");
    drop(stop);
    match tokio::time::timeout(DRAIN_TIME, async { tokio::join!(site, worker) }).await {
        Ok(_) => tracing::info!("stopped"),
        Err(_) => tracing::warn!("stopped with work still running; the queue keeps what is unfinished"),
    }
    Ok(())
}
