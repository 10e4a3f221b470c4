//! Vestibule's pages, islands and server functions. There is no SQL and no outgoing HTTP here.
//!
//! Only `islands` is compiled to WebAssembly. Every page works without them, as plain HTML forms.

mod islands;
#[cfg(feature = "ssr")]
mod site;

#[cfg(feature = "ssr")]
pub use site::{Arrived, Halt, Problem, Site, Visit, routes, server_functions, with_visit};
