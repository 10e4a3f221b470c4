//! The owner's own systems: the validation hook and the webhooks.

use std::time::Duration;

use domain::document::{Entry, Table};
use domain::hooks::EVENTS;
use domain::keys::Key;
use domain::settings::{Endpoint, ValidationHook, Webhook};

use super::source::{Files, base64};

pub const SECRET: &str = "\"whsec_\" and then base64 of 24 to 64 random bytes";

pub fn secret_bytes(text: &str) -> Option<Vec<u8>> {
    base64(text.strip_prefix("whsec_").unwrap_or(text)).filter(|bytes| (24..=64).contains(&bytes.len()))
}

fn endpoint(table: &Table<'_>, files: &Files) -> Option<Endpoint> {
    let url = table.required("url", |entry| entry.url());
    let secret = files.required_secret(table, "secret", SECRET, |text| Key::new(&secret_bytes(text)?));
    Some(Endpoint { url: url?, secret: secret? })
}

pub fn validation(root: &Table<'_>, files: &Files) -> Option<ValidationHook> {
    let table = root.get("validation")?.table()?;
    let seconds = table.optional("timeout_seconds", |entry| entry.number(1..=15)).unwrap_or(5);
    let silence_accepts = table
        .optional("on_silence", |entry| entry.one_of(&[("refuse", false), ("accept", true)]))
        .unwrap_or(false);
    Some(ValidationHook {
        endpoint: endpoint(&table, files)?,
        timeout: Duration::from_secs(seconds.into()),
        silence_accepts,
    })
}

pub fn webhooks(root: &Table<'_>, files: &Files) -> Vec<Webhook> {
    let webhook = |entry: Entry<'_>| {
        let table = entry.table()?;
        let events = table
            .optional("events", |entry| entry.list(|event| event.one_of(&EVENTS.map(|name| (name, name)))));
        Some(Webhook { endpoint: endpoint(&table, files)?, events })
    };
    root.optional("webhooks", |entry| entry.list(webhook)).unwrap_or_default()
}
