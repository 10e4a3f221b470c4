//! Growing waits after wrong guesses, and caps on mail. The counts are in Postgres, so replicas share them.
//!
//! They go by the address that was typed, whether or not it has an account, and by the client's network address.
//! A browser that has signed in to the account before has a count of its own, which no stranger can raise.

use std::net::IpAddr;
use std::time::Duration;

use super::refusal::Refusal;
use super::session::Client;
use crate::error::{Error, Fault, refuse};
use crate::services::Services;

const LONGEST_WAIT: Duration = Duration::from_secs(15 * 60);
const FREE_FAILURES_OF_A_CLIENT: i32 = 30;

#[derive(Clone, Copy)]
pub(super) enum Guess {
    Password,
    MailedCode,
    SecondFactor,
}

/// The counts that one attempt falls under: the address's, and the client's unless its browser is known.
pub(super) struct Counts {
    address: [u8; 32],
    client: Option<[u8; 32]>,
}

/// A household or an office gets a whole IPv6 /64, and can pick any address in it.
fn network(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("{:x}", address.to_bits() >> 64),
    }
}

async fn counts(services: &Services, client: &Client, kind: &str, email_key: &str) -> Result<Counts, Fault> {
    let known: bool = sqlx::query_scalar(
        "SELECT EXISTS (SELECT FROM known_browsers JOIN accounts ON id = account_id WHERE email_key = $1 AND browser_hash = $2)",
    )
    .bind(email_key)
    .bind(client.browser_hash(services))
    .fetch_one(&services.db)
    .await?;
    let key = |of: &str| services.settings.secret_key.hash("throttle", &format!("{kind} {of}"));
    Ok(if known {
        Counts { address: key(&format!("browser {} {email_key}", client.browser)), client: None }
    } else {
        Counts { address: key(&format!("address {email_key}")), client: Some(key(&network(client.address))) }
    })
}

pub(super) struct Guard {
    counts: Counts,
    guess: Guess,
    has_failures: bool,
}

impl Guard {
    pub async fn new(
        services: &Services,
        client: &Client,
        guess: Guess,
        email_key: &str,
    ) -> Result<Self, Fault> {
        let kind = ["password", "mailed-code", "second-factor"][guess as usize];
        Ok(Self { counts: counts(services, client, kind, email_key).await?, guess, has_failures: true })
    }

    pub async fn check(&mut self, services: &Services) -> Result<(), Error<Refusal>> {
        let seconds: Option<f64> = sqlx::query_scalar(
            "SELECT max(extract(epoch FROM wait_until - now()))::float8 FROM throttles WHERE key IN ($1, $2)",
        )
        .bind(self.counts.address)
        .bind(self.counts.client)
        .fetch_one(&services.db)
        .await?;
        self.has_failures = seconds.is_some();
        match seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(wait) => refuse(Refusal::TooManyFailures(wait)),
            None => Ok(()),
        }
    }

    pub async fn failed(&self, services: &Services) -> Result<(), Fault> {
        // A mailed code dies after five tries, and its successor deserves as many.
        let free = if matches!(self.guess, Guess::MailedCode) { 10 } else { 5 };
        let client =
            self.counts.client.map(|key| (key, FREE_FAILURES_OF_A_CLIENT, Duration::from_secs(60 * 60)));
        for (key, free, memory) in
            [(self.counts.address, free, Duration::from_secs(24 * 60 * 60))].into_iter().chain(client)
        {
            sqlx::query(
                "INSERT INTO throttles AS old VALUES ($1, 1, now(), now() + $3)
                 ON CONFLICT (key) DO UPDATE SET
                     count = CASE WHEN old.forget_at < now() THEN 1 ELSE old.count + 1 END,
                     wait_until = CASE WHEN old.forget_at < now() OR old.count + 1 < $2 THEN now()
                         ELSE now() + least($4, interval '5 seconds' * power(2, least(old.count + 1 - $2, 20))) END,
                     forget_at = now() + $3",
            )
            .bind(key)
            .bind(free)
            .bind(memory)
            .bind(LONGEST_WAIT)
            .execute(&services.db)
            .await?;
        }
        Ok(())
    }

    /// The client's count stays: signing in to an account of one's own must not buy more guesses at others.
    pub async fn passed(&self, services: &Services) -> Result<(), Fault> {
        if self.has_failures {
            sqlx::query("DELETE FROM throttles WHERE key = $1")
                .bind(self.counts.address)
                .execute(&services.db)
                .await?;
        }
        Ok(())
    }
}

/// Counts one more under `key`, for an hour from the first. Returns the count, and the time until it is forgotten.
pub(crate) async fn count_hourly(
    db: impl sqlx::PgExecutor<'_>,
    key: &[u8; 32],
) -> Result<(u32, Duration), Fault> {
    let upsert = sqlx::query_as(
        "INSERT INTO throttles AS old VALUES ($1, 1, now(), now() + interval '1 hour')
         ON CONFLICT (key) DO UPDATE SET
             count = CASE WHEN old.forget_at < now() THEN 1 ELSE old.count + 1 END,
             forget_at = CASE WHEN old.forget_at < now() THEN excluded.forget_at ELSE old.forget_at END
         RETURNING count, extract(epoch FROM forget_at - now())::float8",
    );
    let (count, seconds): (i32, f64) = upsert.bind(key).fetch_one(db).await?;
    Ok((count as u32, Duration::try_from_secs_f64(seconds).unwrap_or_default()))
}

async fn within(services: &Services, key: [u8; 32], cap: u32) -> Result<(), Error<Refusal>> {
    match count_hourly(&services.db, &key).await? {
        (count, wait) if count > cap => refuse(Refusal::TooMuchMail(wait)),
        _ => Ok(()),
    }
}

/// Counts one mail that a request is about to cause.
pub(super) async fn allow_mail(
    services: &Services,
    client: &Client,
    email_key: &str,
) -> Result<(), Error<Refusal>> {
    let counts = counts(services, client, "mail", email_key).await?;
    if let Some(key) = counts.client {
        within(services, key, services.settings.mails_per_client).await?;
    }
    within(services, counts.address, services.settings.mails_per_address).await
}

/// A sign-up costs a call to the owner's hook and a hash even where no mail follows, so it has a cap of its own.
pub(super) async fn allow_sign_up(services: &Services, client: &Client) -> Result<(), Error<Refusal>> {
    let key = services.settings.secret_key.hash("throttle", &format!("sign-up {}", network(client.address)));
    within(services, key, services.settings.mails_per_client.saturating_mul(3)).await
}
