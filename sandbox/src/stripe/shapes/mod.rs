//! Objects as the API writes them, with every field that the official package's types require.

mod checkout;
mod invoice;
mod subscription;

use serde_json::{Value, json};

pub use self::{
    checkout::{customer, portal_session, session},
    invoice::invoice,
    subscription::subscription,
};

pub fn list(url: &str, data: Vec<Value>, has_more: bool) -> Value {
    json!({ "object": "list", "data": data, "has_more": has_more, "url": url })
}

/// Adds the fields of features that the sandbox lacks, which Stripe writes as null.
fn with_nulls(mut object: Value, names: &str) -> Value {
    for name in names.split_whitespace() {
        object[name] = Value::Null;
    }
    object
}

/// A steady id for an object that exists only as a part of another.
fn part_id(prefix: &str, owner: &str) -> String {
    format!("{prefix}_{}", owner.rsplit('_').next().unwrap_or(owner))
}
