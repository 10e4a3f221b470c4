//! Moving an account to a new address: a code to the new one, a notice to the old one, and APIM follows.

use super::challenge::{self, PendingCode, Proof};
use super::code_mail::Purpose;
use super::details::{Email, Flaw};
use super::entry::Step;
use super::groups::MirrorGroups;
use super::mirror::{self, MirrorUser};
use super::profile::domain_is_welcome;
use super::record::{Account, ApimLink};
use super::refusal::Refusal;
use super::session::{Client, Fresh};
use super::standing;
use crate::audit::Event;
use crate::error::{Error, refuse};
use crate::queue;
use crate::services::Services;
use crate::wording::Message;

/// Asking for the present address proves it, which an imported account may need.
pub async fn request_email_change(
    services: &Services,
    client: &Client,
    Fresh(person): Fresh<'_>,
    email: &str,
) -> Result<Step, Error<Refusal>> {
    let email = match Email::parse(email) {
        Some(email) if email.key() == person.account.email_key() || domain_is_welcome(services, &email) => {
            email
        }
        Some(_) => return refuse(Refusal::Flaws(vec![Flaw::DomainRefused])),
        None => return refuse(Refusal::Flaws(vec![Flaw::EmailInvalid])),
    };
    let pending = PendingCode { email, purpose: Purpose::ChangeEmail, account_id: Some(person.account.id) };
    challenge::begin(services, client, pending).await.map(Step::Code)
}

pub(super) async fn proven(
    services: &Services,
    account: &Account,
    email: Email,
    proof: Proof,
) -> Result<Step, Error<Refusal>> {
    // Moving a blocked user to another address would free the first one for a new account.
    match standing::check_account(services, account).await {
        Err(Error::Refused(barred)) if barred.ends_sessions() => return refuse(Refusal::Barred(barred)),
        Err(Error::Fault(fault)) => return Err(fault.into()),
        _ => {}
    }
    let moves = email.key() != account.email_key();
    let linked = account.apim_link == ApimLink::Linked;
    // Asked only now, so that nobody learns of a clash without holding the mailbox.
    if moves
        && linked
        && services
            .apim
            .user_by_email(email.as_str())
            .await?
            .is_some_and(|user| !account.is_apim_user(&user.id))
    {
        return refuse(Refusal::AddressTaken);
    }
    let mut transaction = proof.spend(services).await?;
    let update = sqlx::query(
        "UPDATE accounts SET email = $2, email_key = $3, email_proven = true,
             former_email = CASE WHEN apim_link = 'linked' THEN coalesce(former_email, email) END,
             apim_link = CASE WHEN apim_link = 'linked' THEN 'linked' ELSE 'pending' END
         WHERE id = $1",
    );
    match update.bind(account.id).bind(email.as_str()).bind(email.key()).execute(&mut *transaction).await {
        Err(sqlx::Error::Database(error)) if error.is_unique_violation() => {
            return refuse(Refusal::AddressTaken);
        }
        Ok(updated) if updated.rows_affected() == 0 => return refuse(Refusal::Lapsed),
        updated => updated?,
    };
    queue::enqueue(&mut transaction, &MirrorUser::update(account.id)).await?;
    if moves {
        // What the old mailbox has proven counts no longer.
        sqlx::query("DELETE FROM tickets WHERE account_id = $1")
            .bind(account.id)
            .execute(&mut *transaction)
            .await?;
        MirrorGroups::enqueue(services, &mut transaction, account.id, Some(&account.email)).await?;
        Event::own("email.changed", account.id).record(&mut *transaction).await?;
        Account::announce(services, &mut transaction, "account.updated", account.id).await?;
        account
            .letter(Message::new("mail-email-changed").with("email", email.as_str()))
            .post(services, &mut transaction)
            .await?;
    }
    services.commit(transaction).await?;
    mirror::try_now(services, account.id).await;
    match Account::find(&services.db, account.id).await? {
        Some(now) if now.email == email.as_str() => Ok(Step::EmailChanged),
        _ => refuse(Refusal::AddressTaken),
    }
}
