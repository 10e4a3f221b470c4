//! The job that makes a wanted change to a subscription in APIM. A change made in Azure meanwhile wins.

use std::time::Duration;

use sqlx::PgConnection;

use super::outcome::{self, Change};
use super::record::Record;
use super::wish::{MirrorSubscription, UNPAID};
use crate::account::{self, Account, ApimLink};
use crate::apim::{ApimError, Keys, SubscriptionState};
use crate::audit::Actor;
use crate::error::Fault;
use crate::payment;
use crate::queue::{Failure, Job, Run};
use crate::services::Services;
use crate::wording::Message;

/// Replaces [`UNPAID`] when that suspension ends. APIM would keep it, and an owner's next one would pass for billing's.
const LIFTED: &str = "No longer waiting for a card payment";

impl Job for MirrorSubscription {
    const KIND: &'static str = "apim-subscription";
    const HEAD_START: Duration = Duration::from_secs(2);
    type Output = Option<Keys>;

    fn subject(&self) -> String {
        self.id.clone()
    }

    async fn run(self, services: &Services, run: Run) -> Result<Option<Keys>, Failure> {
        let Some(record) = Record::find(&services.db, &self.id).await? else { return Ok(None) };
        let (Some(wanted), Some(by)) = (record.wanted_state, record.wanted_by) else { return Ok(None) };
        let Some(account) = Account::find(&services.db, record.account_id).await? else { return Ok(None) };
        if account.apim_link == ApimLink::Pending {
            return Err(Fault::Delayed("its holder's APIM user is still being created".to_owned()).into());
        }
        let wish = Change { state: Some(wanted), by, reason: record.reason.clone() };
        let result = match record.state {
            None => create(services, &account, &record, wanted, run).await,
            Some(_) => alter(services, &record, wanted).await.map(|instead| (instead, None)),
        };

        let mut transaction = services.db.begin().await?;
        let Some(now) = Record::lock(&mut transaction, &self.id).await? else { return Ok(None) };
        // A newer wish keeps its place, and has its own run of this job. APIM may have changed even if our record
        // does not, so a reading that began before now must not count.
        let fulfilled = sqlx::query(
            "UPDATE subscriptions SET wanted_state = NULL, wanted_by = NULL, changed_at = clock_timestamp()
             WHERE id = $1 AND wanted_state = $2",
        );
        fulfilled.bind(&self.id).bind(wanted).execute(&mut *transaction).await?;
        let keys = match result {
            Ok((instead, keys)) => {
                let change = instead.unwrap_or(wish);
                if change.state != now.state
                    || (change.by == Actor::Azure && now.set_by != Some(Actor::Azure))
                {
                    outcome::apply(services, &mut transaction, &now, change).await?;
                }
                keys.filter(|_| wanted == SubscriptionState::Active)
            }
            Err(error) if error.is_invalid_request() || error.is_missing_entity() => {
                note_refusal(services, &mut transaction, &account, &now, wanted, &error).await?;
                None
            }
            Err(error) => return Err(error.into()),
        };
        transaction.commit().await?;
        Ok(keys)
    }
}

/// Returns what happened in place of the wish, if anything did, and the new keys.
async fn create(
    services: &Services,
    account: &Account,
    record: &Record,
    wanted: SubscriptionState,
    run: Run,
) -> Result<(Option<Change>, Option<Keys>), ApimError> {
    let existing = if run.is_first { None } else { services.apim.subscription(&record.id).await? };
    let product_id = record.product_id.as_deref().unwrap_or_default();
    let (seen, keys) = match existing {
        Some(seen) => (seen, None),
        None => {
            services
                .apim
                .create_subscription(&record.id, &account.apim_user_id, product_id, &record.name, wanted)
                .await?
        }
    };
    // An earlier run made it, for an earlier wish, and did not live to say so.
    if seen.state != wanted
        && seen.state.is_live()
        && wanted != SubscriptionState::Submitted
        && record.wanted_by != Some(Actor::Holder)
    {
        services.apim.set_subscription_state(&seen, wanted, record.reason.as_deref()).await?;
        return Ok((None, None));
    }
    Ok(((seen.state != wanted).then(|| Change::in_azure(Some(&seen))), keys))
}

async fn alter(
    services: &Services,
    record: &Record,
    wanted: SubscriptionState,
) -> Result<Option<Change>, ApimError> {
    let mut collisions = 0;
    loop {
        let Some(seen) = services.apim.subscription(&record.id).await? else {
            return Ok(Some(Change::in_azure(None)));
        };
        // A suspension that changes hands keeps its state, and gets a new comment.
        let hands_over =
            record.state == Some(wanted) && record.reason.is_some() && record.reason != seen.state_comment;
        let is_suspended = seen.state == SubscriptionState::Suspended;
        let for_payment = is_suspended && seen.state_comment.as_deref() == Some(UNPAID);
        // Billing neither lifts an owner's suspension nor takes it for its own.
        let owners_suspension = is_suspended
            && !for_payment
            && record.wanted_by == Some(Actor::Billing)
            && wanted != SubscriptionState::Cancelled
            && !(hands_over && wanted == SubscriptionState::Suspended);
        if owners_suspension {
            return Ok(Some(Change::in_azure(Some(&seen))));
        }
        if seen.state == wanted && !hands_over {
            return Ok(None);
        }
        // An approval that crossed a cancellation does not undo it. A suspension for payment that we know nothing
        // of is our own, whose reply was lost.
        let still_applies = Some(seen.state) == record.state
            || (wanted == SubscriptionState::Cancelled && seen.state.is_live())
            || (for_payment && record.state == Some(SubscriptionState::Active));
        if !still_applies {
            return Ok(Some(Change::in_azure(Some(&seen))));
        }
        let comment = record.reason.as_deref().or(for_payment.then_some(LIFTED));
        match services.apim.set_subscription_state(&seen, wanted, comment).await {
            Err(error) if error.status() == Some(412) && collisions < 3 => collisions += 1,
            result => return result.map(|()| None),
        }
    }
}

/// The person may have been told that the order stands, so a final no goes to them and to the owners.
async fn note_refusal(
    services: &Services,
    connection: &mut PgConnection,
    account: &Account,
    record: &Record,
    wanted: SubscriptionState,
    error: &ApimError,
) -> Result<(), Fault> {
    tracing::error!(subscription = record.id, %error, "APIM refused a change to a subscription");
    let update =
        sqlx::query("UPDATE subscriptions SET refusal = $2, changed_at = clock_timestamp() WHERE id = $1");
    update.bind(&record.id).bind(error.to_string()).execute(&mut *connection).await?;
    let about = |id: &str| Message::new(id).with("product", &record.product_name);
    if record.state.is_none() {
        account.letter(about("mail-order-failed")).post(services, connection).await?;
    }
    if wanted == SubscriptionState::Active
        && payment::undeliverable(connection, &record.id, &error.to_string()).await?
    {
        return account::tell_owners(
            services,
            connection,
            about("mail-money-without-access"),
            "/console/stuck",
        )
        .await;
    }
    let message = about("mail-change-refused").with("email", &account.email).with("cause", error.to_string());
    account::tell_owners(services, connection, message, "/console/orders").await
}
