//! Two replicas behind a balancer that takes them in turns, and answers 502 for one that dies under a request.

use std::net::SocketAddr;
use std::sync::{Arc, Mutex};

use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};

use crate::harness::*;
use crate::operator::machine::Server;

/// The replicas that are up, the next one first.
type Targets = Arc<Mutex<Vec<SocketAddr>>>;

pub struct Fleet {
    pub address: SocketAddr,
    targets: Targets,
    servers: Vec<Server>,
    /// What the dead ones logged.
    log: String,
}

impl Fleet {
    pub async fn start(app: &App) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (address, targets) = (listener.local_addr().unwrap(), Targets::default());
        let client = reqwest::Client::builder().tls_certs_only([]).no_proxy();
        let client = client.redirect(reqwest::redirect::Policy::none()).build().unwrap();
        let balancer = axum::Router::new().fallback(forward).with_state((client, targets.clone()));
        tokio::spawn(axum::serve(listener, balancer).into_future());
        let mut fleet = Self { address, targets, servers: Vec::new(), log: String::new() };
        fleet.add(app).await;
        fleet.add(app).await;
        fleet
    }

    async fn add(&mut self, app: &App) {
        let mut server = Server::launch(app, app.command(&["serve"]));
        let address = server.address().await;
        self.targets.lock().unwrap().push(address);
        self.servers.push(server);
    }

    async fn kill_oldest(&mut self) {
        let mut server = self.servers.remove(0);
        let address = server.address().await;
        self.targets.lock().unwrap().retain(|target| *target != address);
        server.process.kill().await.unwrap();
        self.log.extend(
            server.log().split_inclusive('\n').filter(|line| !line.contains("\"message\":\"request\"")),
        );
    }

    /// Sends one replica SIGKILL, and starts another.
    pub async fn replace_one(&mut self, app: &App) {
        self.kill_oldest().await;
        self.add(app).await;
    }

    /// Leaves all but the routine lines of the logs where `App::finish` searches for panics and secrets.
    pub async fn stop(mut self, app: &App) {
        while !self.servers.is_empty() {
            self.kill_oldest().await;
        }
        app.write("log", self.log);
    }
}

async fn forward(
    State((client, targets)): State<(reqwest::Client, Targets)>,
    head: Parts,
    body: Bytes,
) -> Response {
    let target = {
        let mut targets = targets.lock().unwrap();
        targets.rotate_left(1);
        targets[0]
    };
    let request = client.request(head.method, format!("http://{target}{}", head.uri)).headers(head.headers);
    let exchange = async {
        let reply = request.body(body).send().await?;
        reqwest::Result::Ok((reply.status(), reply.headers().clone(), Body::from(reply.bytes().await?)))
    };
    exchange.await.map_err(|_| StatusCode::BAD_GATEWAY).into_response()
}
