//! `vestibule connect`: sets APIM's delegation settings to ours, after showing what will change.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::Args;
use domain::apim::{ApimError, Delegation};
use domain::diagnosis::{Setup, SiteAnswer};
use domain::error::Fault;
use domain::text_file;

use crate::ConfigFile;
use crate::config::{Config, DEFAULT_FILE, random_key, write_private};

#[derive(Args)]
pub struct Options {
    /// Make the changes without asking
    #[arg(long, short)]
    yes: bool,
    /// Republish the portal without asking. That also publishes edits to it that others have saved
    #[arg(long)]
    publish: bool,
    /// Put a new validation key first in the configuration, and change nothing in APIM yet
    #[arg(long, conflicts_with_all = ["yes", "publish"])]
    new_key: bool,
    #[command(flatten)]
    config: ConfigFile,
}

pub async fn run(options: Options) -> Result<()> {
    let path = options.config.path.as_deref();
    let setup = Setup::new(Config::load(path)?.settings)?;
    if options.new_key {
        return add_key(path.unwrap_or(Path::new(DEFAULT_FILE)));
    }
    let (service, current) = setup.current().await.map_err(explain)?;
    let changes = changes(&current, &setup.wanted());
    if changes.is_empty() {
        println!("{} already delegates to this site; there is nothing to change.", service.name);
    } else {
        println!("This will change in {}:\n{}", service.name, changes.join("\n"));
        match setup.ask_site().await {
            SiteAnswer::Accepts => {}
            SiteAnswer::RefusesKey => bail!(
                "the running site does not accept the first of apim.validation_keys yet; restart every replica with this configuration first. Nothing was changed"
            ),
            SiteAnswer::Silent(cause) => println!(
                "The site is not serving yet ({cause}). Until it is, the portal's links will lead nowhere."
            ),
        }
        ensure!(
            options.yes || super::confirm("Make these changes?"),
            "nothing was changed; answer yes, or pass --yes"
        );
        setup.connect(&service).await.map_err(explain)?;
        println!("Changed.");
    }
    if options.publish
        || (!changes.is_empty()
            && !options.yes
            && super::confirm("Republish the portal now? That also publishes saved edits to its pages."))
    {
        println!("Publishing the portal…");
        println!(
            "{}",
            if setup.publish().await.map_err(explain)? {
                "Published."
            } else {
                "Azure is still publishing it."
            }
        );
    } else if !changes.is_empty() {
        println!("The portal follows once it is republished: run `vestibule connect --publish`.");
    }
    Ok(())
}

/// The identity that serves is meant to lack these rights, so the usual advice to grant it more would be wrong.
fn explain(fault: Fault) -> anyhow::Error {
    match fault {
        Fault::Apim(ApimError::Rejected { status: 403, .. }) => anyhow!(
            "{fault}. The role that serves may not touch the portal's settings: run connect as somebody who may, such as with VESTIBULE_APIM__CREDENTIAL=azure-cli"
        ),
        fault => fault.into(),
    }
}

/// Keys are never printed.
fn changes(current: &Delegation, wanted: &Delegation) -> Vec<String> {
    let switch = |on: bool| if on { "on" } else { "off" };
    let key = match current.key.as_deref() {
        None => "cannot be read",
        Some("") => "none",
        key if key == wanted.key.as_deref() => "ours",
        _ => "another key",
    };
    [
        ("delegation URL", if current.url.is_empty() { "none" } else { &current.url }, wanted.url.as_str()),
        ("validation key", key, "ours"),
        ("delegate sign-in and sign-up", switch(current.sign_in), switch(wanted.sign_in)),
        ("delegate subscriptions", switch(current.subscriptions), switch(wanted.subscriptions)),
    ]
    .into_iter()
    .filter(|(_, from, to)| from != to)
    .map(|(what, from, to)| format!("  {what}: {from} -> {to}"))
    .collect()
}

/// Edits the text, so that the operator's comments and layout stay.
fn add_key(path: &Path) -> Result<()> {
    let text = text_file::read(path).unwrap_or_default();
    let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
    let is_list = |line: &&mut String| {
        line.split_once('=').is_some_and(|(key, value)| {
            key.trim().trim_start_matches("apim.") == "validation_keys" && value.trim().starts_with('[')
        })
    };
    let is_overridden = ["VESTIBULE_APIM__VALIDATION_KEYS", "VESTIBULE_APIM__VALIDATION_KEYS_FILE"]
        .iter()
        .any(|variable| std::env::var_os(variable).is_some());
    let line = lines.iter_mut().find(is_list).filter(|_| !is_overridden);
    let line = line.context("validation_keys is not a list in the file; put the output of `openssl rand -base64 64 | tr -d '\\n'` first where you keep them")?;
    *line = line.replacen('[', &format!("[\"{}\", ", random_key(64)), 1);
    let changed = lines.concat();
    write_private(path, &changed)?;
    println!("A new key is first in {}, and the old one is still accepted.", path.display());
    println!("Restart every replica with it, then run `vestibule connect`. Remove the old key a day later.");
    Ok(())
}
