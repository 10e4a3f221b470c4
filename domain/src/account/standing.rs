//! Whether APIM lets a person in, read afresh each time, and the token that signs them in to the portal.
//!
//! An administrator's token would open the portal's editor, so none ever leaves this module.

use secrecy::{ExposeSecret, SecretString};

use super::mirror::{self, MirrorUser};
use super::record::{Account, ApimLink};
use super::session::{self, SignedIn};
use crate::apim::{User, UserState};
use crate::audit::{Actor, Event};
use crate::delegation::PortalPath;
use crate::error::{Error, Fault, refuse};
use crate::queue;
use crate::services::Services;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Barred {
    Blocked,
    /// APIM's user waits for an activation.
    Pending,
    Deleted,
    Administrator,
    Conflict,
    /// The APIM user's id holds characters that the portal cannot read in a token.
    UnusableId,
}

impl Barred {
    /// The others keep a person out of the portal, but not out of their account here.
    pub fn ends_sessions(self) -> bool {
        matches!(self, Self::Blocked | Self::Pending | Self::Deleted)
    }
}

pub struct PortalPass(SecretString);

impl PortalPass {
    pub fn address(&self, services: &Services, page: &PortalPath) -> String {
        services.settings.portal_link(&page.behind_sign_in(self.0.expose_secret()))
    }
}

pub async fn portal_pass(services: &Services, person: &SignedIn) -> Result<PortalPass, Error<Barred>> {
    let pass = admit(services, &person.account, true).await?;
    Ok(pass.ok_or_else(|| Fault::internal("no portal token was fetched"))?)
}

pub async fn check_standing(services: &Services, person: &SignedIn) -> Result<(), Error<Barred>> {
    check_account(services, &person.account).await
}

pub(crate) async fn check_account(services: &Services, account: &Account) -> Result<(), Error<Barred>> {
    admit(services, account, false).await.map(drop)
}

/// The person's account once its APIM user exists, and so has the id that it will keep.
pub(crate) async fn linked(services: &Services, person: &SignedIn) -> Result<Account, Error<Barred>> {
    Ok(link(services, &person.account).await?.0)
}

pub(super) async fn admit(
    services: &Services,
    account: &Account,
    to_portal: bool,
) -> Result<Option<PortalPass>, Error<Barred>> {
    let outcome = look_up(services, account, to_portal).await;
    if matches!(outcome, Err(Error::Refused(barred)) if barred.ends_sessions()) {
        session::end_all(&services.db, account.id).await?;
    }
    outcome
}

async fn look_up(
    services: &Services,
    account: &Account,
    to_portal: bool,
) -> Result<Option<PortalPass>, Error<Barred>> {
    if account.wanted_blocked == Some(true) {
        return refuse(Barred::Blocked);
    }
    let (account, just_read) = link(services, account).await?;
    let (apim, id) = (&services.apim, account.apim_user_id.as_str());
    let usable = id.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
    let known_ordinary = just_read.is_some();
    // All at once, because a round trip to Azure is what people wait for. The token is dropped unless all is well.
    let (user, groups, token) = tokio::join!(
        async { if just_read.is_some() { Ok(just_read) } else { apim.user(id).await } },
        async { if to_portal && !known_ordinary { apim.user_groups(id).await } else { Ok(Vec::new()) } },
        async { if to_portal && usable { Some(apim.portal_token(id).await) } else { None } },
    );
    let state = user?.map(|user| user.state);
    if account.blocked != (state == Some(UserState::Blocked)) {
        note_block(services, &account).await?;
    }
    match state {
        Some(UserState::Active) => {}
        Some(UserState::Blocked) => return refuse(Barred::Blocked),
        Some(UserState::Pending) => return refuse(Barred::Pending),
        Some(UserState::Deleted) | None => return refuse(Barred::Deleted),
    }
    if groups?.iter().any(|group| group.is_administrators) {
        mirror::unlink(services, account.id, ApimLink::Administrator).await?;
        return refuse(Barred::Administrator);
    }
    if to_portal && !usable {
        return refuse(Barred::UnusableId);
    }
    Ok(token.transpose()?.map(PortalPass))
}

/// Reads the user's state while `other` is awaited, so that an owner sees a block that was made in Azure.
pub(crate) async fn notice_block<T>(
    services: &Services,
    account: &Account,
    other: impl Future<Output = Result<T, crate::apim::ApimError>>,
) -> Result<T, Fault> {
    let (user, other) = tokio::try_join!(services.apim.user(&account.apim_user_id), other)?;
    if account.blocked != user.is_some_and(|user| user.state == UserState::Blocked) {
        note_block(services, account).await?;
    }
    Ok(other)
}

/// Somebody has blocked or unblocked the user in Azure.
async fn note_block(services: &Services, account: &Account) -> Result<(), Fault> {
    let mut transaction = services.db.begin().await?;
    let update = sqlx::query(
        "UPDATE accounts SET blocked = NOT blocked WHERE id = $1 AND blocked = $2 AND wanted_blocked IS NULL",
    );
    if update.bind(account.id).bind(account.blocked).execute(&mut *transaction).await?.rows_affected() == 1 {
        let action = if account.blocked { "account.unblocked" } else { "account.blocked" };
        Event::by(Actor::Azure, None, action).to(account.id).record(&mut *transaction).await?;
        Account::announce(services, &mut transaction, "account.updated", account.id).await?;
    }
    services.commit(transaction).await
}

/// Creates or finds the APIM user if that is still to do, in which case the user comes back as just read.
async fn link(services: &Services, account: &Account) -> Result<(Account, Option<User>), Error<Barred>> {
    let (mut account, mut user) = (account.clone(), None);
    if account.apim_link == ApimLink::Pending {
        // An imported account has no job until its first sign-in.
        queue::ensure(services, &MirrorUser::update(account.id)).await?;
        user = queue::settle::<MirrorUser>(services, &account.id.to_string()).await?.flatten();
        account = Account::find(&services.db, account.id).await?.ok_or(Error::Refused(Barred::Deleted))?;
    }
    match account.apim_link {
        ApimLink::Linked => Ok((account, user)),
        ApimLink::Administrator => refuse(Barred::Administrator),
        ApimLink::Conflict => refuse(Barred::Conflict),
        ApimLink::Pending => Err(Fault::Delayed("the APIM user is still being created".to_owned()).into()),
    }
}
