//! What the Stripe stand-in remembers. It stands apart from `stripe`, which acts on it, so that the store can hold it.

pub mod account;
pub mod problem;
pub mod switches;
