//! `vestibule connect`: sets APIM's delegation settings to ours, after showing what will change.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use domain::apim::Delegation;
use domain::diagnosis::{Setup, SiteAnswer};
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
    let (service, current) = setup.current().await?;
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
        setup.connect(&service).await?;
        println!("Changed.");
    }
    if options.publish
        || (!changes.is_empty()
            && !options.yes
            && super::confirm("Republish the portal now? That also publishes saved edits to its pages."))
    {
        println!("Publishing the portal…");
        println!("{}", if setup.publish().await? { "Published." } else { "Azure is still publishing it." });
    } else if !changes.is_empty() {
        println!("The portal follows once it is republished: run `vestibule connect --publish`.");
    }
    Ok(())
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

fn add_key(path: &Path) -> Result<()> {
    let text = text_file::read(path).unwrap_or_default();
    let is_list = |line: &&str| {
        line.split_once('=')
            .is_some_and(|(key, value)| key.trim() == "validation_keys" && value.trim().starts_with('['))
    };
    let line =
        text.lines().find(is_list).filter(|_| std::env::var_os("VESTIBULE_APIM__VALIDATION_KEYS").is_none());
    let line = line.context("validation_keys is not a list in the file; put the output of `openssl rand -base64 64` first where you keep them")?;
    let changed = text.replacen(line, &line.replacen('[', &format!("[\"{}\", ", random_key(64)), 1), 1);
    write_private(path, &changed)?;
    println!("A new key is first in {}, and the old one is still accepted.", path.display());
    println!("Restart every replica with it, then run `vestibule connect`. Remove the old key a day later.");
    Ok(())
}
