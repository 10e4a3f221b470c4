//! Card payments, and keeping access in step with them.
//!
//! Nothing that a browser or an event says is believed. Each only prompts a job, which reads the payment afresh from
//! Stripe and brings APIM to what that implies, so the order and number of prompts make no difference.

mod access;
mod checkout;
mod events;
mod sync;

pub use checkout::{customer_portal, pay, refresh};
pub(crate) use events::reconcile;
pub use events::{EventRefusal, receive_event};
