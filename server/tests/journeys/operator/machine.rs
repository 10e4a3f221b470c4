//! What an operator does on the machine that the harness has no word for: typing answers, signals, and limits.

use std::fs::File;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tokio::process::{Child, Command};

use crate::harness::*;

/// A file beside the configuration.
pub fn file(app: &App, name: &str) -> PathBuf {
    app.command(&[]).as_std().get_current_dir().unwrap().join(name)
}

pub fn read(app: &App, name: &str) -> String {
    std::fs::read_to_string(file(app, name)).unwrap()
}

pub fn postgres_program(name: &str) -> Command {
    let folder = std::env::var("TEST_POSTGRES_PROGRAMS").expect("run `scripts/test rust`, which sets it");
    Command::new(Path::new(&folder).join(name))
}

/// The exit code, and all that was printed.
pub async fn outcome(command: &mut Command) -> (Option<i32>, String) {
    let output = command.output().await.unwrap();
    (output.status.code(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

/// The same command, started by a shell script that has it in `"$@"`.
pub fn in_shell(script: &str, command: &Command) -> Command {
    let (inner, mut shell) = (command.as_std(), Command::new("/bin/sh"));
    shell.args(["-c", script, "sh"]).arg(inner.get_program()).args(inner.get_args());
    shell.env_clear().envs(inner.get_envs().filter_map(|(name, value)| Some((name, value?))));
    shell.current_dir(inner.get_current_dir().unwrap()).stdin(Stdio::null()).kill_on_drop(true);
    shell
}

/// Switches delegation off in the sandbox, as it is in a new service.
pub async fn blank(app: &App) {
    let url = format!("{}/_sandbox/api/blank", app.sandbox.portal_url());
    app.browser().request(reqwest::Method::PUT, &url, None).await.has_status(204);
}

#[track_caller]
pub fn says(output: &str, expected: &[&str]) {
    for words in expected {
        assert!(output.contains(words), "expected \"{words}\" in:\n{output}");
    }
}

/// A server that the test itself signals. It has a log of its own.
pub struct Server {
    pub process: Child,
    log: PathBuf,
}

impl Server {
    pub fn launch(app: &App, mut command: Command) -> Self {
        let log = file(app, &format!("{}.log", rand::random::<u64>()));
        Self { process: command.stderr(File::create(&log).unwrap()).spawn().unwrap(), log }
    }

    pub fn log(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.log).unwrap()).into_owned()
    }

    /// Waits until it listens.
    pub async fn address(&mut self) -> SocketAddr {
        eventually("the server to listen", async || {
            assert!(self.process.try_wait().unwrap().is_none(), "the server ended: {}", self.log());
            let log = self.log();
            let line = log.lines().find(|line| line.contains("\"listening\""))?;
            serde_json::from_str::<Value>(line).ok()?["address"].as_str()?.parse().ok()
        })
        .await
    }

    pub fn terminate(&self) {
        kill(Pid::from_raw(self.process.id().unwrap().try_into().unwrap()), Signal::SIGTERM).unwrap();
    }
}

/// Holds up each request that reads the table, until the transaction ends.
pub async fn lock(app: &App, table: &str) -> sqlx::PgTransaction<'static> {
    let mut transaction = app.db.begin().await.unwrap();
    sqlx::raw_sql(sqlx::AssertSqlSafe(format!("LOCK {table}"))).execute(&mut *transaction).await.unwrap();
    transaction
}
