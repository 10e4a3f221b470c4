//! What a person can do with a subscription of their own. APIM says whose it is, each time.

use std::time::Instant;

use super::catalogue;
use super::eligibility::{self, Ineligible};
use super::mirror::{self, MirrorSubscription};
use super::order::Order;
use super::record::Record;
use super::{outcome, place};
use crate::account::{self, Barred, SignedIn};
use crate::apim::{Keys, Product, Subscription, SubscriptionState, WhichKey};
use crate::audit::{Actor, Event};
use crate::error::{Error, Fault, refuse};
use crate::hooks::Objection;
use crate::services::Services;
use crate::{flow, queue};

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
            set_by: current.and_then(|record| record.set_by),
            seen,
        })
    }

    pub fn has_keys(&self) -> bool {
        self.progress == Progress::In(SubscriptionState::Active)
    }

    /// Not one that an owner suspended: cancelling and renewing it would lift the suspension.
    pub fn can_cancel(&self) -> bool {
        matches!(self.progress, Progress::In(state) if state.is_live())
    }

    pub fn can_renew(&self) -> bool {
        let to_product = self.seen.as_ref().is_some_and(|seen| seen.product_id.is_some());
        match self.progress {
            Progress::In(SubscriptionState::Expired) => to_product,
            Progress::In(SubscriptionState::Cancelled) => to_product && self.set_by == Some(Actor::Holder),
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
    if let Some(record) = record {
        held.order = record.order(&mut *services.db.acquire().await?).await?;
    }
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

/// Returns whether APIM has followed already. Cancelling twice is harmless.
pub async fn cancel(
    services: &Services,
    person: &SignedIn,
    held: &Held,
) -> Result<bool, Error<HoldingRefusal>> {
    let cancelled = SubscriptionState::Cancelled;
    match (&held.seen, held.progress) {
        (_, Progress::In(state) | Progress::Becoming(state)) if state == cancelled => {}
        (Some(seen), _) if held.can_cancel() => {
            let mut transaction = services.db.begin().await?;
            Record::adopt(&mut *transaction, person.account.id, seen, &held.product_name).await?;
            mirror::want(&mut transaction, &held.id, cancelled, Actor::Holder, None).await?;
            Event::own("subscription.cancelled", person.account.id)
                .about(&held.id)
                .record(&mut *transaction)
                .await?;
            transaction.commit().await?;
        }
        _ => return refuse(HoldingRefusal::WrongState),
    }
    Ok(queue::settle::<MirrorSubscription>(services, &held.id).await.is_ok())
}

async fn check_renewal(
    services: &Services,
    person: &SignedIn,
    held: &Held,
) -> Result<eligibility::Eligible, Error<HoldingRefusal>> {
    match held.seen.as_ref().and_then(|seen| seen.product_id.as_deref()).filter(|_| held.can_renew()) {
        Some(product_id) => eligibility::check(services, person, product_id)
            .await
            .map_err(|error| error.map(HoldingRefusal::Ineligible)),
        None => refuse(HoldingRefusal::WrongState),
    }
}

/// The product, if the subscription may be renewed, and whether that will wait for approval.
pub async fn renewal(
    services: &Services,
    person: &SignedIn,
    held: &Held,
) -> Result<(Product, bool), Error<HoldingRefusal>> {
    let product = check_renewal(services, person, held).await?.product;
    let waits = needs_approval(services, &product).await?;
    Ok((product, waits))
}

async fn needs_approval(services: &Services, product: &Product) -> Result<bool, Fault> {
    let flow = flow::current(services, &product.id).await?.map(|version| version.flow()).transpose()?;
    Ok(product.needs_approval || flow.is_some_and(|flow| flow.owner_approves))
}

/// Takes the subscription through the checks of a new one. It keeps its keys, and the plan of its order.
pub async fn renew(
    services: &Services,
    person: &SignedIn,
    held: &Held,
    accepts_terms: bool,
) -> Result<(), Error<HoldingRefusal>> {
    let eligible = check_renewal(services, person, held).await?;
    let Some(seen) = &held.seen else { return refuse(HoldingRefusal::WrongState) };
    if eligible.product.terms.is_some() && !accepts_terms {
        return refuse(HoldingRefusal::TermsNotAccepted);
    }
    if let Some(objection) =
        place::ask_owner(services, &eligible, &held.id, &held.name, held.order.as_ref()).await?
    {
        return refuse(HoldingRefusal::Objection(objection));
    }
    let waits = needs_approval(services, &eligible.product).await?;
    let mut transaction = services.db.begin().await?;
    eligible.lock(&mut transaction).await?;
    eligible
        .claim_place(&mut transaction, &held.id)
        .await
        .map_err(|error| error.map(HoldingRefusal::Ineligible))?;
    Record::adopt(&mut *transaction, person.account.id, seen, &held.product_name).await?;
    // Submitted twice, the second finds the state changed and must not ask for it again.
    if Record::lock(&mut transaction, &held.id).await?.is_some_and(|record| record.state == Some(seen.state))
    {
        let state = if waits { SubscriptionState::Submitted } else { SubscriptionState::Active };
        mirror::want(&mut transaction, &held.id, state, Actor::Holder, None).await?;
        Event::own("subscription.renewed", person.account.id)
            .about(&held.id)
            .record(&mut *transaction)
            .await?;
    }
    transaction.commit().await?;
    place::finish(services, held.id.clone()).await;
    Ok(())
}
