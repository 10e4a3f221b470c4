//! Starting, resuming and filling in an order. A person has one open order for each product, on every device.

use rules::{Answers, Field, Verdict};
use sqlx::types::Json;
use uuid::Uuid;

use super::eligibility::{self, Eligible, Ineligible};
use super::order::{Order, REVIEW_FIELDS};
use super::place::{self, PlaceRefusal, Placed};
use crate::account::SignedIn;
use crate::delegation::Link;
use crate::error::{Error, Fault};
use crate::flow::{self, StepKind};
use crate::services::Services;

pub enum Arrival {
    Wizard(Uuid),
    /// The flow is silent, and this link has placed its order, now or before.
    Placed(Placed),
}

/// Only a link from the portal can subscribe silently. Our own pages lead to the review.
pub async fn arrive(
    services: &Services,
    person: &SignedIn,
    product_id: &str,
    link: Option<&Link>,
) -> Result<Arrival, Error<PlaceRefusal>> {
    let link_hash = link.map(|link| services.settings.secret_key.hash("link", link.signature()));
    let placed_before = || async {
        let query = sqlx::query_scalar("SELECT id FROM orders WHERE account_id = $1 AND link_hash = $2");
        let id: Option<Uuid> =
            query.bind(person.account.id).bind(link_hash).fetch_optional(&services.db).await?;
        Ok::<_, Fault>(id.map(|id| id.simple().to_string()))
    };
    let eligible = eligibility::check(services, person, product_id).await;
    if let Some(subscription_id) = placed_before().await? {
        return Ok(Arrival::Placed(place::finish(services, subscription_id).await));
    }
    let eligible = eligible.map_err(|error| error.map(PlaceRefusal::Ineligible))?;
    // Somebody who left Checkout without paying finds their order again.
    let unpaid = sqlx::query_scalar(
        "SELECT order_id FROM subscriptions s JOIN payments ON subscription_id = s.id
         WHERE account_id = $1 AND product_id = $2 AND state IS NULL AND status = 'awaiting' AND NOT stop LIMIT 1",
    );
    if let Some(id) =
        unpaid.bind(eligible.account.id).bind(&eligible.product.id).fetch_optional(&services.db).await?
    {
        return Ok(Arrival::Wizard(id));
    }
    let order = start(services, &eligible).await?;
    // A second subscription, or one with terms, is worth a click.
    let unasked = order.flow.silent
        && eligible.product.terms.is_none()
        && !eligible.existing.iter().any(|held| held.state.is_live());
    match link_hash {
        Some(link_hash) if unasked => {
            match place::place_silently(services, &eligible, order, link_hash).await {
                // The same link, opened twice at once.
                Err(error) => match placed_before().await? {
                    Some(subscription_id) => {
                        Ok(Arrival::Placed(place::finish(services, subscription_id).await))
                    }
                    None => Err(error),
                },
                placed => placed.map(Arrival::Placed),
            }
        }
        _ => Ok(Arrival::Wizard(order.id)),
    }
}

async fn start(services: &Services, eligible: &Eligible) -> Result<Order, Error<PlaceRefusal>> {
    let Eligible { account, product, .. } = eligible;
    let version = flow::current(services, &product.id).await?.map(|version| version.id);
    let mut transaction = services.db.begin().await?;
    eligible.lock(&mut transaction).await?;
    // An order with nothing in it has not started on its version yet.
    sqlx::query(
        "DELETE FROM orders WHERE account_id = $1 AND product_id = $2 AND placed_at IS NULL
                              AND updated_at = created_at AND flow_version_id IS DISTINCT FROM $3",
    )
    .bind(account.id)
    .bind(&product.id)
    .bind(version)
    .execute(&mut *transaction)
    .await?;
    let last_billing: Option<Json<Answers>> = sqlx::query_scalar(
        "SELECT billing FROM orders WHERE account_id = $1 AND billing IS NOT NULL ORDER BY placed_at DESC LIMIT 1",
    )
    .bind(account.id)
    .fetch_optional(&mut *transaction)
    .await?;
    let mut prefilled = last_billing
        .unwrap_or_else(|| Json([("invoice_email".to_owned(), vec![account.email.clone()])].into()));
    if flow::version(&mut *transaction, version).await?.questions(&StepKind::Billing).next().is_none() {
        prefilled.clear();
    }
    let id = sqlx::query_scalar(
        "INSERT INTO orders (id, account_id, product_id, product_name, flow_version_id, answers)
         VALUES ($1, $2, $3, $4, $5, $6)
         ON CONFLICT (account_id, product_id) WHERE placed_at IS NULL DO UPDATE SET product_name = $4 RETURNING id",
    )
    .bind(Uuid::new_v4())
    .bind(account.id)
    .bind(&product.id)
    .bind(&product.name)
    .bind(version)
    .bind(prefilled)
    .fetch_one(&mut *transaction)
    .await?;
    let order = Order::load(&mut transaction, id, account.id).await?;
    let order = order.ok_or(Error::Refused(PlaceRefusal::Ineligible(Ineligible::NotOffered)))?;
    order.mark_progress(&mut transaction, false).await?;
    transaction.commit().await?;
    Ok(order)
}

/// `None` for an order that is somebody else's, too.
pub async fn open_order(services: &Services, person: &SignedIn, id: Uuid) -> Result<Option<Order>, Fault> {
    Order::load(&mut *services.db.acquire().await?, id, person.account.id).await
}

/// Keeps what was typed into a step, right or wrong; only going forward with right answers makes it done.
/// A step that cannot be reached, or an order that is placed, is left as it is.
pub async fn save_step(
    services: &Services,
    person: &SignedIn,
    id: Uuid,
    index: usize,
    typed: &Answers,
    forward: bool,
) -> Result<Option<Order>, Fault> {
    let mut transaction = services.db.begin().await?;
    let Some(mut order) = Order::load(&mut transaction, id, person.account.id).await? else {
        return Ok(None);
    };
    let route = order.route();
    let Some(stop) =
        route.reachable(index).filter(|stop| order.placed_at.is_none() && !stop.step.questions.is_empty())
    else {
        return Ok(Some(order));
    };
    let fields: Vec<Field> = stop.step.questions.iter().map(|question| question.field.clone()).collect();
    let verdicts = rules::check_all(&fields, typed, &mut stop.earlier.clone());
    let (was_done, counted_before) = (stop.done, route.answers);

    for (field, verdict) in fields.iter().zip(&verdicts) {
        match typed.get(&field.id).filter(|_| *verdict != Verdict::Hidden) {
            // Postgres cannot store NUL. Another control character keeps the answer as wrong as it was.
            Some(values) => order
                .answers
                .insert(field.id.clone(), values.iter().map(|value| value.replace('\0', "\u{1}")).collect()),
            None => order.answers.remove(&field.id),
        };
    }
    let valid = !verdicts.iter().any(|verdict| matches!(verdict, Verdict::Refused(_)));
    order.set_done(index, valid && (forward || was_done));
    // The owner's page said yes to the order as it was then.
    if order.route().answers != counted_before {
        order.external_round += 1;
        for (later, _) in order.external_results.split_off(&index) {
            order.set_done(later, false);
        }
    }
    order.save_progress(&mut transaction).await?;
    transaction.commit().await?;
    Ok(Some(order))
}

/// Keeps what was typed into the review page, for when the person comes back to it.
pub async fn save_review(services: &Services, order: &Order, typed: &Answers) -> Result<(), Fault> {
    let value = |id: &&str| {
        Some((
            (*id).to_owned(),
            vec![typed.get(*id)?.first()?.chars().filter(|c| !c.is_control()).take(500).collect()],
        ))
    };
    let draft: Answers = REVIEW_FIELDS.iter().filter_map(value).collect();
    let update = sqlx::query(
        "UPDATE orders SET answers = answers || $2, updated_at = now() WHERE id = $1 AND placed_at IS NULL",
    );
    update.bind(order.id).bind(Json(draft)).execute(&services.db).await?;
    Ok(())
}

pub async fn discard(services: &Services, person: &SignedIn, id: Uuid) -> Result<(), Fault> {
    let removal = sqlx::query("DELETE FROM orders WHERE id = $1 AND account_id = $2 AND placed_at IS NULL");
    removal.bind(id).bind(person.account.id).execute(&services.db).await?;
    Ok(())
}
