//! Mail to people, sent through the queue. A waiting letter is sealed, because it may hold a code.

mod layout;

use std::time::Duration;

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::error::Fault;
use crate::queue::{self, Failure, Job, Run};
use crate::services::Services;
use crate::smtp::SendError;
use crate::wording::Message;

pub(crate) const CODE_LIFETIME: Duration = Duration::from_secs(10 * 60);

/// Its text is the parts of `message`: `-subject`, `-body`, `-action` for the link, and optionally `-note`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Letter {
    to: String,
    language: String,
    message: Message,
    code: Option<String>,
    /// Somebody's own words, such as an owner's reason.
    quote: Option<String>,
    link: Option<String>,
}

impl Letter {
    pub fn new(to: &str, language: &str, message: impl Into<Message>) -> Self {
        Self {
            to: to.to_owned(),
            language: language.to_owned(),
            message: message.into(),
            code: None,
            quote: None,
            link: None,
        }
    }

    pub fn code(self, code: String) -> Self {
        Self { code: Some(code), ..self }
    }

    pub fn quote(self, quote: Option<String>) -> Self {
        Self { quote, ..self }
    }

    pub fn link(self, link: String) -> Self {
        Self { link: Some(link), ..self }
    }

    /// The letter goes out once the caller's transaction commits.
    pub async fn post(self, services: &Services, connection: &mut PgConnection) -> Result<(), Fault> {
        let sealed = services.settings.secret_key.seal("mail", &self)?;
        queue::enqueue(connection, &SendMail { id: Uuid::new_v4(), sealed }).await
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SendMail {
    id: Uuid,
    sealed: String,
}

impl SendMail {
    fn letter(&self, services: &Services) -> Option<Letter> {
        services.settings.secret_key.open("mail", &self.sealed)
    }

    /// For an owner to see, unless the mail says that its recipient's account is closed.
    pub fn recipient(&self, services: &Services) -> Option<String> {
        self.letter(services)
            .filter(|letter| letter.message.id() != "mail-account-closed")
            .map(|letter| letter.to)
    }
}

impl Job for SendMail {
    const KIND: &'static str = "mail";
    type Output = ();

    fn subject(&self) -> String {
        self.id.to_string()
    }

    async fn run(self, services: &Services, run: Run) -> Result<(), Failure> {
        let letter = self.letter(services);
        let letter =
            letter.ok_or_else(|| Failure::GiveUp("it was sealed with another secret_key".to_owned()))?;
        if letter.code.is_some() && run.age > CODE_LIFETIME {
            tracing::warn!("a code expired before its mail could be sent");
            return Ok(());
        }
        services.smtp.send(layout::compose(services, self.id, letter)).await.map_err(|error| match error {
            SendError::Undeliverable(_) => Failure::GiveUp(error.to_string()),
            SendError::Server(_) => Failure::Retry(Fault::internal(error)),
        })
    }
}
