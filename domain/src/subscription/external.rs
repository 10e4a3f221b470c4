//! A step on the owner's own page. The browser carries a signed order reference there and a signed answer back;
//! the two are signed under different labels, so that one cannot pass for the other.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use chrono::Utc;
use serde_json::json;
use url::Url;
use uuid::Uuid;

use super::order::Order;
use crate::account::SignedIn;
use crate::error::{Error, Fault, refuse};
use crate::flow::StepKind;
use crate::keys::Key;
use crate::services::Services;

const LIFETIME_SECONDS: i64 = 60 * 60;
const MAX_REFERENCE_LENGTH: usize = 200;

/// The query that the owner's page sends the browser back with.
pub struct ExternalAnswer<'a> {
    pub order: &'a str,
    pub expires: &'a str,
    pub result: &'a str,
    pub reference: &'a str,
    pub signature: &'a str,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExternalRefusal {
    Forged,
    /// For another order, used already, or given before the order changed.
    Stale,
    Expired,
    Declined,
}

fn key(services: &Services) -> Result<Key, Fault> {
    Key::new(&services.settings.signing_secret).ok_or_else(|| Fault::internal("signing_secret is too short"))
}

/// The owner's page and the order's reference, if the order stands at an external step.
fn waiting_at(order: &Order, person: &SignedIn) -> Option<(usize, Url, String)> {
    let index = order.route().next_open().filter(|_| order.placed_at.is_none())?;
    let StepKind::External(url) = &order.flow.steps[index].kind else { return None };
    let plan = order.plan();
    let reference = json!({
        "id": order.id,
        "step": index + 1,
        "round": order.external_round,
        "user_id": person.account.apim_user_id,
        "product_id": order.product_id,
        "plan": plan.map(|plan| &plan.id),
        "price": plan.map(|plan| plan.price.amount()),
        "currency": plan.map(|plan| plan.price.currency()),
    });
    Some((index, url.clone(), URL_SAFE_NO_PAD.encode(reference.to_string())))
}

/// Where to send the browser; it comes back to `return_path` on this site.
pub fn external_address(
    services: &Services,
    person: &SignedIn,
    order: &Order,
    return_path: &str,
) -> Result<Option<Url>, Fault> {
    let Some((_, mut url, reference)) = waiting_at(order, person) else { return Ok(None) };
    let expires = (Utc::now().timestamp() + LIFETIME_SECONDS).to_string();
    let return_to = services.settings.site_link(return_path);
    let signature = key(services)?.sign(["request", &reference, &expires, &return_to].join("\n").as_bytes());
    url.query_pairs_mut()
        .append_pair("order", &reference)
        .append_pair("expires", &expires)
        .append_pair("return_to", &return_to)
        .append_pair("signature", &hex::encode(signature));
    Ok(Some(url))
}

pub async fn accept_external(
    services: &Services,
    person: &SignedIn,
    id: Uuid,
    answer: ExternalAnswer<'_>,
) -> Result<(), Error<ExternalRefusal>> {
    let parts = ["answer", answer.order, answer.expires, answer.result, answer.reference];
    let signature = hex::decode(answer.signature).unwrap_or_default();
    let well_formed = !parts.concat().contains(char::is_control)
        && answer.reference.chars().count() <= MAX_REFERENCE_LENGTH;
    if !well_formed || !key(services)?.verifies(parts.join("\n").as_bytes(), &signature) {
        return refuse(ExternalRefusal::Forged);
    }
    if !answer.expires.parse().is_ok_and(|expires: i64| expires > Utc::now().timestamp()) {
        return refuse(ExternalRefusal::Expired);
    }
    let mut transaction = services.db.begin().await?;
    let Some(mut order) = Order::load(&mut transaction, id, person.account.id).await? else {
        return refuse(ExternalRefusal::Stale);
    };
    let Some((index, ..)) = waiting_at(&order, person).filter(|(.., reference)| reference == answer.order)
    else {
        return refuse(ExternalRefusal::Stale);
    };
    let accepted = answer.result == "accepted";
    order.external_round += 1;
    order.set_done(index, accepted);
    order.external_results.extend(accepted.then(|| (index, answer.reference.to_owned())));
    order.save_progress(&mut transaction).await?;
    transaction.commit().await?;
    if accepted { Ok(()) } else { refuse(ExternalRefusal::Declined) }
}
