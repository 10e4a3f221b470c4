//! Logs go to standard error, one line for each event.
//!
//! Only our own crates may log below a warning: what libraries write there can hold URLs and headers.

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

#[derive(Clone, Copy)]
pub struct Logging {
    pub json: bool,
    pub level: Level,
}

pub fn start(Logging { json, level }: Logging) {
    let ours = ["vestibule", "app", "domain"].map(|name| (name, level));
    let logs = tracing_subscriber::registry()
        .with(Targets::new().with_default(level.min(Level::WARN)).with_targets(ours));
    let format = tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_target(false);
    if json {
        logs.with(format.json().flatten_event(true).with_span_list(false)).init();
    } else {
        logs.with(format).init();
    }
}
