//! The job that brings an account's APIM user to its wanted state: there with our details, or gone.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::json;
use uuid::Uuid;

use super::groups::MirrorGroups;
use super::record::{Account, ApimLink};
use crate::apim::{User, UserDetails};
use crate::audit::{Actor, Event};
use crate::error::Fault;
use crate::mail::Letter;
use crate::queue::{self, Failure, Job, Run};
use crate::services::Services;
use crate::wording::Message;

/// APIM's own first user.
const ADMINISTRATOR_ID: &str = "1";

#[derive(Serialize, Deserialize)]
pub(crate) struct MirrorUser {
    account_id: Uuid,
    /// Nothing can exist under our id yet, which saves a look.
    is_new: bool,
    /// The APIM user to delete, now that the account is closed.
    remove: Option<String>,
}

impl MirrorUser {
    pub fn new_user(account_id: Uuid) -> Self {
        Self { account_id, is_new: true, remove: None }
    }

    pub fn update(account_id: Uuid) -> Self {
        Self { account_id, is_new: false, remove: None }
    }

    pub fn removal(account: &Account) -> Self {
        Self { account_id: account.id, is_new: false, remove: Some(account.apim_user_id.clone()) }
    }
}

impl Job for MirrorUser {
    const KIND: &'static str = "apim-user";
    const HEAD_START: Duration = Duration::from_secs(2);
    /// The user, where this run linked them and so has seen that they are no administrator.
    type Output = Option<User>;

    fn subject(&self) -> String {
        self.account_id.to_string()
    }

    async fn run(self, services: &Services, run: Run) -> Result<Option<User>, Failure> {
        if let Some(user_id) = &self.remove {
            // An imported id, or one whose user has been promoted since, may be an administrator's.
            if !is_administrator(services, user_id).await? {
                services.apim.delete_user(user_id).await?;
            }
            return Ok(None);
        }
        let Some(account) = Account::find(&services.db, self.account_id).await? else { return Ok(None) };
        match account.apim_link {
            ApimLink::Pending => {
                let user = create_or_adopt(services, &account, self.is_new && run.is_first).await?;
                if let Some(user) = &user {
                    mirror_block(services, &account, &user.id).await?;
                }
                Ok(user.filter(|_| account.wanted_blocked.is_none()))
            }
            ApimLink::Linked => {
                mirror_block(services, &account, &account.apim_user_id).await?;
                mirror_email(services, &account).await?;
                services
                    .apim
                    .rename_user(&account.apim_user_id, &account.first_name, &account.last_name)
                    .await?;
                Ok(None)
            }
            ApimLink::Administrator | ApimLink::Conflict => Ok(None),
        }
    }
}

/// A state is written only when an owner has asked for it, so that a block made in Azure is never undone.
async fn mirror_block(services: &Services, account: &Account, user_id: &str) -> Result<(), Fault> {
    let Some(blocked) = account.wanted_blocked else { return Ok(()) };
    services.apim.set_user_blocked(user_id, blocked).await?;
    let update = sqlx::query(
        "UPDATE accounts SET blocked = $2, wanted_blocked = nullif(wanted_blocked, $2) WHERE id = $1",
    );
    update.bind(account.id).bind(blocked).execute(&services.db).await?;
    Ok(())
}

/// If another APIM user has taken the new address since it was checked, the account goes back to the old one.
async fn mirror_email(services: &Services, account: &Account) -> Result<(), Fault> {
    let Some(former) = &account.former_email else { return Ok(()) };
    let accepted = match services.apim.set_user_email(&account.apim_user_id, &account.email).await {
        Err(error) if error.is_invalid_request() => false,
        outcome => outcome.map(|()| true)?,
    };
    let email = if accepted { &account.email } else { former };
    let mut transaction = services.db.begin().await?;
    let update = sqlx::query(
        "UPDATE accounts SET email = $3, email_key = $4, former_email = NULL WHERE id = $1 AND email = $2",
    );
    let updated = update
        .bind(account.id)
        .bind(&account.email)
        .bind(email)
        .bind(email.to_lowercase())
        .execute(&mut *transaction)
        .await?;
    if !accepted && updated.rows_affected() == 1 {
        Event::by(Actor::Azure, None, "email.change-refused")
            .to(account.id)
            .record(&mut *transaction)
            .await?;
        MirrorGroups::enqueue(services, &mut transaction, account.id, Some(&account.email)).await?;
        Account::announce(services, &mut transaction, "account.updated", account.id).await?;
        let message = Message::new("mail-email-change-refused").with("email", &account.email);
        Letter::new(former, &account.language, message).post(services, &mut transaction).await?;
    }
    Ok(transaction.commit().await?)
}

async fn create_or_adopt(
    services: &Services,
    account: &Account,
    is_new: bool,
) -> Result<Option<User>, Failure> {
    let apim = &services.apim;
    if !is_new && let Some(user) = apim.user(&account.apim_user_id).await? {
        return adopt(services, account, user).await;
    }
    let details =
        UserDetails { email: &account.email, first_name: &account.first_name, last_name: &account.last_name };
    match apim.create_user(&account.apim_user_id, &details).await {
        Ok(user) => link(services, account, user).await,
        // What ARM answers to a taken address is not documented, so any refusal is followed by a look.
        Err(error) if error.is_invalid_request() => match apim.user_by_email(&account.email).await? {
            Some(user) => adopt(services, account, user).await,
            None => Err(error.into()),
        },
        Err(error) => Err(error.into()),
    }
}

/// Links the account to a user who was there before, with their subscriptions. The mailbox is proven by now.
async fn adopt(services: &Services, account: &Account, user: User) -> Result<Option<User>, Failure> {
    if is_being_deleted(services, &user.id).await? {
        return Err(Fault::internal("the address's former APIM user is still being deleted").into());
    }
    if is_administrator(services, &user.id).await? {
        unlink(services, account.id, ApimLink::Administrator).await?;
        return Ok(None);
    }
    if Account::by_apim_user(&services.db, &user.id).await?.is_some_and(|other| other.id != account.id) {
        unlink(services, account.id, ApimLink::Conflict).await?;
        return Ok(None);
    }
    if (&user.first_name, &user.last_name) != (&account.first_name, &account.last_name) {
        services.apim.rename_user(&user.id, &account.first_name, &account.last_name).await?;
    }
    link(services, account, user).await
}

async fn is_being_deleted(services: &Services, user_id: &str) -> Result<bool, Fault> {
    queue::is_waiting::<MirrorUser>(services, json!({ "remove": user_id })).await
}

/// Whether an APIM user is free to be linked to a new account.
pub(super) async fn can_adopt(services: &Services, user_id: &str) -> Result<bool, Fault> {
    Ok(Account::by_apim_user(&services.db, user_id).await?.is_none()
        && !is_being_deleted(services, user_id).await?
        && !is_administrator(services, user_id).await?)
}

pub(super) async fn is_administrator(services: &Services, user_id: &str) -> Result<bool, Fault> {
    Ok(user_id == ADMINISTRATOR_ID
        || services.apim.user_groups(user_id).await?.iter().any(|group| group.is_administrators))
}

async fn link(services: &Services, account: &Account, user: User) -> Result<Option<User>, Failure> {
    let update = sqlx::query("UPDATE accounts SET apim_link = 'linked', apim_user_id = $2 WHERE id = $1");
    let mut transaction = services.db.begin().await?;
    update.bind(account.id).bind(&user.id).execute(&mut *transaction).await?;
    MirrorGroups::enqueue(services, &mut transaction, account.id, None).await?;
    // Only now does the account have the APIM id that it will keep.
    Account::announce(services, &mut transaction, "account.created", account.id).await?;
    transaction.commit().await?;
    Ok(Some(user))
}

/// Leaves the account without an APIM user: its id goes back to one that nobody has.
pub(super) async fn unlink(services: &Services, account_id: Uuid, why: ApimLink) -> Result<(), Fault> {
    let update = sqlx::query("UPDATE accounts SET apim_link = $2, apim_user_id = $3 WHERE id = $1");
    update.bind(account_id).bind(why).bind(Uuid::new_v4().simple().to_string()).execute(&services.db).await?;
    Ok(())
}

/// Tries the account's job at once. The change is recorded either way, so a failure is left to the worker.
pub(crate) async fn try_now(services: &Services, account_id: Uuid) -> bool {
    queue::settle::<MirrorUser>(services, &account_id.to_string()).await.is_ok()
}
