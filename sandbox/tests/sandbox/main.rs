//! The sandbox's own rules, tested over its sockets. Microsoft's SDK covers ARM in end2end/contract.
#![cfg(test)]

mod client;
mod external;
mod faults;
mod lifetime;
mod portal;
mod smtp;
