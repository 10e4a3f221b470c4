//! Signing up, under the owner's rules. No account exists until the mailbox is proven, and no page tells whether an
//! address is taken.

use rules::Answers;
use serde_json::json;
use uuid::Uuid;

use super::challenge::{self, PendingCode, Proof};
use super::code_mail::Purpose;
use super::details::{Email, Flaw, Name};
use super::entry::{self, Step};
use super::identity::{self, Identity};
use super::profile::{check_answers, check_password, domain_is_welcome};
use super::record::Account;
use super::refusal::Refusal;
use super::registration::{self, Registration};
use super::session::Client;
use super::throttle;
use super::ticket::{self, Afterwards, Stage};
use crate::error::{Error, refuse};
use crate::services::Services;
use crate::{hooks, question};

#[derive(Clone, Copy)]
pub struct SignUpForm<'a> {
    pub first_name: &'a str,
    pub last_name: &'a str,
    pub email: &'a str,
    pub answers: &'a Answers,
    pub accepts_terms: bool,
}

pub async fn sign_up(
    services: &Services,
    client: &Client,
    form: SignUpForm<'_>,
    password: &str,
) -> Result<Step, Error<Refusal>> {
    let settings = &services.settings;
    if !settings.passwords {
        return refuse(Refusal::PasswordsOff);
    }
    if !settings.sign_up.open {
        return refuse(Refusal::SignUpClosed);
    }
    let mut flaws = Vec::from_iter(
        check_password(services, password, &[form.first_name, form.last_name, form.email]).err(),
    );
    flaws.extend(
        Email::parse(form.email)
            .filter(|email| !domain_is_welcome(services, email))
            .map(|_| Flaw::DomainRefused),
    );
    let (email, mut registration) = read(services, client, form, flaws).await?;
    registration.password_hash = Some(services.hasher.hash(password).await?);
    ask_for_code(services, client, email, registration).await
}

/// The page that asks somebody who came through a provider for what the provider did not say.
pub async fn finish_provider_sign_up(
    services: &Services,
    client: &Client,
    id: Uuid,
    form: SignUpForm<'_>,
) -> Result<Step, Error<Refusal>> {
    match ticket::ticket_stage(services, client, id).await?.0 {
        Stage::Register { identity, email, verified, .. } => {
            let step = with_identity(services, client, identity, email.filter(|_| verified), form).await?;
            // The ticket is kept while a code is awaited, for a person who goes back to correct the address.
            if !matches!(step, Step::Code(_)) {
                sqlx::query("DELETE FROM tickets WHERE id = $1").bind(id).execute(&services.db).await?;
            }
            Ok(step)
        }
        _ => refuse(Refusal::Lapsed),
    }
}

/// `verified` is the address that the provider vouches for. Any other is proven by code.
pub(super) async fn with_identity(
    services: &Services,
    client: &Client,
    identity: Identity,
    verified: Option<Email>,
    form: SignUpForm<'_>,
) -> Result<Step, Error<Refusal>> {
    let form = SignUpForm { email: verified.as_ref().map_or(form.email, Email::as_str), ..form };
    let (email, mut registration) = read(services, client, form, Vec::new()).await?;
    registration.identity = Some(identity);
    match verified {
        Some(_) => complete(services, client, email, registration, None).await,
        None => ask_for_code(services, client, email, registration).await,
    }
}

async fn read(
    services: &Services,
    client: &Client,
    form: SignUpForm<'_>,
    mut flaws: Vec<Flaw>,
) -> Result<(Email, Registration), Error<Refusal>> {
    let rules = &services.settings.sign_up;
    let (name, email) = (Name::parse(form.first_name, form.last_name), Email::parse(form.email));
    let profile = check_answers(services, form.answers, &mut flaws);
    flaws.extend(name.clone().err().into_iter().flatten());
    flaws.extend(email.is_none().then_some(Flaw::EmailInvalid));
    flaws.extend((rules.terms.is_some() && !form.accepts_terms).then_some(Flaw::TermsNotAccepted));
    let (Ok(name), Some(email), true) = (name, email, flaws.is_empty()) else {
        return refuse(Refusal::Flaws(flaws));
    };

    throttle::allow_sign_up(services, client).await?;
    let data = json!({ "account": {
        "email": email,
        "first_name": name.first,
        "last_name": name.last,
        "language": client.language,
        "profile": question::to_json(&rules.questions, &profile),
    }});
    if let Some(objection) = hooks::ask(services, "account.validate", data).await? {
        return refuse(Refusal::Objection(objection));
    }
    let terms = rules.terms.as_ref().map(|terms| terms.get(&services.wording, &client.language));
    Ok((
        email,
        Registration { name, profile, terms, password_hash: None, identity: None, apim_user_id: None },
    ))
}

async fn ask_for_code(
    services: &Services,
    client: &Client,
    email: Email,
    registration: Registration,
) -> Result<Step, Error<Refusal>> {
    let pending = PendingCode { email, purpose: Purpose::SignUp { registration }, account_id: None };
    challenge::begin(services, client, pending).await.map(Step::Code)
}

/// The mailbox is proven: by `proof`, or else by the provider.
pub(super) async fn complete(
    services: &Services,
    client: &Client,
    email: Email,
    registration: Registration,
    proof: Option<Proof>,
) -> Result<Step, Error<Refusal>> {
    let by_code = proof.is_some();
    let begin = async || match proof {
        Some(proof) => proof.spend(services).await,
        None => Ok(services.db.begin().await?),
    };
    if let Some(identity) = registration.identity.clone()
        && let Some(account) = Account::by_email(&services.db, &email).await?
    {
        begin().await?.commit().await?;
        return meet_account(services, client, identity, email, &account, by_code).await;
    }
    let (open, welcome) = (services.settings.sign_up.open, domain_is_welcome(services, &email));
    if !(open && welcome) && registration::newcomer(services, &email).await?.is_none() {
        return refuse(if open { Refusal::Flaws(vec![Flaw::DomainRefused]) } else { Refusal::SignUpClosed });
    }
    registration::register(services, begin().await?, client, &email, registration).await
}

/// A new identity has the address of an account. Only that account's own sign-in can join the two; for an account
/// that has none, that is a mailed code.
pub(super) async fn meet_account(
    services: &Services,
    client: &Client,
    identity: Identity,
    email: Email,
    account: &Account,
    proven_by_code: bool,
) -> Result<Step, Error<Refusal>> {
    if identity::has_own_sign_in(services, &services.db, account).await? {
        Ok(Step::Join(
            ticket::issue(services, &services.db, client, Some(account.id), &Stage::Join { identity })
                .await?,
        ))
    } else if proven_by_code {
        entry::enter(services, client, account, Afterwards::Attach(identity)).await
    } else {
        let pending =
            PendingCode { email, purpose: Purpose::Attach { identity }, account_id: Some(account.id) };
        challenge::begin(services, client, pending).await.map(Step::Code)
    }
}
