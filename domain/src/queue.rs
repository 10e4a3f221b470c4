//! The job queue, in Postgres. A job is enqueued in the transaction of the change that it mirrors.
//!
//! There is one row for each kind and subject, leased to one runner at a time, so jobs about one entity never
//! overtake each other. A job must be harmless to run twice or late.

use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::PgConnection;
use sqlx::types::Json;
use tokio::time::{Instant, sleep, timeout, timeout_at};
use tracing::Instrument;

use crate::error::Fault;
use crate::services::Services;

const LEASE: Duration = Duration::from_secs(30);
/// Shorter than the lease, so that a run has ended before anybody else may start one.
const RUN_TIME: Duration = Duration::from_secs(25);
/// How long a request waits for its job before it leaves the rest to the worker.
const PATIENCE: Duration = Duration::from_secs(12);
const LONGEST_PAUSE: Duration = Duration::from_secs(15 * 60);

pub(crate) trait Job: Serialize + DeserializeOwned + Send + Sync + 'static {
    const KIND: &'static str;
    /// How long the worker leaves a new job to the request that made it.
    const HEAD_START: Duration = Duration::ZERO;
    type Output: Send;

    fn subject(&self) -> String;

    fn run(self, services: &Services, run: Run)
    -> impl Future<Output = Result<Self::Output, Failure>> + Send;
}

#[derive(Clone, Copy)]
pub(crate) struct Run {
    /// No earlier run can have had any effect.
    pub is_first: bool,
    pub age: Duration,
}

pub(crate) enum Failure {
    Retry(Fault),
    /// The job stays in the queue, marked, for an owner to look at.
    GiveUp(String),
}

impl<Cause: Into<Fault>> From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        Self::Retry(cause.into())
    }
}

#[derive(sqlx::FromRow)]
pub(crate) struct Claim {
    pub kind: String,
    subject: String,
    payload: serde_json::Value,
    revision: i32,
    attempts: i32,
    age_seconds: f64,
}

/// Replaces a waiting job about the same subject: the later wish wins.
pub(crate) async fn enqueue<J: Job>(connection: &mut PgConnection, job: &J) -> Result<(), Fault> {
    sqlx::query(
        "INSERT INTO jobs (kind, subject, payload, run_at) VALUES ($1, $2, $3, now() + $4)
         ON CONFLICT (kind, subject) DO UPDATE
         SET payload = $3, run_at = now() + $4, revision = jobs.revision + 1, given_up_at = NULL",
    )
    .bind(J::KIND)
    .bind(job.subject())
    .bind(Json(job))
    .bind(J::HEAD_START)
    .execute(connection)
    .await?;
    Ok(())
}

/// Like [`enqueue`], but leaves a waiting job as it is.
pub(crate) async fn ensure<J: Job>(services: &Services, job: &J) -> Result<(), Fault> {
    let insert = sqlx::query(
        "INSERT INTO jobs (kind, subject, payload, run_at) VALUES ($1, $2, $3, now() + $4) ON CONFLICT DO NOTHING",
    );
    insert
        .bind(J::KIND)
        .bind(job.subject())
        .bind(Json(job))
        .bind(J::HEAD_START)
        .execute(&services.db)
        .await?;
    Ok(())
}

/// Whether a job whose payload contains `part` is still to be done.
pub(crate) async fn is_waiting<J: Job>(services: &Services, part: serde_json::Value) -> Result<bool, Fault> {
    let query = sqlx::query_scalar("SELECT EXISTS (SELECT FROM jobs WHERE kind = $1 AND payload @> $2)");
    Ok(query.bind(J::KIND).bind(part).fetch_one(&services.db).await?)
}

/// Runs a job now, or waits for whoever is running it. The output is `None` if somebody else finished it.
pub(crate) async fn settle<J: Job>(services: &Services, subject: &str) -> Result<Option<J::Output>, Fault> {
    let deadline = Instant::now() + PATIENCE;
    let too_slow = || Fault::Delayed(format!("the {} job is still running", J::KIND));
    loop {
        if let Some(claim) = claim(services, Some((J::KIND, subject))).await? {
            // A task of its own, so that the job ends properly even if the request does not.
            let run = tokio::spawn(perform::<J>(services.clone(), claim).in_current_span());
            return timeout_at(deadline, run)
                .await
                .map_err(|_| too_slow())?
                .map_err(Fault::internal)?
                .map(Some);
        }
        let exists = sqlx::query_scalar("SELECT EXISTS (SELECT FROM jobs WHERE kind = $1 AND subject = $2)");
        if !exists.bind(J::KIND).bind(subject).fetch_one(&services.db).await? {
            return Ok(None);
        }
        if Instant::now() >= deadline {
            return Err(too_slow());
        }
        sleep(Duration::from_millis(50)).await;
    }
}

/// Leases the named job whether or not it is due, or else the job that has been due the longest.
pub(crate) async fn claim(services: &Services, named: Option<(&str, &str)>) -> Result<Option<Claim>, Fault> {
    macro_rules! lease {
        ($choice:literal) => {
            sqlx::query_as(concat!(
                "UPDATE jobs SET leased_until = now() + $1, attempts = attempts + 1
                 WHERE (kind, subject) = (
                     SELECT kind, subject FROM jobs WHERE (leased_until IS NULL OR leased_until < now()) AND ",
                $choice,
                " LIMIT 1 FOR UPDATE SKIP LOCKED)
                 RETURNING kind, subject, payload, revision, attempts,
                           extract(epoch FROM now() - created_at)::float8 AS age_seconds"
            ))
            .bind(LEASE)
        };
    }
    let query = match named {
        Some((kind, subject)) => lease!("kind = $2 AND subject = $3").bind(kind).bind(subject),
        None => lease!("given_up_at IS NULL AND run_at <= now() ORDER BY run_at"),
    };
    Ok(query.fetch_optional(&services.db).await?)
}

/// Runs a claimed job and records how it went.
pub(crate) async fn perform<J: Job>(services: Services, claim: Claim) -> Result<J::Output, Fault> {
    let age = Duration::try_from_secs_f64(claim.age_seconds).unwrap_or_default();
    let run = Run { is_first: claim.attempts == 1, age };
    let result = match J::deserialize(&claim.payload) {
        Ok(job) => timeout(RUN_TIME, job.run(&services, run))
            .await
            .unwrap_or_else(|_| Err(Failure::Retry(Fault::internal("it took too long")))),
        Err(error) => Err(Failure::GiveUp(format!("its payload cannot be read: {error}"))),
    };
    match result {
        Ok(output) => finish(&services, &claim).await.map(|()| output),
        Err(failure) => Err(postpone(&services, &claim, failure).await),
    }
}

async fn finish(services: &Services, claim: &Claim) -> Result<(), Fault> {
    let removal = sqlx::query("DELETE FROM jobs WHERE kind = $1 AND subject = $2 AND revision = $3");
    let removal =
        removal.bind(&claim.kind).bind(&claim.subject).bind(claim.revision).execute(&services.db).await?;
    if removal.rows_affected() == 0 {
        let release = sqlx::query("UPDATE jobs SET leased_until = NULL WHERE kind = $1 AND subject = $2");
        release.bind(&claim.kind).bind(&claim.subject).execute(&services.db).await?;
    }
    // The job may have enqueued others.
    services.job_due.notify_one();
    Ok(())
}

/// Schedules the next attempt, with a growing pause, and returns what to tell a waiting request.
pub(crate) async fn postpone(services: &Services, claim: &Claim, failure: Failure) -> Fault {
    let (cause, asked_pause, give_up) = match failure {
        Failure::Retry(Fault::Apim(error)) => {
            (format!("API Management: {error}"), error.retry_after(), false)
        }
        Failure::Retry(fault) => (fault.to_string(), None, false),
        Failure::GiveUp(cause) => (cause, None, true),
    };
    let pause = Duration::from_secs(1 << claim.attempts.clamp(1, 12)).min(LONGEST_PAUSE);
    let pause = pause.mul_f32(rand::random_range(0.5..1.0)).max(asked_pause.unwrap_or_default());
    tracing::warn!(
        job = claim.kind,
        subject = claim.subject,
        attempt = claim.attempts,
        give_up,
        cause,
        "a job failed"
    );
    let update = sqlx::query(
        "UPDATE jobs SET leased_until = NULL, last_error = $4, run_at = now() + $5,
                         given_up_at = CASE WHEN $6 AND revision = $3 THEN now() END
         WHERE kind = $1 AND subject = $2",
    )
    .bind(&claim.kind)
    .bind(&claim.subject)
    .bind(claim.revision)
    .bind(cause.replace('\0', ""))
    // Postgres takes no finer interval than a microsecond.
    .bind(Duration::from_millis(pause.as_millis() as u64))
    .bind(give_up);
    update.execute(&services.db).await.map_or_else(Fault::from, |_| Fault::Delayed(cause))
}
