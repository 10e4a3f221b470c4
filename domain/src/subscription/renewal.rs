//! Renewing a subscription, and paying late for one: each passes the checks of a new subscription again.

use super::holding::{Held, HoldingRefusal};
use super::record::Record;
use super::{eligibility, place};
use crate::account::SignedIn;
use crate::apim::Product;
use crate::audit::Event;
use crate::error::{Error, Fault, refuse};
use crate::flow;
use crate::services::Services;

/// The link to pay may be days old. A request that was approved holds its own place under the limit.
pub(crate) async fn check_before_payment(
    services: &Services,
    person: &SignedIn,
    held: &Held,
) -> Result<(), Error<HoldingRefusal>> {
    let product_id = held.order.as_ref().map_or("", |order| &order.product_id);
    let holds_a_place = held.seen.as_ref().is_some_and(|seen| seen.state.is_live());
    match eligibility::check(services, person, product_id).await {
        Err(Error::Refused(eligibility::Ineligible::LimitReached { .. })) if holds_a_place => Ok(()),
        outcome => outcome.map(drop).map_err(|error| error.map(HoldingRefusal::Ineligible)),
    }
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
        let by_card = held.order.as_ref().is_some_and(|order| order.is_paid_by_card());
        place::set_in_motion(&mut transaction, &held.id, waits, by_card).await?;
        Event::own("subscription.renewed", person.account.id)
            .about(&held.id)
            .record(&mut *transaction)
            .await?;
    }
    transaction.commit().await?;
    place::finish(services, held.id.clone()).await;
    Ok(())
}
