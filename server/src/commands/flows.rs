//! `vestibule flows`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use base64::Engine;
use clap::{Args, Subcommand};
use domain::document::Mistakes;
use domain::error::Error;
use domain::flow::{self, Flow, Imported, Needs};
use domain::text_file;

use crate::ConfigFile;
use crate::config::Config;

#[derive(Args)]
pub struct Options {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    config: ConfigFile,
}

#[derive(Subcommand)]
enum Command {
    /// Report every mistake in a flow file. Needs no database
    Check { file: PathBuf },
    /// Make a flow file its product's newest version
    Import { file: PathBuf },
    /// Print a product's newest flow, as it was written
    Export { product: String },
    /// Print the secret that an external step's page needs
    Secret,
}

pub async fn run(Options { command, config }: Options) -> Result<()> {
    match command {
        Command::Check { file } => {
            // Without a configuration, only the file itself can be judged.
            let needs = match config.path {
                Some(path) => Needs::of(&Config::load(Some(&path))?.settings),
                None => Config::load(None)
                    .map_or(Needs { has_stripe: true }, |config| Needs::of(&config.settings)),
            };
            let flow = Flow::parse(&read(&file)?, needs).map_err(|mistakes| refusal(&file, &mistakes, ""))?;
            println!(
                "The flow for \"{}\" is valid. Plans: {}. Steps: {}.",
                flow.product,
                flow.plans.len(),
                flow.steps.len()
            );
        }
        Command::Import { file } => {
            let source = read(&file)?;
            match flow::import(&super::start_services(&config).await?, &source).await {
                Ok(Imported { product, number, is_new: true }) => {
                    println!("Imported version {number} of the flow for \"{product}\".")
                }
                Ok(Imported { product, number, .. }) => {
                    println!("The flow for \"{product}\" is unchanged, at version {number}.")
                }
                Err(Error::Refused(mistakes)) => {
                    return Err(refusal(&file, &mistakes, ", and nothing was imported"));
                }
                Err(Error::Fault(fault)) => return Err(fault.into()),
            }
        }
        Command::Export { product } => {
            let version = flow::export(&super::start_services(&config).await?, &product).await?;
            std::io::stdout().write_all(
                version.with_context(|| format!("the product \"{product}\" has no flow"))?.source.as_bytes(),
            )?;
        }
        Command::Secret => {
            let secret = Config::load(config.path.as_deref())?.settings.signing_secret;
            println!("whsec_{}", base64::engine::general_purpose::STANDARD.encode(secret));
        }
    }
    Ok(())
}

fn read(file: &Path) -> Result<String> {
    text_file::read(file).map_err(|error| anyhow!("{}: {error}", file.display()))
}

fn refusal(file: &Path, mistakes: &Mistakes, consequence: &str) -> anyhow::Error {
    anyhow!("{} has {}{consequence}:\n{mistakes}", file.display(), mistakes.count())
}
