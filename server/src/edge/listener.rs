//! Accepts connections. One that sends no complete request for half a minute is closed.

use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use axum::http::Request;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use tokio::net::TcpListener;
use tokio::sync::watch;

const HEADER_TIME: Duration = Duration::from_secs(30);
const MAX_HEAD_BYTES: usize = 128 * 1024;

/// The other end of the connection, which may be a proxy.
#[derive(Clone, Copy)]
pub struct Peer(pub SocketAddr);

/// Shells and systemd allow 1,024 open files at first, which a flood would use up before anybody is turned away.
fn allow_more_connections() {
    let raise = |(_, most)| setrlimit(Resource::RLIMIT_NOFILE, most, most);
    if let Err(error) = getrlimit(Resource::RLIMIT_NOFILE).and_then(raise) {
        tracing::warn!(%error, "cannot raise the limit on open files");
    }
}

/// Serves until `stop` changes, then waits for the requests that are running.
pub async fn serve(listener: TcpListener, router: Router, mut stop: watch::Receiver<()>) {
    allow_more_connections();
    let open = GracefulShutdown::new();
    // Supplying the state now builds each route once, and not for every request.
    let site = TowerToHyperService::new(router.with_state::<()>(()));
    loop {
        let (stream, peer) = tokio::select! {
            _ = stop.changed() => break,
            accepted = listener.accept() => match accepted {
                Ok(accepted) => accepted,
                Err(error) => {
                    tracing::error!(%error, "cannot accept a connection");
                    tokio::time::sleep(Duration::from_millis(100)).await;
                    continue;
                }
            },
        };
        let _ = stream.set_nodelay(true);
        let site = site.clone();
        let service = service_fn(move |mut request: Request<_>| {
            request.extensions_mut().insert(Peer(peer));
            site.call(request)
        });
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(HEADER_TIME).max_buf_size(MAX_HEAD_BYTES);
        tokio::spawn(open.watch(http.serve_connection(TokioIo::new(stream), service)));
    }
    drop(listener);
    open.shutdown().await;
}
