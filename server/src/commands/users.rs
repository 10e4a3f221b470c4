//! `vestibule users`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use clap::{Args, Subcommand};
use domain::Services;
use domain::error::Error;
use domain::user_import::{self, Report, Summary};

use crate::ConfigFile;

#[derive(Args)]
pub struct Options {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    config: ConfigFile,
}

#[derive(Subcommand)]
enum Command {
    /// Create accounts from CSV: e-mail, first name, last name, and optionally password hash and APIM user id
    Import {
        file: PathBuf,
        /// Report what would happen, and change nothing
        #[arg(long)]
        dry_run: bool,
    },
}

pub async fn run(Options { command, config }: Options) -> Result<()> {
    let services = super::connect(&config).await?;
    match command {
        Command::Import { file, dry_run } => import(&services, &file, dry_run).await,
    }
}

async fn import(services: &Services, file: &Path, dry_run: bool) -> Result<()> {
    let mut last_progress: Option<Instant> = None;
    let report = |report: Report<'_>| match report {
        Report::Note(note) => eprintln!("{note}"),
        Report::BadRow { line, cause } => eprintln!("line {line}: {cause}"),
        Report::Progress { rows }
            if last_progress.is_none_or(|at| at.elapsed() > Duration::from_millis(500)) =>
        {
            last_progress = Some(Instant::now());
            eprintln!("{rows} rows read…");
        }
        Report::Progress { .. } => {}
    };
    let Summary { imported, existing, bad } =
        user_import::import(services, file, dry_run, report).await.map_err(|error| match error {
            Error::Refused(error) => anyhow!("{}: {error}", file.display()),
            Error::Fault(fault) => fault.into(),
        })?;
    let verb = if dry_run { "Dry run: would import" } else { "Imported" };
    println!("{verb} {imported}; already here {existing}; bad rows {bad}.");
    ensure!(bad == 0, "the bad rows were left out; correct them and import the file again");
    Ok(())
}
