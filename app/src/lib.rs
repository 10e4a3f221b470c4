//! Vestibule's pages, islands and server functions. There is no SQL and no outgoing HTTP here.
//!
//! Only `islands` is compiled to WebAssembly. Every page works without them, as plain HTML forms.

// A release keeps the types of its views, and those nest deeply.
#![recursion_limit = "256"]

mod islands;
#[cfg(feature = "ssr")]
mod site;

#[cfg(feature = "ssr")]
pub use site::{Arrived, Halt, Problem, Site, Visit, routes, server_functions, with_visit};
