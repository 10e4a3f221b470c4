//! The signed links that APIM's portal sends browsers here with, and the way back.
//!
//! A signature says that the portal made the link. It covers neither the operation nor a time, and it never
//! says who is holding the link: that takes a session of our own.

mod link;
mod portal_path;

pub use link::{Link, LinkError, Operation};
pub use portal_path::PortalPath;
