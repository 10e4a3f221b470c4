//! Events. Each holds its object as it was at the time, so a late delivery tells of an old state.

use serde_json::{Value, json};

use super::{
    API_VERSION,
    account::{Account, Event, Subject, new_id, now},
    shapes,
};

const CAPACITY: usize = 2_000;

impl Event {
    pub fn render(&self, origin: &str) -> Value {
        let object = match &self.subject {
            Subject::Session(session) => shapes::session(session, origin),
            Subject::Subscription(subscription) => shapes::subscription(subscription),
            Subject::Invoice(invoice) => shapes::invoice(invoice),
        };
        json!({
            "id": self.id,
            "object": "event",
            "api_version": API_VERSION,
            "created": self.created,
            "data": { "object": object },
            "livemode": false,
            "pending_webhooks": 1,
            "request": { "id": null, "idempotency_key": null },
            "type": self.kind,
        })
    }
}

impl Account {
    pub fn record(&mut self, kind: &str, subject: Subject) {
        let event = Event { id: new_id("evt"), kind: kind.to_owned(), created: now(), subject };
        if self.events.len() == CAPACITY {
            self.events.pop_front();
        }
        self.unsent.push(event.clone());
        self.events.push_back(event);
    }
}
