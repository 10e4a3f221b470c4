//! The SMTP client.

use std::time::Duration;

use lettre::message::{Mailbox, MultiPart};
use lettre::transport::smtp::Error;
use lettre::{Address, AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use secrecy::{ExposeSecret, SecretString};

pub struct SmtpSettings {
    pub url: SecretString,
    pub from: Sender,
}

pub struct Sender(Mailbox);

impl Sender {
    pub fn parse(text: &str) -> Option<Self> {
        text.parse().ok().map(Self)
    }

    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }
}

pub(crate) struct Outgoing {
    /// The same on each attempt, so that a mailbox can tell a repeat from a new mail.
    pub id: String,
    pub to: String,
    pub subject: String,
    pub text: String,
    pub html: String,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SendError {
    #[error("the mail cannot be delivered to its recipient: {0}")]
    Undeliverable(String),
    #[error("the mail server did not take the mail: {0}")]
    Server(Error),
}

pub(crate) struct Smtp {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
}

impl Smtp {
    pub fn new(settings: &SmtpSettings) -> Result<Self, Error> {
        let transport = AsyncSmtpTransport::<Tokio1Executor>::from_url(settings.url.expose_secret())?
            .timeout(Some(Duration::from_secs(10)))
            .build();
        Ok(Self { transport, from: settings.from.0.clone() })
    }

    /// Connects and signs in, and sends nothing.
    pub async fn probe(&self) -> Result<bool, Error> {
        self.transport.test_connection().await
    }

    pub async fn send(&self, mail: Outgoing) -> Result<(), SendError> {
        let undeliverable = |cause: &dyn std::fmt::Display| SendError::Undeliverable(cause.to_string());
        let to: Address = mail.to.parse().map_err(|error| undeliverable(&error))?;
        let message = Message::builder()
            .from(self.from.clone())
            .to(to.into())
            .message_id(Some(format!("<{}@{}>", mail.id, self.from.email.domain())))
            .subject(mail.subject.replace(char::is_control, " "))
            .multipart(MultiPart::alternative_plain_html(mail.text, mail.html))
            .map_err(|error| undeliverable(&error))?;
        match self.transport.send(message).await {
            Ok(_) => Ok(()),
            // Only these codes are about the recipient. Other permanent ones, such as a wrong password, are
            // the operator's to mend, and the mail waits for that. The reply's text would repeat the address.
            Err(error) => Err(match error.status().map(u16::from) {
                Some(code @ (550 | 551 | 553)) => undeliverable(&format!("SMTP status {code}")),
                _ => SendError::Server(error),
            }),
        }
    }
}
