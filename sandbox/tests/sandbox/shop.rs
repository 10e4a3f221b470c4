//! A merchant's view of the sandbox's Stripe, with a site that takes its webhooks.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use axum::{Router, http::StatusCode, routing::post};
use sandbox::Options;
use serde_json::{Value, json};
use tokio::{net::TcpListener, sync::mpsc};

use crate::client::{Azure, Reply, options, send};

const ORDER: &str = "mode=subscription&customer_email=ada@example.com&success_url=http://localhost/done\
    &line_items[0][quantity]=1&line_items[0][price_data][currency]=eur\
    &line_items[0][price_data][unit_amount]=1900&line_items[0][price_data][recurring][interval]=week\
    &line_items[0][price_data][product_data][name]=Pro";

pub struct Shop {
    pub azure: Azure,
    pub received: mpsc::UnboundedReceiver<Value>,
    /// Makes the site answer its next webhook with 503.
    pub stumble: Arc<AtomicBool>,
}

impl Shop {
    pub async fn open() -> Self {
        Self::with(options(0, None)).await
    }

    pub async fn with(options: Options) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let site_url = format!("http://{}", listener.local_addr().unwrap()).parse().unwrap();
        let (sender, received) = mpsc::unbounded_channel();
        let stumble = Arc::new(AtomicBool::new(false));
        let is_down = stumble.clone();
        let take = post(async move |body: String| {
            if is_down.swap(false, Ordering::SeqCst) {
                return StatusCode::SERVICE_UNAVAILABLE;
            }
            sender.send(serde_json::from_str(&body).unwrap()).map_or(StatusCode::GONE, |()| StatusCode::OK)
        });
        tokio::spawn(axum::serve(listener, Router::new().route("/webhooks/stripe", take)).into_future());
        Self { azure: Azure::with(Options { site_url, ..options }).await, received, stumble }
    }

    pub async fn api(&self, method: &str, path: &str, form: &str) -> Reply {
        let bearer = format!("Bearer {}", self.azure.sandbox.stripe_secret_key());
        let headers = [("authorization", &*bearer), ("content-type", "application/x-www-form-urlencoded")];
        send(method, &format!("{}/v1/{path}", self.azure.sandbox.stripe_url()), &headers, form).await
    }

    pub async fn get(&self, collection: &str, id: &Value) -> Value {
        self.api("GET", &format!("{collection}/{}", text(id)), "").await.json()
    }

    pub async fn control(&self, path: &str, body: Value) -> Reply {
        self.azure.portal("POST", &format!("/_sandbox/api/stripe/{path}"), &[], &body.to_string()).await
    }

    pub async fn switch(&self, switches: Value) -> u16 {
        self.azure.portal("PUT", "/_sandbox/api/stripe/switches", &[], &switches.to_string()).await.status
    }

    pub async fn everything(&self) -> Value {
        self.azure.get("/_sandbox/api/stripe").await.json()
    }

    pub async fn event_types(&self) -> Vec<String> {
        self.everything().await["events"].as_array().unwrap().iter().map(|it| text(&it["type"])).collect()
    }

    pub async fn checkout(&self, more: &str) -> Value {
        self.api("POST", "checkout/sessions", &format!("{ORDER}&{more}")).await.json()
    }

    /// Gives the completed session.
    pub async fn buy(&self, more: &str, delayed: bool) -> Value {
        let id = text(&self.checkout(more).await["id"]);
        self.control(&format!("sessions/{id}/pay"), json!({ "delayed": delayed })).await.json()
    }

    pub async fn act(&self, session: &Value, action: &str) -> Reply {
        self.control(&format!("subscriptions/{}/{action}", text(&session["subscription"])), json!({})).await
    }
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap().to_owned()
}
