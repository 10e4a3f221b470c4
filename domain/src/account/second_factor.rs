//! Setting up, using and removing the second factor. No code works twice.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use sqlx::PgConnection;
use uuid::Uuid;

use super::entry::{self, Step};
use super::record::Account;
use super::refusal::Refusal;
use super::session::{self, Client, Fresh, SessionToken, SignedIn};
use super::throttle::{Guard, Guess};
use super::ticket::{self, Stage};
use super::totp::{self, Secret};
use crate::audit::Event;
use crate::error::{Error, Fault, refuse};
use crate::services::Services;

const RECOVERY_CODES: usize = 10;

/// A secret on offer. Nothing is stored until a code shows that the person's app has it.
pub struct Enrolment {
    pub secret: String,
    /// For the QR code.
    pub uri: String,
    /// Goes through the form.
    pub sealed: String,
}

fn purpose(person: &SignedIn) -> String {
    format!("enrolment {}", person.account.id)
}

/// `sealed` is an offer made before, which is repeated after a mistyped code.
pub fn begin_enrolment(
    services: &Services,
    Fresh(person): Fresh<'_>,
    sealed: &str,
) -> Result<Enrolment, Fault> {
    let keys = &services.settings.secret_key;
    let secret = keys.open(&purpose(person), sealed).unwrap_or_else(Secret::generate);
    let encode = |text| utf8_percent_encode(text, NON_ALPHANUMERIC);
    let (issuer, name) = (encode(&services.settings.brand.name), encode(&person.account.email));
    Ok(Enrolment {
        uri: format!("otpauth://totp/{issuer}:{name}?secret={}&issuer={issuer}", secret.base32()),
        secret: secret.base32(),
        sealed: keys.seal(&purpose(person), &secret)?,
    })
}

/// Ends the other sessions, which never showed the factor. Returns this one's new token, and the recovery codes.
pub async fn finish_enrolment(
    services: &Services,
    Fresh(person): Fresh<'_>,
    sealed: &str,
    code: &str,
) -> Result<(SessionToken, Vec<String>), Error<Refusal>> {
    let account = &person.account;
    let Some(secret) = services.settings.secret_key.open::<Secret>(&purpose(person), sealed) else {
        return refuse(Refusal::Lapsed);
    };
    let Some(step) = secret.step_of(&totp::tidy(code)) else { return refuse(Refusal::WrongCode) };
    let mut transaction = services.db.begin().await?;
    let update = sqlx::query(
        "UPDATE accounts SET totp_secret = $2, totp_step = $3 WHERE id = $1 AND totp_secret IS NULL",
    );
    if update
        .bind(account.id)
        .bind(secret.seal(services, account.id)?)
        .bind(step)
        .execute(&mut *transaction)
        .await?
        .rows_affected()
        == 0
    {
        return refuse(Refusal::Lapsed);
    }
    let codes = replace_recovery_codes(&mut transaction, account.id, &secret).await?;
    let session = session::keep_only(services, &mut transaction, person).await?;
    account.report(services, &mut transaction, "second-factor.enabled").await?;
    services.commit(transaction).await?;
    Ok((session, codes))
}

/// Gives the demo's owner a second factor, or keeps the one they have. Returns its secret, and new recovery codes.
pub(crate) async fn install(
    services: &Services,
    connection: &mut PgConnection,
    account: &Account,
) -> Result<(String, Vec<String>), Fault> {
    let secret = Secret::of(services, account).unwrap_or_else(|_| Secret::generate());
    let update = sqlx::query("UPDATE accounts SET totp_secret = $2 WHERE id = $1");
    update.bind(account.id).bind(secret.seal(services, account.id)?).execute(&mut *connection).await?;
    Ok((secret.base32(), replace_recovery_codes(connection, account.id, &secret).await?))
}

async fn replace_recovery_codes(
    connection: &mut PgConnection,
    account_id: Uuid,
    secret: &Secret,
) -> Result<Vec<String>, Fault> {
    let codes: Vec<String> = std::iter::repeat_with(totp::recovery_code).take(RECOVERY_CODES).collect();
    let hashes: Vec<[u8; 32]> = codes.iter().filter_map(|code| secret.recovery_hash(code)).collect();
    let replace = sqlx::query(
        "WITH old AS (DELETE FROM recovery_codes WHERE account_id = $1) INSERT INTO recovery_codes SELECT $1, unnest($2::bytea[])",
    );
    replace.bind(account_id).bind(hashes).execute(connection).await?;
    Ok(codes)
}

pub async fn renew_recovery_codes(
    services: &Services,
    Fresh(person): Fresh<'_>,
) -> Result<Vec<String>, Error<Refusal>> {
    let account = &person.account;
    if !account.has_second_factor() {
        return refuse(Refusal::Lapsed);
    }
    let mut transaction = services.db.begin().await?;
    let codes = replace_recovery_codes(&mut transaction, account.id, &Secret::of(services, account)?).await?;
    account.report(services, &mut transaction, "recovery-codes.renewed").await?;
    services.commit(transaction).await?;
    Ok(codes)
}

pub async fn recovery_codes_left(services: &Services, person: &SignedIn) -> Result<usize, Fault> {
    let count = sqlx::query_scalar("SELECT count(*) FROM recovery_codes WHERE account_id = $1")
        .bind(person.account.id);
    Ok(count.fetch_one(&services.db).await.map(|count: i64| count as usize)?)
}

pub async fn disable_second_factor(services: &Services, Fresh(person): Fresh<'_>) -> Result<(), Fault> {
    let mut transaction = services.db.begin().await?;
    if remove(&mut transaction, person.account.id).await? {
        person.account.report(services, &mut transaction, "second-factor.disabled").await?;
    }
    services.commit(transaction).await
}

/// Returns whether there was one.
pub(crate) async fn remove(connection: &mut PgConnection, account_id: Uuid) -> Result<bool, Fault> {
    let update = sqlx::query(
        "WITH codes AS (DELETE FROM recovery_codes WHERE account_id = $1)
         UPDATE accounts SET totp_secret = NULL WHERE id = $1 AND totp_secret IS NOT NULL",
    );
    Ok(update.bind(account_id).execute(connection).await?.rows_affected() == 1)
}

/// Takes a code from the app, or a recovery code.
pub async fn confirm_second_factor(
    services: &Services,
    client: &Client,
    id: Uuid,
    typed: &str,
) -> Result<Step, Error<Refusal>> {
    let (Stage::SecondFactor { then }, Some(account)) = ticket::ticket_stage(services, client, id).await?
    else {
        return refuse(Refusal::Lapsed);
    };
    let secret = Secret::of(services, &account)?;
    let mut guard = Guard::new(services, client, Guess::SecondFactor, &account.email_key()).await?;
    // Nothing is hashed here, but the turn keeps parallel guesses from outrunning the count of failures.
    let turn = services.hasher.turn().await?;
    guard.check(services).await?;
    let mut transaction = services.db.begin().await?;
    if !spend(services, &mut transaction, &account, &secret, &totp::tidy(typed)).await? {
        Event::own("session.wrong-second-factor", account.id).record(&mut *transaction).await?;
        transaction.commit().await?;
        guard.failed(services).await?;
        return refuse(Refusal::WrongCode);
    }
    ticket::take(&mut transaction, id).await?;
    services.commit(transaction).await?;
    drop(turn);
    guard.passed(services).await?;
    entry::go_on(services, client, &account, then).await
}

async fn spend(
    services: &Services,
    connection: &mut PgConnection,
    account: &Account,
    secret: &Secret,
    code: &str,
) -> Result<bool, Fault> {
    if let Some(step) = secret.step_of(code) {
        let update = sqlx::query("UPDATE accounts SET totp_step = $2 WHERE id = $1 AND totp_step < $2");
        return Ok(update.bind(account.id).bind(step).execute(connection).await?.rows_affected() == 1);
    }
    let removal = sqlx::query("DELETE FROM recovery_codes WHERE account_id = $1 AND code_hash = $2");
    let spent = removal
        .bind(account.id)
        .bind(secret.recovery_hash(code))
        .execute(&mut *connection)
        .await?
        .rows_affected()
        == 1;
    if spent {
        account.report(services, connection, "recovery-code.used").await?;
    }
    Ok(spent)
}
