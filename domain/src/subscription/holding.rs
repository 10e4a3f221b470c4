//! What a person can do with a subscription of their own. APIM says whose it is, each time.

use std::time::Instant;

use super::catalogue;
use super::eligibility::Ineligible;
use super::order::Order;
use super::outcome;
use super::record::Record;
use crate::account::{self, Barred, SignedIn};
use crate::apim::{Keys, Subscription, SubscriptionState, WhichKey};
use crate::audit::{Actor, Event};
use crate::error::{Error, Fault, refuse};
use crate::hooks::Objection;
use crate::payment::CardPayment;
use crate::services::Services;

#[derive(Debug)]
pub enum HoldingRefusal {
    NotFound,
    NotYours,
    /// Its state does not allow this.
    WrongState,
    TermsNotAccepted,
    Barred(Barred),
    Ineligible(Ineligible),
    Objection(Objection),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// Ordered, and not yet in APIM.
    SettingUp,
    AwaitingPayment,
    /// APIM would not create it.
    Failed,
    In(SubscriptionState),
    /// A change is recorded, and on its way to APIM.
    Becoming(SubscriptionState),
}

/// A subscription that is proven to be the person's own.
pub struct Held {
    pub id: String,
    pub name: String,
    pub product_name: String,
    pub progress: Progress,
    pub order: Option<Order>,
    /// The latest, for a plan that is paid by card.
    pub payment: Option<CardPayment>,
    pub(super) seen: Option<Subscription>,
    pub(super) set_by: Option<Actor>,
}

impl Held {
    pub(super) fn new(
        record: Option<&Record>,
        seen: Option<Subscription>,
        product_name: Option<String>,
    ) -> Option<Self> {
        let progress = match (&seen, record.and_then(|record| record.wanted_state)) {
            (Some(seen), Some(wanted)) if wanted != seen.state => Progress::Becoming(wanted),
            (Some(seen), _) => Progress::In(seen.state),
            (None, _) if record?.state.is_some() => return None,
            (None, _) if record?.refusal.is_some() => Progress::Failed,
            (None, _) => Progress::SettingUp,
        };
        let (id, name) = seen
            .as_ref()
            .map(|seen| (&seen.id, &seen.name))
            .or(record.map(|record| (&record.id, &record.name)))?;
        let current = record.filter(|record| record.state == seen.as_ref().map(|seen| seen.state));
        Some(Self {
            id: id.clone(),
            name: name.clone(),
            product_name: product_name
                .or(record.map(|record| record.product_name.clone()))
                .unwrap_or_else(|| name.clone()),
            progress,
            order: None,
            payment: None,
            set_by: current.and_then(|record| record.set_by),
            seen,
        })
    }

    pub(super) async fn add_order(
        &mut self,
        services: &Services,
        record: Option<&Record>,
    ) -> Result<(), Fault> {
        let Some(record) = record else { return Ok(()) };
        self.order = record.order(&mut *services.db.acquire().await?).await?;
        if self.order.as_ref().is_some_and(Order::is_paid_by_card) {
            self.payment = CardPayment::latest(&services.db, &self.id).await?;
        }
        if self.payment.as_ref().is_some_and(CardPayment::is_due)
            && !self.has_keys()
            && !self.is_suspended_by_owner()
        {
            self.progress = Progress::AwaitingPayment;
        }
        Ok(())
    }

    fn is_suspended_by_owner(&self) -> bool {
        self.progress == Progress::In(SubscriptionState::Suspended) && self.set_by != Some(Actor::Billing)
    }

    /// The payment, if the current period is paid for or a trial.
    pub fn paid_up(&self) -> Option<&CardPayment> {
        self.payment.as_ref().filter(|payment| {
            payment.is_live() && payment.status.is_paid_up() && self.progress != Progress::Failed
        })
    }

    pub fn has_keys(&self) -> bool {
        self.progress == Progress::In(SubscriptionState::Active)
    }

    /// Not one that an owner suspended, since renewing it would then lift the suspension; but its billing can be ended.
    pub fn can_cancel(&self) -> bool {
        match self.progress {
            Progress::In(SubscriptionState::Suspended) => {
                !self.is_suspended_by_owner() || self.paid_up().is_some()
            }
            Progress::In(state) => state.is_live(),
            progress => progress == Progress::AwaitingPayment,
        }
    }

    pub fn can_renew(&self) -> bool {
        let to_product = self.seen.as_ref().is_some_and(|seen| seen.product_id.is_some());
        match self.progress {
            Progress::In(SubscriptionState::Expired) => to_product,
            Progress::In(SubscriptionState::Cancelled) => {
                to_product && matches!(self.set_by, Some(Actor::Holder | Actor::Billing))
            }
            _ => false,
        }
    }

    /// What an owner wrote when they turned the request down.
    pub fn rejection_reason(&self) -> Option<&str> {
        self.seen.as_ref().filter(|seen| seen.state == SubscriptionState::Rejected)?.state_comment.as_deref()
    }
}

pub async fn held(services: &Services, person: &SignedIn, id: &str) -> Result<Held, Error<HoldingRefusal>> {
    if id.contains(char::is_control) {
        return refuse(HoldingRefusal::NotFound);
    }
    let own = |record: &Record| record.account_id == person.account.id;
    // Until APIM has it, ours is the only record, and its page works while Azure is down.
    let unborn = Record::find(&services.db, id).await?.filter(|record| own(record) && record.state.is_none());
    let (record, seen) = match unborn {
        Some(record) => (Some(record), None),
        None => {
            let seen = look_up(services, person, id).await?;
            (Record::find(&services.db, &seen.id).await?.filter(own), Some(seen))
        }
    };
    let product_name =
        match seen.as_ref().and_then(|seen| seen.product_id.as_deref()).filter(|_| record.is_none()) {
            Some(product_id) => catalogue::product(services, product_id).await?.map(|product| product.name),
            None => None,
        };
    let mut held =
        Held::new(record.as_ref(), seen, product_name).ok_or(Error::Refused(HoldingRefusal::NotFound))?;
    held.add_order(services, record.as_ref()).await?;
    Ok(held)
}

async fn look_up(
    services: &Services,
    person: &SignedIn,
    id: &str,
) -> Result<Subscription, Error<HoldingRefusal>> {
    let read_at = Instant::now();
    let (standing, seen) =
        tokio::join!(account::check_standing(services, person), services.apim.subscription(id));
    standing.map_err(|error| error.map(HoldingRefusal::Barred))?;
    match seen {
        Ok(Some(seen)) if seen.owner_id.as_ref().is_some_and(|owner| person.account.is_apim_user(owner)) => {
            outcome::observe(services, &seen.id, Some(&seen), read_at).await?;
            Ok(seen)
        }
        Ok(Some(_)) => refuse(HoldingRefusal::NotYours),
        Ok(None) => refuse(HoldingRefusal::NotFound),
        Err(error) if error.is_invalid_request() => refuse(HoldingRefusal::NotFound),
        Err(error) => Err(error.into()),
    }
}

pub async fn keys(services: &Services, held: &Held) -> Result<Option<Keys>, Fault> {
    Ok(if held.has_keys() { Some(services.apim.keys(&held.id).await?) } else { None })
}

pub async fn regenerate_key(
    services: &Services,
    person: &SignedIn,
    held: &Held,
    which: WhichKey,
) -> Result<(), Error<HoldingRefusal>> {
    if !held.has_keys() {
        return refuse(HoldingRefusal::WrongState);
    }
    // Not a job: run late or twice, it would replace a key that the person has started to use.
    services.apim.regenerate_key(&held.id, which).await?;
    Ok(Event::own("subscription.key-regenerated", person.account.id)
        .about(&held.id)
        .record(&services.db)
        .await?)
}
