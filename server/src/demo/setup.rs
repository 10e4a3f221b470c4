//! The demo's configuration and its sample data.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use domain::error::Error;
use domain::{Services, flow, sample, text_file};
use sandbox::Sandbox;
use toml::{Table, Value, toml};

use crate::config::{random_key, write_private};

const OWNER: &str = "owner@example.com";
const FLOWS: [(&str, &str); 6] = [
    ("premium", include_str!("../../demo/premium.toml")),
    ("trial", include_str!("../../demo/trial.toml")),
    ("insights", include_str!("../../demo/insights.toml")),
    ("pro", include_str!("../../demo/flow-example.toml")),
    ("marketplace", include_str!("../../demo/marketplace.toml")),
    ("enterprise", include_str!("../../demo/enterprise.toml")),
];
/// As the sample flow has it, for the default port.
const EXTERNAL_PAGE: &str = "http://localhost:8700/_sandbox/external";

/// A secret that is made once and then read back.
pub fn remembered(path: &Path, make: impl FnOnce() -> String) -> Result<String> {
    if !path.exists() {
        write_private(path, &make())?;
    }
    Ok(fs::read_to_string(path)?)
}

pub fn write_config(
    folder: &Path,
    port: u16,
    database_url: &str,
    sandbox: &Sandbox,
    extra: Option<&Path>,
) -> Result<PathBuf> {
    let mut config = toml! {
        listen = (format!("127.0.0.1:{port}"))
        public_url = (format!("http://127.0.0.1:{port}"))
        database_url = database_url
        secret_key = (remembered(&folder.join("secret-key"), || random_key(32))?)
        signing_secret = (sandbox.signing_secret())
        owners = [OWNER]

        [apim]
        resource_id = (sandbox.resource_id())
        portal_url = (sandbox.portal_url())
        validation_keys = [(sandbox.validation_key())]
        credential = "managed-identity"
        management_url = (sandbox.management_url())
        poll_seconds = 2

        [mail]
        smtp_url = (sandbox.smtp_url())
        from = "Contoso <no-reply@example.com>"

        [stripe]
        api_url = (sandbox.stripe_url())
        secret_key = (sandbox.stripe_secret_key())
        webhook_secrets = [(sandbox.stripe_webhook_secret())]
        reconcile_seconds = 30

        [brand]
        support_url = "mailto:support@example.com"

        [limits]
        mails_per_client = 10000

        [log]
        format = "text"
    };
    if let Some(path) = extra {
        let text = text_file::read(path).map_err(|error| anyhow!("{}: {error}", path.display()))?;
        let mut extra: Table = text.parse().map_err(|error| anyhow!("{}: {error}", path.display()))?;
        anchor_paths(&mut extra, std::path::absolute(path)?.parent().unwrap_or(folder));
        overlay(&mut config, extra);
    }
    let path = folder.join("vestibule.toml");
    write_private(&path, &format!("# Written anew at each start of the demo.\n\n{config}"))?;
    Ok(path)
}

fn overlay(base: &mut Table, extra: Table) {
    for (key, value) in extra {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(section)), Value::Table(more)) => overlay(section, more),
            (_, value) => drop(base.insert(key, value)),
        }
    }
}

/// The settings move to another folder, so their relative paths are made absolute.
fn anchor_paths(table: &mut Table, folder: &Path) {
    for (key, value) in table {
        let is_path = key.ends_with("_file")
            || ["logo", "favicon", "stylesheet", "wording_dir"].contains(&key.as_str());
        match value {
            Value::String(path) if is_path && !path.contains("://") => {
                *path = folder.join(&*path).display().to_string()
            }
            Value::Table(section) => anchor_paths(section, folder),
            Value::Array(items) => {
                items.iter_mut().filter_map(Value::as_table_mut).for_each(|item| anchor_paths(item, folder))
            }
            _ => {}
        }
    }
}

/// Adds what is missing, and leaves what the person has changed. Returns what to tell them.
pub async fn seed(services: &Services, folder: &Path, sandbox: &Sandbox) -> Result<String> {
    for (product, source) in FLOWS {
        let stored = flow::export(services, product).await?.map(|version| version.source);
        let moved = |stored: &String| {
            stored.contains("/_sandbox/external") && !stored.contains(&sandbox.external_step_url())
        };
        if stored.as_ref().is_none_or(moved) {
            flow::import(services, &source.replace(EXTERNAL_PAGE, &sandbox.external_step_url()))
                .await
                .map_err(|error| match error {
                    Error::Refused(mistakes) => {
                        anyhow!("the sample flow for {product} has mistakes:\n{mistakes}")
                    }
                    Error::Fault(fault) => fault.into(),
                })?;
        }
    }
    let password = remembered(&folder.join("owner-password"), || hex::encode(rand::random::<[u8; 10]>()))?;
    let keys = sample::seed(services, OWNER, &password).await?;
    Ok(format!(
        "To open the owners' console, sign in there and go to the site's /console:\n\n    \
         E-mail:         {OWNER}\n    Password:       {password}\n    Recovery code:  {}\n    TOTP secret:    {}\n\n\
         At the second step, enter the recovery code (it works once for each start), or a code from an app.\n",
        keys.recovery_codes.first().map_or("", String::as_str),
        keys.totp_secret,
    ))
}
