//! The product owners, who are named by address in the configuration.

use sqlx::PgConnection;

use crate::error::Fault;
use crate::mail::Letter;
use crate::services::Services;
use crate::wording::Message;

/// Mails each owner, in their account's language if they have one, with a link to a page of this site.
pub(crate) async fn tell_owners(
    services: &Services,
    connection: &mut PgConnection,
    message: Message,
    page: &str,
) -> Result<(), Fault> {
    for address in &services.settings.owners {
        let language = sqlx::query_scalar("SELECT language FROM accounts WHERE email_key = $1").bind(address);
        let language: Option<String> = language.fetch_optional(&mut *connection).await?;
        let letter = Letter::new(
            address,
            language.as_deref().unwrap_or(services.wording.default_language()),
            message.clone(),
        );
        letter.link(services.settings.site_link(page)).post(services, connection).await?;
    }
    Ok(())
}
