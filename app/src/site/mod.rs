//! Everything that runs on the server only. `web` knows requests, `ui` draws, and `pages` joins them to the domain.

mod layer;
mod pages;
mod routes;
mod ui;
mod web;

pub use layer::with_visit;
pub use routes::{routes, server_functions};
pub use web::{Arrived, Halt, Problem, Site, Visit};
