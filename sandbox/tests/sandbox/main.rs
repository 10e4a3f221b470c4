//! The sandbox's own rules, tested over its sockets. The official SDKs cover the APIs in end2end/contract.
#![cfg(test)]

mod billing;
mod client;
mod external;
mod faults;
mod lifetime;
mod portal;
mod settings;
mod shop;
mod smtp;
mod webhooks;
