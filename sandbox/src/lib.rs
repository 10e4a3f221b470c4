//! A local stand-in for Azure API Management: portal, management API, gateway, a mailbox and Stripe.
//! It listens on loopback only and keeps no globals, so one process can run many.

mod arm;
mod calls;
mod connection;
mod control;
mod crypto;
mod echo;
mod frontage;
mod mail;
mod portal;
mod seed;
mod service;
mod smtp;
mod store;
mod stripe;
mod stripe_state;
mod switches;
mod user_token;
mod world;

use std::{io, net::Ipv4Addr, path::PathBuf, sync::Arc, time::Duration};

use tokio::{net::TcpListener, sync::watch};

use crate::{
    store::Store,
    world::{Addresses, World},
};

pub struct Options {
    /// 0 takes any free port, as the management API and SMTP always do.
    pub portal_port: u16,
    /// The portal delegates to `{site_url}/apimdelegation`.
    pub site_url: url::Url,
    /// Where users, subscriptions, secrets and the inbox are kept between runs.
    pub state_file: Option<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("the sandbox cannot listen on port {port}: {source}")]
    Listen { port: u16, source: io::Error },
    #[error("the sandbox cannot use its state file {}: {source}", path.display())]
    StateFile { path: PathBuf, source: io::Error },
}

/// A running sandbox. Dropping it stops its listeners.
pub struct Sandbox {
    world: Arc<World>,
    _running: watch::Sender<()>,
}

impl Sandbox {
    pub async fn start(options: Options) -> Result<Sandbox, StartError> {
        let (portal, portal_port) = listen(options.portal_port).await?;
        let site = options.site_url.as_str().trim_end_matches('/').to_owned();
        let store = Store::open(options.state_file, &site)?;
        let (payments, stripe_port) = match listen(store.read(|service| service.stripe.port)).await {
            Ok(listening) => listening,
            Err(error) => {
                tracing::warn!(%error, "the sandbox's Stripe moves to another port; earlier links to pay are dead");
                listen(0).await?
            }
        };
        store.write(|service| service.stripe.port = stripe_port);
        let (management, management_port) = listen(0).await?;
        let (mail, smtp_port) = listen(0).await?;
        let addresses = Addresses {
            portal_port,
            portal: format!("http://localhost:{portal_port}"),
            management: format!("http://127.0.0.1:{management_port}"),
            smtp: format!("smtp://127.0.0.1:{smtp_port}"),
            stripe: format!("http://127.0.0.1:{stripe_port}"),
            site,
        };
        let (running, stop) = watch::channel(());
        let world = Arc::new(World::new(addresses, store, stop));

        tokio::spawn(portal::serve(portal, world.clone()));
        tokio::spawn(arm::serve(management, world.clone()));
        tokio::spawn(smtp::serve(mail, world.clone()));
        tokio::spawn(stripe::serve(payments, world.clone()));
        tokio::spawn(stripe::keep_time(world.clone()));
        Ok(Sandbox { world, _running: running })
    }

    pub fn portal_url(&self) -> String {
        self.world.addresses.portal.clone()
    }

    pub fn management_url(&self) -> String {
        self.world.addresses.management.clone()
    }

    pub fn resource_id(&self) -> String {
        arm::RESOURCE_ID.to_owned()
    }

    /// The key that the portal signs with now, in base64. Empty on a blank service.
    pub fn validation_key(&self) -> String {
        self.world.store.read(|service| service.delegation.key.clone())
    }

    pub fn smtp_url(&self) -> String {
        self.world.addresses.smtp.clone()
    }

    /// The value for `IDENTITY_ENDPOINT`.
    pub fn identity_endpoint(&self) -> String {
        self.world.addresses.identity_endpoint()
    }

    /// The value for `IDENTITY_HEADER`.
    pub fn identity_header(&self) -> String {
        self.world.store.read(|service| service.secrets.identity_header.clone())
    }

    /// A product owner's own page, for the external step of a subscribe flow.
    pub fn external_step_url(&self) -> String {
        format!("{}/_sandbox/external", self.world.addresses.portal)
    }

    /// The secret shared with the owner's page.
    pub fn signing_secret(&self) -> String {
        self.world.store.read(|service| service.secrets.signing_secret())
    }

    /// The origin of Stripe's API and hosted pages. It outlasts a restart unless its port has been taken.
    pub fn stripe_url(&self) -> String {
        self.world.addresses.stripe.clone()
    }

    pub fn stripe_secret_key(&self) -> String {
        self.world.store.read(|service| service.stripe.secret_key.clone())
    }

    /// Signs the events that are sent to `{site_url}/webhooks/stripe`.
    pub fn stripe_webhook_secret(&self) -> String {
        self.world.store.read(|service| service.stripe.webhook_secret.clone())
    }
}

async fn listen(port: u16) -> Result<(TcpListener, u16), StartError> {
    let failed = |source| StartError::Listen { port, source };
    let mut attempts_left = 10;
    loop {
        match TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await {
            Ok(listener) => {
                let port = listener.local_addr().map_err(failed)?.port();
                return Ok((listener, port));
            }
            // A sandbox dropped a moment ago frees its port only when its task next runs.
            Err(error) if error.kind() == io::ErrorKind::AddrInUse && attempts_left > 0 => {
                attempts_left -= 1;
                tokio::time::sleep(Duration::from_millis(20)).await;
            }
            Err(error) => return Err(failed(error)),
        }
    }
}
