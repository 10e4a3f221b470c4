//! A request as pages and server functions see it, and what they answer with.

mod cookies;
mod halt;
mod onward;
mod posted;
mod visit;

pub(crate) use cookies::{Cookie, Flash};
pub use halt::{Halt, Problem};
pub(crate) use halt::{Reply, redirect};
pub(crate) use onward::{Onward, address, is_local};
pub(crate) use posted::{PlainForm, Posted, TOKEN_FIELD};
pub use visit::{Arrived, Site, Visit};
