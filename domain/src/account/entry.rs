//! The end of every way in: the second factor, the person's standing in APIM, and a new session.

use uuid::Uuid;

use super::record::Account;
use super::refusal::Refusal;
use super::session::{self, Client, SessionToken};
use super::standing::{self, Barred, PortalPass};
use super::ticket::{self, Afterwards, Stage};
use crate::audit::Event;
use crate::error::{Error, refuse};
use crate::services::Services;

/// Where a person stands after one step of signing in. Each id is that of a ticket, or of a mailed code.
pub enum Step {
    In(Admission),
    Code(Uuid),
    SecondFactor(Uuid),
    NewPassword(Uuid),
    Register(Uuid),
    Join(Uuid),
    Gone(Uuid),
    EmailChanged,
}

/// A new session, which stands whether or not the portal can be entered too.
pub struct Admission {
    pub session: SessionToken,
    pub pass: Result<Option<PortalPass>, Error<Barred>>,
}

/// For a person whose first factor was right.
pub(super) async fn enter(
    services: &Services,
    client: &Client,
    account: &Account,
    then: Afterwards,
) -> Result<Step, Error<Refusal>> {
    if account.has_second_factor() {
        let stage = Stage::SecondFactor {
            then: if matches!(then, Afterwards::Resume) { Afterwards::Enter } else { then },
        };
        return Ok(Step::SecondFactor(
            ticket::issue(services, &services.db, client, Some(account.id), &stage).await?,
        ));
    }
    go_on(services, client, account, then).await
}

/// For a person whose every factor was right.
pub(super) async fn go_on(
    services: &Services,
    client: &Client,
    account: &Account,
    then: Afterwards,
) -> Result<Step, Error<Refusal>> {
    let afresh = !matches!(then, Afterwards::Resume);
    match then {
        Afterwards::Enter | Afterwards::Resume => {}
        Afterwards::NewPassword => {
            let email = super::Email::parse(&account.email).ok_or(Error::Refused(Refusal::Lapsed))?;
            let stage = Stage::NewPassword { email, newcomer: None };
            return Ok(Step::NewPassword(
                ticket::issue(services, &services.db, client, Some(account.id), &stage).await?,
            ));
        }
        Afterwards::Attach(identity) => {
            let mut transaction = services.db.begin().await?;
            identity.attach(&mut transaction, account.id).await?;
            account.report(services, &mut transaction, "provider.connected").await?;
            services.commit(transaction).await?;
        }
    }
    let pass = match standing::admit(services, account, client.bound_for_portal).await {
        Err(Error::Refused(Barred::Deleted)) => {
            return Ok(Step::Gone(
                ticket::issue(services, &services.db, client, Some(account.id), &Stage::Gone).await?,
            ));
        }
        Err(Error::Refused(barred)) if barred.ends_sessions() => return refuse(Refusal::Barred(barred)),
        // An owner's console is where they see what is stuck, so it stays open while Azure is down.
        Err(Error::Fault(fault))
            if client.bound_for_portal || !services.settings.owners.contains(&account.email_key()) =>
        {
            return Err(fault.into());
        }
        pass => pass,
    };
    let mut transaction = services.db.begin().await?;
    // The password may have been changed while Azure was asked, and that change ends all sessions.
    let unchanged =
        sqlx::query("SELECT FROM accounts WHERE id = $1 AND password_hash IS NOT DISTINCT FROM $2 FOR SHARE");
    if unchanged
        .bind(account.id)
        .bind(&account.password_hash)
        .fetch_optional(&mut *transaction)
        .await?
        .is_none()
    {
        return refuse(Refusal::Lapsed);
    }
    Event::own("session.signed-in", account.id).record(&mut *transaction).await?;
    let session = session::start(services, &mut transaction, client, account.id, afresh).await?;
    transaction.commit().await?;
    Ok(Step::In(Admission { session, pass }))
}
