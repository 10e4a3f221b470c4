//! Where only subscriptions are delegated, people sign in at the portal and have no password here. They prove who
//! they are by a code, mailed to the address that APIM has for them.

use super::challenge::{self, PendingCode, Proof};
use super::code_mail::Purpose;
use super::details::{Email, Name};
use super::entry::{self, Step};
use super::record::Account;
use super::refusal::Refusal;
use super::session::{Client, SignedIn};
use super::standing::Barred;
use super::ticket::{Afterwards, Newcomer};
use super::{identity, mirror, registration};
use crate::delegation::{Link, Operation};
use crate::error::{Error, Fault, refuse};
use crate::services::Services;

/// An APIM user who has no sign-in of their own here.
pub struct Guest {
    apim_user_id: String,
}

/// The guest that a subscription link is about or, without a link, the signed-in person if they are one.
pub async fn find_guest(
    services: &Services,
    link: Option<&Link>,
    person: Option<&SignedIn>,
) -> Result<Option<Guest>, Fault> {
    let apim_user_id = match (person, link.map(Link::operation)) {
        (Some(person), _) => Some(person.account.apim_user_id.clone()),
        (None, Some(Operation::Subscribe { .. })) => link.and_then(Link::user_id).map(str::to_owned),
        (None, Some(Operation::Unsubscribe { subscription_id } | Operation::Renew { subscription_id })) => {
            match services.apim.subscription(subscription_id).await {
                Err(error) if error.is_invalid_request() => None,
                found => found?.and_then(|subscription| subscription.owner_id),
            }
        }
        _ => None,
    };
    let Some(apim_user_id) = apim_user_id else { return Ok(None) };
    match Account::by_apim_user(&services.db, &apim_user_id).await? {
        Some(account) if identity::has_own_sign_in(services, &services.db, &account).await? => Ok(None),
        _ => Ok(Some(Guest { apim_user_id })),
    }
}

pub async fn mail_guest_code(
    services: &Services,
    client: &Client,
    Guest { apim_user_id }: Guest,
) -> Result<Step, Error<Refusal>> {
    let user = match services.apim.user(&apim_user_id).await {
        Err(error) if error.is_invalid_request() => None,
        user => user?,
    };
    let Some((user, email)) = user.and_then(|user| Email::parse(&user.email).map(|email| (user, email)))
    else {
        return refuse(Refusal::Barred(Barred::Deleted));
    };
    if mirror::is_administrator(services, &user.id).await? {
        return refuse(Refusal::Barred(Barred::Administrator));
    }
    let pending = PendingCode { email, purpose: Purpose::Guest { apim_user_id: user.id }, account_id: None };
    challenge::begin(services, client, pending).await.map(Step::Code)
}

pub(super) async fn proven(
    services: &Services,
    client: &Client,
    email: Email,
    apim_user_id: &str,
    proof: Proof,
) -> Result<Step, Error<Refusal>> {
    let known = match Account::by_apim_user(&services.db, apim_user_id).await? {
        Some(account) => Some(account),
        None => Account::by_email(&services.db, &email).await?,
    };
    if let Some(account) = known {
        if identity::has_own_sign_in(services, &services.db, &account).await? {
            return refuse(Refusal::AddressTaken);
        }
        proof.spend(services).await?.commit().await?;
        return entry::enter(services, client, &account, Afterwards::Enter).await;
    }
    let Some(user) = services.apim.user(apim_user_id).await? else {
        return refuse(Refusal::Barred(Barred::Deleted));
    };
    let newcomer = Newcomer {
        name: Name::or_placeholder(&user.first_name, &user.last_name),
        apim_user_id: Some(user.id),
    };
    registration::register(services, proof.spend(services).await?, client, &email, newcomer.into()).await
}
