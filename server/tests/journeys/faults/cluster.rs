//! A Postgres of one test's own, which it may crash. It has a socket in its folder, and no port that could be taken.

use std::os::unix::fs::chown;

use nix::unistd::{Uid, User};
use sqlx::postgres::PgPoolOptions;
use tempfile::TempDir;
use tokio::process::Command;

use crate::harness::*;
use crate::operator::machine::{outcome, postgres_program};

pub struct Cluster {
    folder: TempDir,
    /// Postgres refuses to run as root.
    user: Option<User>,
}

impl Cluster {
    /// Starts one, and makes it the database of an app that has not started yet.
    pub async fn start_for(app: &mut App) -> Self {
        let user = Uid::effective().is_root().then(|| User::from_name("postgres").unwrap().unwrap());
        let cluster = Self { folder: TempDir::new().unwrap(), user };
        chown(cluster.folder.path(), cluster.user.as_ref().map(|user| user.uid.as_raw()), None).unwrap();
        cluster
            .run(
                "initdb",
                &["--username=site", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"],
            )
            .await;
        cluster.resume().await;
        let url = format!("postgres://site@localhost/postgres?host={}", cluster.folder.path().display());
        app.configure(&format!("database_url = '{url}'"));
        app.db = PgPoolOptions::new().max_connections(2).connect_lazy(&url).unwrap();
        cluster
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = postgres_program(program);
        command.args(arguments).args(["--pgdata", "data"]).current_dir(self.folder.path());
        if let Some(user) = &self.user {
            command.uid(user.uid.as_raw()).gid(user.gid.as_raw());
        }
        command
    }

    async fn run(&self, program: &str, arguments: &[&str]) {
        let (code, output) = outcome(&mut self.command(program, arguments)).await;
        assert_eq!(code, Some(0), "{program}: {output}");
    }

    /// With no shutdown, so that the next start has to recover.
    pub async fn crash(&self) {
        self.run("pg_ctl", &["stop", "--mode=immediate"]).await;
    }

    pub async fn resume(&self) {
        // The machine stays up, so what was written survives without being synced.
        let options = format!("-h '' -k '{}' -c fsync=off", self.folder.path().display());
        self.run("pg_ctl", &["start", "--log=log", "--options", &options]).await;
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let _ = self.command("pg_ctl", &["stop", "--mode=immediate"]).as_std_mut().output();
    }
}

#[tokio::test]
async fn without_postgres_the_site_is_healthy_but_not_ready_and_it_recovers_by_itself() {
    let mut app = App::stopped().await;
    let cluster = Cluster::start_for(&mut app).await;
    app.restart_with("").await;
    let ada = app.sign_up(ADA).await;
    ada.open("/readyz").await.has_status(200);
    app.drain().await;

    cluster.crash().await;
    ada.open("/healthz").await.has_status(200);
    ada.open("/readyz").await.has_status(503).shows("Postgres cannot be reached");
    cluster.resume().await;
    eventually("readiness", async || (ada.open("/readyz").await.status == 200).then_some(())).await;
    assert!(ada.is_signed_in().await);
    app.finish().await;
}
