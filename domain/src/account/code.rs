//! A typed code, and where it leads.

use uuid::Uuid;

use super::challenge::{self, PendingCode};
use super::code_mail::Purpose;
use super::entry::{self, Step};
use super::record::Account;
use super::refusal::Refusal;
use super::session::Client;
use super::ticket::Afterwards;
use super::{email_change, guest, reset, sign_up};
use crate::error::{Error, refuse};
use crate::services::Services;

pub async fn confirm_code(
    services: &Services,
    client: &Client,
    id: Uuid,
    typed: &str,
) -> Result<Step, Error<Refusal>> {
    let (PendingCode { email, purpose, account_id }, proof) =
        challenge::check(services, client, id, typed).await?;
    let account = match account_id {
        Some(id) => Account::find(&services.db, id).await?,
        None => None,
    };
    match (purpose, account) {
        (Purpose::SignUp { registration }, _) => {
            sign_up::complete(services, client, email, registration, Some(proof)).await
        }
        (Purpose::Reset, _) => reset::proven(services, client, email, proof).await,
        (Purpose::Guest { apim_user_id }, _) => {
            guest::proven(services, client, email, &apim_user_id, proof).await
        }
        (Purpose::ChangeEmail, Some(account)) => email_change::proven(services, &account, email, proof).await,
        (Purpose::Attach { identity }, Some(account)) => {
            proof.spend(services).await?.commit().await?;
            entry::enter(services, client, &account, Afterwards::Attach(identity)).await
        }
        (Purpose::ChangeEmail | Purpose::Attach { .. }, None) => refuse(Refusal::Lapsed),
    }
}
