//! A new password by mailed code. This is also how a user from before delegation gets their account here.

use uuid::Uuid;

use super::challenge::{self, PendingCode, Proof};
use super::code_mail::Purpose;
use super::details::{Email, Flaw};
use super::entry::{self, Step};
use super::profile::check_password;
use super::record::Account;
use super::refusal::Refusal;
use super::registration::{self, Registration};
use super::session::{self, Client};
use super::ticket::{self, Afterwards, Stage};
use crate::error::{Error, refuse};
use crate::services::Services;

pub async fn request_reset(
    services: &Services,
    client: &Client,
    email: &str,
) -> Result<Step, Error<Refusal>> {
    if !services.settings.passwords {
        return refuse(Refusal::PasswordsOff);
    }
    let Some(email) = Email::parse(email) else { return refuse(Refusal::Flaws(vec![Flaw::EmailInvalid])) };
    challenge::begin(services, client, PendingCode { email, purpose: Purpose::Reset, account_id: None })
        .await
        .map(Step::Code)
}

pub(super) async fn proven(
    services: &Services,
    client: &Client,
    email: Email,
    proof: Proof,
) -> Result<Step, Error<Refusal>> {
    if let Some(account) = Account::by_email(&services.db, &email).await? {
        proof.spend(services).await?.commit().await?;
        return entry::enter(services, client, &account, Afterwards::NewPassword).await;
    }
    let Some(newcomer) = registration::newcomer(services, &email).await? else {
        return refuse(Refusal::Lapsed);
    };
    let mut transaction = proof.spend(services).await?;
    let id = ticket::issue(
        services,
        &mut *transaction,
        client,
        None,
        &Stage::NewPassword { email, newcomer: Some(newcomer) },
    )
    .await?;
    transaction.commit().await?;
    Ok(Step::NewPassword(id))
}

/// Ends every session of the account, and signs this browser in.
pub async fn set_password(
    services: &Services,
    client: &Client,
    id: Uuid,
    password: &str,
) -> Result<Step, Error<Refusal>> {
    let (Stage::NewPassword { email, newcomer }, account) =
        ticket::ticket_stage(services, client, id).await?
    else {
        return refuse(Refusal::Lapsed);
    };
    let names = account.iter().flat_map(|account| [account.first_name.as_str(), &account.last_name]);
    let expected: Vec<&str> = names.chain([email.as_str()]).collect();
    check_password(services, password, &expected)
        .map_err(|flaw| Error::Refused(Refusal::Flaws(vec![flaw])))?;
    let password_hash = Some(services.hasher.hash(password).await?);

    let mut transaction = services.db.begin().await?;
    ticket::take(&mut transaction, id).await?;
    if let Some(newcomer) = newcomer {
        return registration::register(
            services,
            transaction,
            client,
            &email,
            Registration { password_hash, ..newcomer.into() },
        )
        .await;
    }
    let update = sqlx::query_as(
        "UPDATE accounts SET password_hash = $3, imported_cost = NULL, email_proven = true WHERE id = $1 AND email_key = $2 RETURNING *",
    );
    let update = update.bind(account.map(|account| account.id)).bind(email.key()).bind(password_hash);
    let Some(account): Option<Account> = update.fetch_optional(&mut *transaction).await? else {
        return refuse(Refusal::Lapsed);
    };
    session::end_all(&mut *transaction, account.id).await?;
    account.report(services, &mut transaction, "password.reset").await?;
    services.commit(transaction).await?;
    entry::go_on(services, client, &account, Afterwards::Enter).await
}
