//! The state of the Stripe account. Lists are oldest first, and times are Unix seconds.

use std::collections::{BTreeMap, VecDeque};

use chrono::Utc;
use serde::{Deserialize, Serialize};

use super::problem::Problem;
use crate::crypto;

pub const DAY: i64 = 86_400;

pub type Metadata = BTreeMap<String, String>;

pub fn now() -> i64 {
    Utc::now().timestamp()
}

pub fn new_id(prefix: &str) -> String {
    format!("{prefix}_{}", crypto::random_hex::<12>())
}

#[derive(Serialize, Deserialize)]
pub struct Account {
    /// Asked for again at the next start, because the site stores links to pay.
    pub port: u16,
    pub secret_key: String,
    pub webhook_secret: String,
    pub customers: Vec<Customer>,
    pub sessions: Vec<Session>,
    pub subscriptions: Vec<Subscription>,
    pub invoices: Vec<Invoice>,
    pub portal_sessions: Vec<PortalSession>,
    pub events: VecDeque<Event>,
    pub replays: VecDeque<Replay>,
    /// The events of the change in progress.
    #[serde(skip)]
    pub unsent: Vec<Event>,
}

impl Default for Account {
    fn default() -> Self {
        Self {
            port: 0,
            secret_key: new_id("sk_test"),
            webhook_secret: new_id("whsec"),
            customers: Vec::new(),
            sessions: Vec::new(),
            subscriptions: Vec::new(),
            invoices: Vec::new(),
            portal_sessions: Vec::new(),
            events: VecDeque::new(),
            replays: VecDeque::new(),
            unsent: Vec::new(),
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Customer {
    pub id: String,
    pub created: i64,
    pub email: Option<String>,
    pub name: Option<String>,
    pub metadata: Metadata,
    pub preferred_locales: Vec<String>,
}

/// The one line item of a session, and what its subscription is to carry.
#[derive(Clone, Serialize, Deserialize)]
pub struct Plan {
    pub product_name: String,
    pub currency: String,
    pub unit_amount: i64,
    pub quantity: i64,
    pub interval: String,
    pub interval_count: i64,
    pub trial_days: Option<i64>,
    pub description: Option<String>,
    pub metadata: Metadata,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Session {
    pub id: String,
    pub created: i64,
    pub expires_at: i64,
    pub status: String,
    pub payment_status: String,
    pub plan: Plan,
    pub customer: Option<String>,
    pub customer_email: Option<String>,
    /// The address of whoever is paying, however it came to be known.
    pub payer_email: Option<String>,
    pub client_reference_id: Option<String>,
    pub metadata: Metadata,
    pub success_url: String,
    pub cancel_url: Option<String>,
    pub locale: Option<String>,
    pub payment_method_collection: String,
    pub subscription: Option<String>,
    pub invoice: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Subscription {
    pub id: String,
    pub created: i64,
    pub customer: String,
    pub status: String,
    pub plan: Plan,
    pub period: (i64, i64),
    pub trial_end: Option<i64>,
    pub cancel_at_period_end: bool,
    pub cancel_at: Option<i64>,
    pub canceled_at: Option<i64>,
    pub ended_at: Option<i64>,
    pub latest_invoice: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Invoice {
    pub id: String,
    pub created: i64,
    pub number: String,
    pub customer: String,
    pub customer_email: Option<String>,
    pub subscription: String,
    pub plan: Plan,
    pub period: (i64, i64),
    /// The start of the period before, when this is a renewal.
    pub renews: Option<i64>,
    pub amount: i64,
    pub status: String,
    pub attempts: u32,
    pub next_attempt: Option<i64>,
    pub paid_at: Option<i64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PortalSession {
    pub id: String,
    pub created: i64,
    pub customer: String,
    pub return_url: Option<String>,
    pub locale: Option<String>,
}

/// The first answer to an idempotency key.
#[derive(Serialize, Deserialize)]
pub struct Replay {
    pub key: String,
    pub created: i64,
    pub fingerprint: String,
    pub status: u16,
    pub body: String,
}

impl Account {
    pub fn customer(&mut self, id: &str) -> Result<&mut Customer, Problem> {
        self.customers.iter_mut().find(|it| it.id == id).ok_or_else(|| Problem::missing("customer", id))
    }

    pub fn session(&mut self, id: &str) -> Result<&mut Session, Problem> {
        let session = self.sessions.iter_mut().find(|it| it.id == id);
        session.ok_or_else(|| Problem::missing("checkout.session", id))
    }

    pub fn subscription(&mut self, id: &str) -> Result<&mut Subscription, Problem> {
        let subscription = self.subscriptions.iter_mut().find(|it| it.id == id);
        subscription.ok_or_else(|| Problem::missing("subscription", id))
    }

    pub fn invoice(&mut self, id: &str) -> Result<&mut Invoice, Problem> {
        self.invoices.iter_mut().find(|it| it.id == id).ok_or_else(|| Problem::missing("invoice", id))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Event {
    pub id: String,
    pub kind: String,
    pub created: i64,
    pub subject: Subject,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Subject {
    Session(Session),
    Subscription(Subscription),
    Invoice(Invoice),
}
