//! `vestibule demo`: a private Postgres, the sandbox, and an ordinary `vestibule serve` that is pointed at both.

mod postgres;
mod setup;

use std::fs::{self, File};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use clap::Args;
use domain::{Services, sample};
use nix::sys::signal::{Signal, kill};
use nix::unistd::{Pid, geteuid};
use postgres::Postgres;
use sandbox::Sandbox;
use tokio::process::{Child, Command};

use crate::config::{Config, write_private};

#[derive(Args)]
pub struct Options {
    /// The portal's port. The site takes the next one
    #[arg(long, default_value_t = 8700, value_parser = clap::value_parser!(u16).range(1..65535))]
    port: u16,
    /// Where the demo keeps its data [default: ~/.local/share/vestibule-demo; for root, /var/lib/vestibule-demo]
    #[arg(long, value_name = "FOLDER")]
    data_dir: Option<PathBuf>,
    /// Settings to lay over the demo's own, such as a [brand]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

fn default_folder() -> Result<PathBuf> {
    // Postgres will not run as root, and its own user cannot reach root's home.
    if geteuid().is_root() {
        return Ok("/var/lib/vestibule-demo".into());
    }
    let data = std::env::var_os("XDG_DATA_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/share")));
    Ok(data.context("there is no home folder; name a place with --data-dir")?.join("vestibule-demo"))
}

pub async fn run(options: Options) -> Result<()> {
    let signal = crate::commands::stop_signal()?;
    let folder = std::path::absolute(options.data_dir.clone().map_or_else(default_folder, Ok)?)?;
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let lock = File::create(folder.join("lock"))?;
    lock.try_lock().ok().with_context(|| {
        format!("another demo is using {}; stop it, or give --data-dir and --port", folder.display())
    })?;
    for port in [options.port, options.port + 1] {
        TcpListener::bind(("127.0.0.1", port))
            .with_context(|| format!("port {port} is taken; choose another with --port"))?;
    }

    let mut children = Vec::new();
    let outcome = tokio::select! {
        outcome = start_and_watch(&options, &folder, &mut children) => outcome,
        () = signal => Ok(()),
    };
    while let Some(child) = children.pop() {
        stop(child).await;
    }
    outcome
}

async fn start_and_watch(options: &Options, folder: &Path, children: &mut Vec<Child>) -> Result<()> {
    let postgres = Postgres::prepare(folder).await?;
    let database_url = postgres.start(children).await?;
    let site_port = options.port + 1;
    let sandbox = Sandbox::start(sandbox::Options {
        portal_port: options.port,
        site_url: format!("http://127.0.0.1:{site_port}").parse()?,
        state_file: Some(folder.join("sandbox.json")),
    })
    .await?;
    let config = setup::write_config(folder, site_port, &database_url, &sandbox, options.config.as_deref())?;
    let services =
        Services::start(Config::parse(&fs::read_to_string(&config)?, &config, &[])?.settings).await?;
    let welcome = setup::seed(&services, folder, &sandbox).await?;

    let identity =
        [("IDENTITY_ENDPOINT", sandbox.identity_endpoint()), ("IDENTITY_HEADER", sandbox.identity_header())];
    // For other commands, which without these would look for Azure's own identity service.
    let exports: String = identity.iter().map(|(name, value)| format!("export {name}='{value}'\n")).collect();
    write_private(&folder.join("identity.sh"), &exports)?;

    let log = folder.join("site.log");
    let mut site = Command::new(std::env::current_exe()?);
    site.arg("serve").arg("--config").arg(&config).stdin(Stdio::null()).stderr(File::create(&log)?);
    site.envs(identity);
    // Variables that are meant for a real installation would point the demo at it.
    for (name, _) in std::env::vars_os().filter(|(name, _)| {
        ["VESTIBULE_", "AZURE_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix))
    }) {
        site.env_remove(name);
    }
    let site = children.push_mut(site.env("NO_PROXY", "127.0.0.1,localhost").kill_on_drop(true).spawn()?);
    let is_ready = async || {
        tokio::net::TcpStream::connect(("127.0.0.1", site_port)).await.is_ok()
            && sample::is_in_place(&services).await.unwrap_or(false)
    };
    wait_until(site, &log, is_ready).await?;
    drop(services);

    println!("\nThe demo is ready. Open the developer portal:\n\n    {}\n", sandbox.portal_url());
    println!(
        "Mail lands in the portal's inbox. {welcome}\nData and logs are in {}. Ctrl-C stops everything.",
        folder.display()
    );
    if site.wait().await?.success() { Ok(()) } else { bail!("the site has stopped; see {}", log.display()) }
}

/// Waits for a child to be ready, and shows its log if it ends instead.
async fn wait_until(child: &mut Child, log: &Path, is_ready: impl AsyncFn() -> bool) -> Result<()> {
    for _ in 0..1200 {
        if child.try_wait()?.is_some() {
            break;
        }
        if is_ready().await {
            return Ok(());
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    bail!(
        "a part of the demo did not start. {} says:\n{}",
        log.display(),
        fs::read_to_string(log).unwrap_or_default().trim()
    )
}

/// An interrupt has the site drain, and Postgres shut down cleanly.
async fn stop(mut child: Child) {
    if let Some(id) = child.id() {
        let _ = kill(Pid::from_raw(id as i32), Signal::SIGINT);
    }
    if tokio::time::timeout(Duration::from_secs(8), child.wait()).await.is_err() {
        let _ = child.kill().await;
    }
}
