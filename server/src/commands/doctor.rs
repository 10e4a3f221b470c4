//! `vestibule doctor`: one line for each check, with the cure for what does not pass.

use anyhow::{Result, ensure};
use clap::Args;
use domain::diagnosis::{Finding, Grade, Setup};

use crate::ConfigFile;
use crate::config::Config;

#[derive(Args)]
pub struct Options {
    /// Explain why this delegation link does not verify, in place of the other checks
    #[arg(long, value_name = "URL")]
    link: Option<String>,
    #[command(flatten)]
    config: ConfigFile,
}

pub async fn run(Options { link, config }: Options) -> Result<()> {
    let findings = match (Config::load(config.path.as_deref()), link) {
        (Err(error), _) => mistakes(&error.to_string()),
        (Ok(config), Some(link)) => Setup::new(config.settings)?.explain_link(&link).await,
        (Ok(config), None) => Setup::new(config.settings)?.doctor().await,
    };
    for Finding { grade, subject, fact, cure } in &findings {
        match grade {
            Grade::Pass => println!("pass  {subject}: {fact}"),
            Grade::Warn => println!("warn  {subject}: {fact}. Cure: {cure}."),
            Grade::Fail => println!("fail  {subject}: {fact}. Cure: {cure}."),
        }
    }
    let failed = findings.iter().filter(|finding| finding.grade == Grade::Fail).count();
    ensure!(failed == 0, "{failed} of {} checks did not pass", findings.len());
    Ok(())
}

/// One finding for each line below the report's heading, if it has such lines.
fn mistakes(report: &str) -> Vec<Finding> {
    let cure = "correct it; docs/configuration.md lists every key";
    let lines = report.split_once('\n').map_or(report, |(_, mistakes)| mistakes).lines();
    lines.map(|mistake| Finding::new(Grade::Fail, "Configuration", mistake, cure)).collect()
}
