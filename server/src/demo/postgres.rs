//! The demo's own Postgres: a cluster in its data folder, on a free loopback port, behind a random password.

use std::fs::{self, File};
use std::net::TcpListener;
use std::os::unix::fs::chown;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use nix::unistd::{User, geteuid};
use tokio::process::{Child, Command};

use super::setup::remembered;

pub struct Postgres {
    programs: PathBuf,
    cluster: PathBuf,
    log: PathBuf,
    password: String,
    /// Who runs it in place of root.
    user: Option<User>,
}

/// Debian and Red Hat keep the server's programs out of PATH. `version` is that of an existing cluster.
fn find_programs(version: Option<&str>) -> Option<PathBuf> {
    let versions: Vec<String> =
        version.map(str::to_owned).into_iter().chain((13..40).rev().map(|major| major.to_string())).collect();
    let packaged = versions
        .iter()
        .flat_map(|major| [format!("/usr/lib/postgresql/{major}/bin"), format!("/usr/pgsql-{major}/bin")]);
    let path = std::env::var_os("PATH").unwrap_or_default();
    packaged
        .map(PathBuf::from)
        .chain(std::env::split_paths(&path))
        .find(|folder| folder.join("initdb").is_file())
}

impl Postgres {
    pub async fn prepare(folder: &Path) -> Result<Self> {
        let cluster = folder.join("postgres");
        let version = fs::read_to_string(cluster.join("PG_VERSION")).ok();
        let programs = find_programs(version.as_deref().map(str::trim))
            .context("the demo needs Postgres 13 or later; install it (apt-get install postgresql, or brew install postgresql)")?;
        let user = match geteuid().is_root() {
            true => Some(
                User::from_name("postgres")?
                    .or(User::from_name("nobody")?)
                    .context("there is no user to run Postgres as")?,
            ),
            false => None,
        };
        let password =
            remembered(&folder.join("postgres-password"), || hex::encode(rand::random::<[u8; 16]>()))?;
        let postgres = Self { programs, cluster, log: folder.join("postgres.log"), password, user };
        if version.is_none() {
            postgres.create(folder).await?;
        } else if postgres.cluster.join("postmaster.pid").exists() {
            // Left by a demo that was killed. We hold the folder's lock, so no running demo owns it.
            postgres
                .command("pg_ctl")
                .args(["stop", "--mode=fast", "--pgdata"])
                .arg(&postgres.cluster)
                .output()
                .await?;
        }
        Ok(postgres)
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.programs.join(program));
        command.current_dir("/").stdin(Stdio::null()).env_clear().kill_on_drop(true);
        if let Some(user) = &self.user {
            command.uid(user.uid.as_raw()).gid(user.gid.as_raw());
        }
        command
    }

    /// Made under another name, so that an interrupted start leaves no half cluster behind.
    async fn create(&self, folder: &Path) -> Result<()> {
        let (fresh, password_file) = (folder.join("postgres-new"), folder.join("postgres-password"));
        if fresh.exists() {
            fs::remove_dir_all(&fresh)?;
        }
        fs::create_dir(&fresh)?;
        if let Some(user) = &self.user {
            for path in [&fresh, &password_file] {
                chown(path, Some(user.uid.as_raw()), Some(user.gid.as_raw()))?;
            }
        }
        let mut initdb = self.command("initdb");
        initdb.args([
            "--username=vestibule",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--no-locale",
            "--no-sync",
            "--pwfile",
        ]);
        let output = initdb.arg(&password_file).arg(&fresh).output().await?;
        let advice = self
            .user
            .as_ref()
            .map(|user| format!("\nIt runs as {}, who must be able to reach that folder.", user.name));
        ensure!(
            output.status.success(),
            "cannot create a database in {}: {}{}",
            folder.display(),
            String::from_utf8_lossy(&output.stderr).trim(),
            advice.unwrap_or_default()
        );
        Ok(fs::rename(fresh, &self.cluster)?)
    }

    /// Returns the database's URL.
    pub async fn start(&self, children: &mut Vec<Child>) -> Result<String> {
        let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port().to_string();
        let mut server = self.command("postgres");
        server
            .arg("-D")
            .arg(&self.cluster)
            .args(["-h", "127.0.0.1", "-p", &port, "-k", ""])
            .env("LC_ALL", "C");
        let server = children.push_mut(server.stderr(File::create(&self.log)?).spawn()?);
        let is_ready = async || {
            let probe = self
                .command("pg_isready")
                .args(["-h", "127.0.0.1", "-p", &port, "-U", "vestibule", "-d", "postgres"])
                .output()
                .await;
            probe.is_ok_and(|probe| probe.status.success())
        };
        super::wait_until(server, &self.log, is_ready).await?;
        Ok(format!("postgres://vestibule:{}@127.0.0.1:{port}/postgres", self.password))
    }
}
