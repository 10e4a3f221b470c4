//! Proves a mailbox by a typed code. A code works once, for ten minutes and five tries, and only in the browser
//! that asked for it. Postgres holds only its keyed hash.

use sqlx::PgTransaction;
use sqlx::types::Json;
use uuid::Uuid;

use super::code_mail::{Purpose, SendCode};
use super::details::Email;
use super::refusal::Refusal;
use super::session::{self, Client, SignedIn};
use super::throttle::{self, Guard, Guess};
use crate::error::{Error, Fault, refuse};
use crate::mail::CODE_LIFETIME;
use crate::queue;
use crate::services::Services;

const MAX_TRIES: i32 = 5;

pub struct PendingCode {
    pub(super) email: Email,
    pub(super) purpose: Purpose,
    pub(super) account_id: Option<Uuid>,
}

/// The form in which a person typed the address, and can type another.
pub enum AskedAt {
    SignUp,
    Reset,
    ChangeEmail,
}

impl PendingCode {
    pub fn asked_at(&self) -> Option<AskedAt> {
        match &self.purpose {
            Purpose::SignUp { registration } if registration.identity.is_none() => Some(AskedAt::SignUp),
            Purpose::Reset => Some(AskedAt::Reset),
            Purpose::ChangeEmail => Some(AskedAt::ChangeEmail),
            _ => None,
        }
    }
    /// The address, if the person typed it. One that came from APIM is not theirs to see yet.
    pub fn shown_email(&self) -> Option<&str> {
        Some(self.email.as_str()).filter(|_| !matches!(self.purpose, Purpose::Guest { .. }))
    }
}

/// Asks for a code, and returns the id that the page for typing it goes by. What the mail says is decided in a
/// job, so the request takes as long for a known address as for an unknown one.
pub(super) async fn begin(
    services: &Services,
    client: &Client,
    pending: PendingCode,
) -> Result<Uuid, Error<Refusal>> {
    throttle::allow_mail(services, client, &pending.email.key()).await?;
    let id = Uuid::new_v4();
    let mut transaction = services.db.begin().await?;
    sqlx::query(
        "INSERT INTO challenges (id, browser_hash, email, email_key, purpose, language, account_id, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, now() + $8)",
    )
    .bind(id)
    .bind(client.browser_hash(services))
    .bind(pending.email.as_str())
    .bind(pending.email.key())
    .bind(Json(&pending.purpose))
    .bind(&client.language)
    .bind(pending.account_id)
    .bind(CODE_LIFETIME)
    .execute(&mut *transaction)
    .await?;
    queue::enqueue(&mut transaction, &SendCode { challenge: id }).await?;
    services.commit(transaction).await?;
    Ok(id)
}

pub async fn pending_code(
    services: &Services,
    client: &Client,
    id: Uuid,
) -> Result<PendingCode, Error<Refusal>> {
    let query = sqlx::query_as(
        "SELECT email, purpose, account_id FROM challenges WHERE id = $1 AND browser_hash = $2",
    );
    let row: Option<(String, Json<Purpose>, Option<Uuid>)> =
        query.bind(id).bind(client.browser_hash(services)).fetch_optional(&services.db).await?;
    let pending = row.and_then(|(email, Json(purpose), account_id)| {
        Some(PendingCode { email: Email::parse(&email)?, purpose, account_id })
    });
    match pending {
        // A change of address ends with the session that asked for it.
        Some(PendingCode { purpose: Purpose::ChangeEmail, account_id, .. })
            if signed_in(services, client).await?.map(|person| person.account.id) != account_id =>
        {
            refuse(Refusal::Lapsed)
        }
        Some(pending) => Ok(pending),
        None => refuse(Refusal::Lapsed),
    }
}

async fn signed_in(services: &Services, client: &Client) -> Result<Option<SignedIn>, Fault> {
    match &client.session {
        Some(token) => session::resume(services, token).await,
        None => Ok(None),
    }
}

/// Replaces the code with a new one.
pub async fn resend_code(services: &Services, client: &Client, id: Uuid) -> Result<(), Error<Refusal>> {
    let pending = pending_code(services, client, id).await?;
    if matches!(pending.purpose, Purpose::ChangeEmail)
        && signed_in(services, client).await?.is_none_or(|person| person.fresh().is_none())
    {
        return refuse(Refusal::Lapsed);
    }
    throttle::allow_mail(services, client, &pending.email.key()).await?;
    let mut transaction = services.db.begin().await?;
    let reset = sqlx::query(
        "UPDATE challenges SET mailed = false, code_hash = NULL, tries = 0, expires_at = now() + $2 WHERE id = $1",
    );
    reset.bind(id).bind(CODE_LIFETIME).execute(&mut *transaction).await?;
    queue::enqueue(&mut transaction, &SendCode { challenge: id }).await?;
    Ok(services.commit(transaction).await?)
}

/// A code that was typed right. It is used up together with the change that it allows.
pub(super) struct Proof(Uuid);

impl Proof {
    /// If the caller's transaction fails, the code still works. Of two requests that race, one is refused.
    pub async fn spend(self, services: &Services) -> Result<PgTransaction<'static>, Error<Refusal>> {
        let mut transaction = services.db.begin().await?;
        match sqlx::query("DELETE FROM challenges WHERE id = $1")
            .bind(self.0)
            .execute(&mut *transaction)
            .await?
            .rows_affected()
        {
            0 => refuse(Refusal::Lapsed),
            _ => Ok(transaction),
        }
    }
}

pub(super) async fn check(
    services: &Services,
    client: &Client,
    id: Uuid,
    typed: &str,
) -> Result<(PendingCode, Proof), Error<Refusal>> {
    let pending = pending_code(services, client, id).await?;
    let mut guard = Guard::new(services, client, Guess::MailedCode, &pending.email.key()).await?;
    guard.check(services).await?;
    // Counted before it is compared, so that parallel guesses get no more tries than serial ones.
    let stored: Option<Option<Vec<u8>>> = sqlx::query_scalar(
        "UPDATE challenges SET tries = tries + 1 WHERE id = $1 AND tries < $2 AND expires_at > now() RETURNING code_hash",
    )
    .bind(id)
    .bind(MAX_TRIES)
    .fetch_optional(&services.db)
    .await?;
    let Some(stored) = stored else { return refuse(Refusal::CodeExpired) };
    let code: String = typed.chars().filter(|c| !c.is_whitespace() && *c != '-').collect();
    if !services.settings.secret_key.hash_matches(
        "code",
        &format!("{id} {code}"),
        &stored.unwrap_or_default(),
    ) {
        guard.failed(services).await?;
        return refuse(Refusal::WrongCode);
    }
    guard.passed(services).await?;
    Ok((pending, Proof(id)))
}
