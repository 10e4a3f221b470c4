//! The site under what it cannot prevent: outages, crashes, floods, and input that is too large or means harm.

mod cluster;
mod developer;
mod fleet;
mod hostile_text;
mod limits;
mod overload;
mod storm;
