//! The connections and caches that one process shares between its requests and its worker.

use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use secrecy::ExposeSecret;
use sqlx::migrate::Migrator;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{ConnectOptions, Connection};
use sqlx::{PgConnection, PgPool};
use tokio::sync::Notify;

use crate::apim::{Apim, ApimError, Group, Product};
use crate::cache::Cache;
use crate::error::Fault;
use crate::oidc::Oidc;
use crate::password::Hasher;
use crate::settings::Settings;
use crate::smtp::Smtp;
use crate::stripe::{Stripe, StripeError};
use crate::wording::Wording;

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot connect to Postgres (database_url): {0}")]
    Connect(sqlx::Error),
    #[error("cannot migrate the database: {0}")]
    Migrate(sqlx::migrate::MigrateError),
    #[error("cannot set up the HTTP client: {0}")]
    Http(reqwest::Error),
    #[error(
        "the database has schema version {0}, from a newer release than this one; run that release, or restore a backup"
    )]
    NewerSchema(i64),
    #[error("cannot use apim.credential: {0}")]
    Apim(ApimError),
    #[error("cannot use mail.smtp_url: {0}")]
    Smtp(lettre::transport::smtp::Error),
}

/// Every product, with the groups that may see it.
pub(crate) type Catalogue = Arc<Vec<(Product, Vec<Group>)>>;

#[derive(Clone)]
pub struct Services(Arc<Shared>);

pub struct Shared {
    pub settings: Settings,
    pub wording: Wording,
    pub(crate) db: PgPool,
    pub(crate) apim: Apim,
    pub(crate) smtp: Smtp,
    pub(crate) http: reqwest::Client,
    pub(crate) oidc: Oidc,
    pub(crate) hasher: Hasher,
    /// How long an imported hash of a given cost takes to check here.
    pub(crate) check_times: Cache<i32, Duration>,
    /// For showing only. Each decision reads the product afresh.
    pub(crate) products: Cache<String, Product>,
    pub(crate) catalogue: Cache<(), Catalogue>,
    /// Tells this process's worker that a job is due, sooner than its next look at the queue.
    pub(crate) job_due: Notify,
}

impl std::ops::Deref for Services {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl Services {
    /// Connects to Postgres and migrates it. Azure and SMTP are not contacted, so a start survives their outage.
    pub async fn start(settings: Settings) -> Result<Self, StartError> {
        let http = crate::http::client().map_err(StartError::Http)?;
        Ok(Self(Arc::new(Shared {
            wording: Wording::new(&settings.brand.name, &settings.default_language, &settings.wording),
            apim: Apim::new(&settings.apim, http.clone()),
            smtp: Smtp::new(&settings.smtp).map_err(StartError::Smtp)?,
            db: open_database(settings.database_url.expose_secret()).await?,
            hasher: Hasher::new(),
            job_due: Notify::new(),
            products: Cache::new(Duration::from_secs(30)),
            catalogue: Cache::new(Duration::from_secs(30)),
            check_times: Cache::new(Duration::from_secs(60 * 60)),
            oidc: Oidc::new(http.clone()),
            http,
            settings,
        })))
    }

    pub(crate) fn stripe(&self) -> Result<Stripe<'_>, StripeError> {
        Ok(Stripe {
            settings: self.settings.stripe.as_ref().ok_or(StripeError::NotConfigured)?,
            http: &self.http,
        })
    }

    /// Commits, and has the worker look at once for the jobs that the transaction enqueued.
    pub(crate) async fn commit(&self, transaction: sqlx::PgTransaction<'_>) -> Result<(), Fault> {
        transaction.commit().await?;
        self.job_due.notify_one();
        Ok(())
    }

    /// For a process that will call Azure: a missing variable should stop its start, not its first sign-in.
    pub fn check_credential_variables(&self) -> Result<(), StartError> {
        self.apim.check_credential_variables().map_err(StartError::Apim)
    }

    pub async fn metrics(&self) -> Result<String, Fault> {
        let counts = sqlx::query_as(
            "SELECT count(*) FILTER (WHERE last_error IS NULL), count(last_error) - count(given_up_at), count(given_up_at) FROM jobs",
        );
        let counts: Option<(i64, i64, i64)> = counts.fetch_one(&self.db).await.ok();
        let queue = counts.map(|(waiting, failing, given_up)| {
            [("waiting", waiting), ("failing", failing), ("given_up", given_up)]
        });
        crate::metrics::text(queue.as_ref().map_or(&[], |queue| queue)).map_err(Fault::internal)
    }

    pub async fn check_database(&self) -> Result<(), Fault> {
        sqlx::query("SELECT 1").execute(&self.db).await?;
        Ok(())
    }
}

pub(crate) static MIGRATIONS: Migrator = sqlx::migrate!("../migrations");

/// A connection of its own, because a pool would hide the cause of a failure behind its time-out.
pub(crate) async fn connect(url: &str) -> Result<(PgConnection, PgConnectOptions), StartError> {
    let options = PgConnectOptions::from_str(url).map_err(StartError::Connect)?.disable_statement_logging();
    let connect = tokio::time::timeout(Duration::from_secs(10), options.connect()).await;
    let timed_out = |_| Err(sqlx::Error::Io(std::io::ErrorKind::TimedOut.into()));
    Ok((connect.unwrap_or_else(timed_out).map_err(StartError::Connect)?, options))
}

/// Replicas that start together take turns: the migrator holds an advisory lock.
async fn open_database(url: &str) -> Result<PgPool, StartError> {
    let (mut connection, options) = connect(url).await?;
    MIGRATIONS.run(&mut connection).await.map_err(|error| match error {
        sqlx::migrate::MigrateError::VersionMissing(version) => StartError::NewerSchema(version),
        error => StartError::Migrate(error),
    })?;
    connection.close().await.map_err(StartError::Connect)?;
    Ok(PgPoolOptions::new()
        .max_connections(10)
        .acquire_timeout(Duration::from_secs(5))
        // The pool tests a connection when it comes back, and Postgres does not restart in the moment after that.
        .test_before_acquire(false)
        .before_acquire(|connection, use_so_far| {
            Box::pin(async move {
                if use_so_far.idle_for > Duration::from_millis(100) {
                    connection.ping().await?;
                }
                Ok(true)
            })
        })
        .connect_lazy_with(options))
}
