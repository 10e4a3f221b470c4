//! Sends events to the site, signed as Stripe signs them. Nothing is ever sent beyond loopback.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    sync::Arc,
    time::Duration,
};

use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::TcpStream,
    time::timeout,
};
use url::{Host, Position, Url};

use super::{account::Event, account::now, problem::Problem};
use crate::{crypto, world::World};

const RETRY_AFTER_SECONDS: [u64; 4] = [1, 2, 4, 8];
const PATIENCE: Duration = Duration::from_secs(10);

/// A plain HTTP address on this machine.
#[derive(Clone)]
pub struct Endpoint {
    url: Url,
    sockets: Vec<SocketAddr>,
}

impl Endpoint {
    pub fn of_site(world: &World) -> Result<Self, Problem> {
        Self::parse(&format!("{}/webhooks/stripe", world.addresses.site))
    }

    pub fn parse(text: &str) -> Result<Self, Problem> {
        let refusal = || Problem::invalid("url", format!("{text} is not a plain HTTP address on loopback."));
        let url = Url::parse(text).ok().filter(|url| url.scheme() == "http").ok_or_else(refusal)?;
        let hosts: Vec<IpAddr> = match url.host() {
            Some(Host::Domain("localhost")) => vec![Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()],
            Some(Host::Ipv4(ip)) if ip.is_loopback() => vec![ip.into()],
            Some(Host::Ipv6(ip)) if ip.is_loopback() => vec![ip.into()],
            _ => return Err(refusal()),
        };
        let sockets = hosts.into_iter().map(|ip| SocketAddr::new(ip, url.port().unwrap_or(80))).collect();
        Ok(Self { url, sockets })
    }

    async fn post(&self, signature: &str, body: &str) -> io::Result<u16> {
        let request = format!(
            "POST {} HTTP/1.1\r\nHost: {}\r\nUser-Agent: Stripe/1.0 (sandbox)\r\nConnection: close\r\n\
             Content-Type: application/json; charset=utf-8\r\nContent-Length: {}\r\n\
             Stripe-Signature: {signature}\r\n\r\n{body}",
            &self.url[Position::BeforePath..Position::AfterQuery],
            &self.url[Position::BeforeHost..Position::AfterPort],
            body.len(),
        );
        let mut stream = TcpStream::connect(&self.sockets[..]).await?;
        stream.write_all(request.as_bytes()).await?;
        let mut line = String::new();
        BufReader::new(stream.take(1_024)).read_line(&mut line).await?;
        let status = line.split_whitespace().nth(1).and_then(|status| status.parse().ok());
        status.ok_or_else(|| io::ErrorKind::InvalidData.into())
    }
}

/// Tries the events in order. One that fails is tried again by itself, so later ones overtake it.
pub async fn announce(world: Arc<World>, events: Vec<Event>) {
    let endpoint = match Endpoint::of_site(&world) {
        Ok(endpoint) => endpoint,
        Err(problem) => return tracing::warn!(reason = problem.message, "the sandbox sends no webhooks"),
    };
    for event in events {
        if !is_taken(deliver(&world, &endpoint, &event).await) {
            tokio::spawn(retry(world.clone(), endpoint.clone(), event));
        }
    }
}

/// Gives the status of the reply, if one came.
pub async fn deliver(world: &World, endpoint: &Endpoint, event: &Event) -> Option<u16> {
    // Indented, as Stripe's are, so that a receiver which verifies anything but the raw body fails.
    let body = format!("{:#}", event.render(&world.addresses.stripe));
    let (secret, time) = (world.store.read(|service| service.stripe.webhook_secret.clone()), now());
    let signature = crypto::sign_sha256_with_text(&secret, &format!("{time}.{body}"))?;
    timeout(PATIENCE, endpoint.post(&format!("t={time},v1={signature}"), &body)).await.ok()?.ok()
}

async fn retry(world: Arc<World>, endpoint: Endpoint, event: Event) {
    for seconds in RETRY_AFTER_SECONDS {
        let has_stopped = timeout(Duration::from_secs(seconds), world.stopped()).await.is_ok();
        let is_off = has_stopped || world.stripe.switches().hold_webhooks;
        if is_off || is_taken(deliver(&world, &endpoint, &event).await) {
            return;
        }
    }
    tracing::warn!(event = event.id, kind = event.kind, "the site did not take a Stripe webhook");
}

fn is_taken(status: Option<u16>) -> bool {
    matches!(status, Some(200..300))
}

#[cfg(test)]
mod tests {
    use super::Endpoint;

    #[test]
    fn only_plain_http_on_loopback_is_an_endpoint() {
        for url in ["http://localhost:1/a", "http://127.0.0.1:1", "http://[::1]:1"] {
            assert!(Endpoint::parse(url).is_ok(), "{url}");
        }
        for url in ["https://localhost", "http://localhost.example", "http://192.0.2.1", "/webhooks"] {
            assert!(Endpoint::parse(url).is_err(), "{url}");
        }
    }
}
