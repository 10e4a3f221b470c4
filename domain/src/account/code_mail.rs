//! The job that writes the mail for a requested code. Only the mailbox's holder learns what we know of the address.

use serde::{Deserialize, Serialize};
use sqlx::types::Json;
use uuid::Uuid;

use super::details::Email;
use super::identity::Identity;
use super::record::Account;
use super::registration::{self, Registration};
use crate::error::Fault;
use crate::mail::Letter;
use crate::queue::{Failure, Job, Run};
use crate::services::Services;

/// What the right code leads to.
#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Purpose {
    SignUp {
        registration: Registration,
    },
    Reset,
    ChangeEmail,
    /// Somebody without a sign-in of their own, who came with a link from the portal.
    Guest {
        apim_user_id: String,
    },
    /// Connects a provider to an account that has no other sign-in.
    Attach {
        identity: Identity,
    },
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SendCode {
    pub(super) challenge: Uuid,
}

#[derive(sqlx::FromRow)]
struct Request {
    email: String,
    language: String,
    purpose: Json<Purpose>,
    account_id: Option<Uuid>,
}

impl Job for SendCode {
    const KIND: &'static str = "code";
    type Output = ();

    fn subject(&self) -> String {
        self.challenge.to_string()
    }

    async fn run(self, services: &Services, _: Run) -> Result<(), Failure> {
        let query =
            sqlx::query_as("SELECT * FROM challenges WHERE id = $1 AND NOT mailed AND expires_at > now()");
        let Some(request): Option<Request> = query.bind(self.challenge).fetch_optional(&services.db).await?
        else {
            return Ok(());
        };
        let Some(email) = Email::parse(&request.email) else { return Ok(()) };
        let account = Account::by_email(&services.db, &email).await?;
        let (message, instead) = choose(services, &request, &email, account.as_ref()).await?;
        let letter = Letter::new(
            email.as_str(),
            account.as_ref().map_or(&request.language, |account| &account.language),
            message,
        );
        let code = format!("{:08}", rand::random_range(0..100_000_000_u32));
        let hash = services.settings.secret_key.hash("code", &format!("{} {code}", self.challenge));
        let (letter, hash) = match instead {
            Some(page) => (letter.link(services.settings.site_link(page)), None),
            None => (letter.code(code), Some(hash)),
        };

        let mut transaction = services.db.begin().await?;
        let update =
            sqlx::query("UPDATE challenges SET mailed = true, code_hash = $2 WHERE id = $1 AND NOT mailed");
        if update.bind(self.challenge).bind(hash).execute(&mut *transaction).await?.rows_affected() == 1 {
            letter.post(services, &mut transaction).await?;
        }
        Ok(transaction.commit().await?)
    }
}

/// The mail's message and, where it must hold no code, the page that it links to instead.
async fn choose(
    services: &Services,
    request: &Request,
    email: &Email,
    account: Option<&Account>,
) -> Result<(&'static str, Option<&'static str>), Fault> {
    Ok(match (&request.purpose.0, account) {
        (Purpose::SignUp { registration }, Some(_)) if registration.identity.is_none() => {
            ("mail-address-taken", Some("/sign-in"))
        }
        (Purpose::SignUp { .. }, _) => ("mail-sign-up", None),
        (Purpose::Reset, None) if registration::newcomer(services, email).await?.is_none() => {
            ("mail-no-account", Some("/sign-up"))
        }
        (Purpose::Reset, _) => ("mail-reset", None),
        (Purpose::ChangeEmail, Some(account)) if Some(account.id) != request.account_id => {
            ("mail-address-taken", Some("/sign-in"))
        }
        (Purpose::ChangeEmail, _) => ("mail-confirm-address", None),
        (Purpose::Guest { .. } | Purpose::Attach { .. }, _) => ("mail-sign-in-code", None),
    })
}
