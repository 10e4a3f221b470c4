//! Placing an order. Price and answers come from the order in Postgres; the form only confirms them.

use chrono::Utc;
use rules::{Answers, Field, Violation};
use serde_json::json;
use sha2::{Digest, Sha256};
use sqlx::PgConnection;
use sqlx::types::Json;

use super::eligibility::{self, Eligible, Ineligible};
use super::order::{Agreement, Order};
use super::wish::{self, MirrorSubscription};
use crate::account::SignedIn;
use crate::apim::{Keys, Product, SubscriptionState};
use crate::audit::{Actor, Event};
use crate::error::{Error, Fault, refuse};
use crate::flow::StepKind;
use crate::hooks::{self, Objection};
use crate::question::{Question, Text};
use crate::services::Services;
use crate::{payment, queue};

const MAX_NAME_LENGTH: u32 = 100;

pub struct Confirmation<'a> {
    pub name: &'a str,
    pub accepts_terms: bool,
    /// Counts only where the plan leaves a choice.
    pub payment: &'a str,
    /// The [`Order::fingerprint`] of the review page that the person saw.
    pub seen: &'a str,
}

#[derive(Debug)]
pub enum PlaceRefusal {
    Incomplete,
    /// The order or the terms are no longer as the review page showed them.
    Changed,
    Form {
        name: Option<Violation>,
        terms: bool,
        payment: bool,
    },
    Ineligible(Ineligible),
    Objection(Objection),
}

pub struct Placed {
    pub subscription_id: String,
    /// There if this request made the subscription and it is active, which saves asking APIM for them.
    pub keys: Option<Keys>,
}

/// The review page's own question.
pub fn name_question() -> Question {
    Question {
        field: Field {
            id: "subscription_name".to_owned(),
            required: true,
            max_length: Some(MAX_NAME_LENGTH),
            ..Field::default()
        },
        label: Text::Ours("subscription-name".into()),
        help: Some(Text::Ours("subscription-name-help".into())),
        option_labels: Vec::new(),
        autocomplete: Some("off"),
    }
}

impl Order {
    /// Stands for all that the review page asks a person to agree to.
    pub fn fingerprint(&self, product: &Product) -> String {
        hex::encode(&Sha256::digest(json!([self.route().answers, product.terms]).to_string())[..12])
    }

    pub fn suggested_name(&self) -> String {
        let mut units = 0;
        let fits = |character: &char| {
            units += character.len_utf16();
            units <= MAX_NAME_LENGTH as usize
        };
        self.product_name.chars().filter(|character| !character.is_control()).take_while(fits).collect()
    }
}

/// Placing an order again leads to the subscription that it made.
pub async fn place(
    services: &Services,
    person: &SignedIn,
    mut order: Order,
    confirmation: Confirmation<'_>,
) -> Result<Placed, Error<PlaceRefusal>> {
    if order.placed_at.is_some() {
        return Ok(finish(services, order.subscription_id()).await);
    }
    if order.route().next_open().is_some() {
        return refuse(PlaceRefusal::Incomplete);
    }
    let eligible = match eligibility::check(services, person, &order.product_id).await {
        Ok(eligible) => eligible,
        Err(error) => {
            // The limit may have been reached by this very order, submitted twice.
            let again = Order::load(&mut *services.db.acquire().await?, order.id, order.account_id).await?;
            return match again.and_then(|order| order.placed_at) {
                Some(_) => Ok(finish(services, order.subscription_id()).await),
                None => Err(error.map(PlaceRefusal::Ineligible)),
            };
        }
    };
    if confirmation.seen != order.fingerprint(&eligible.product) {
        return refuse(PlaceRefusal::Changed);
    }
    let name = name_question()
        .field
        .check(&[confirmation.name.to_owned()], &Answers::new())
        .map(|name| name.concat());
    // ARM counts a character outside the basic plane twice.
    let name = name.and_then(|name| {
        Some(name)
            .filter(|name| name.encode_utf16().count() <= MAX_NAME_LENGTH as usize)
            .ok_or(Violation::TooLong)
    });
    let ways = order.plan().map_or(&[][..], |plan| &plan.payment);
    let way = ways.iter().copied().find(|way| ways.len() == 1 || way.name() == confirmation.payment);
    let (terms, payment) =
        (eligible.product.terms.is_some() && !confirmation.accepts_terms, way.is_none() && !ways.is_empty());
    match name {
        Ok(name) if !terms && !payment => {
            order.agreement = order.plan().map(|plan| Agreement::new(plan, way));
            order.terms_accepted_at = eligible.product.terms.is_some().then(Utc::now);
            record(services, &eligible, order, &name, None).await
        }
        name => refuse(PlaceRefusal::Form { name: name.err(), terms, payment }),
    }
}

pub(super) async fn place_silently(
    services: &Services,
    eligible: &Eligible,
    order: Order,
    link_hash: [u8; 32],
) -> Result<Placed, Error<PlaceRefusal>> {
    let name = order.suggested_name();
    record(services, eligible, order, &name, Some(link_hash)).await
}

/// Puts a new or renewed subscription to the owner's validation hook.
pub(super) async fn ask_owner(
    services: &Services,
    eligible: &Eligible,
    id: &str,
    name: &str,
    order: Option<&Order>,
) -> Result<Option<Objection>, Fault> {
    let data = json!({
        "account": eligible.account.to_json(&services.settings),
        "subscription": { "id": id, "name": name, "product_id": eligible.product.id },
        "order": order.map(Order::to_json),
    });
    hooks::ask(services, "subscription.validate", data).await
}

async fn record(
    services: &Services,
    eligible: &Eligible,
    order: Order,
    name: &str,
    link_hash: Option<[u8; 32]>,
) -> Result<Placed, Error<PlaceRefusal>> {
    let Eligible { account, product, .. } = eligible;
    let id = order.subscription_id();
    if let Some(objection) = ask_owner(services, eligible, &id, name, Some(&order)).await? {
        return refuse(PlaceRefusal::Objection(objection));
    }
    let mut transaction = services.db.begin().await?;
    eligible.lock(&mut transaction).await?;
    match Order::load(&mut transaction, order.id, account.id).await? {
        Some(now) if now.placed_at.is_some() => {
            drop(transaction);
            return Ok(finish(services, id).await);
        }
        Some(now) if now.answers == order.answers && now.route().next_open().is_none() => {}
        _ => return refuse(PlaceRefusal::Changed),
    }
    eligible.claim_place(&mut transaction, &id).await.map_err(|error| error.map(PlaceRefusal::Ineligible))?;

    let answers = order.route().answers;
    let billed =
        |id: &&String| order.flow.questions(&StepKind::Billing).any(|question| question.field.id == **id);
    let billing: Answers = answers
        .iter()
        .filter(|(id, _)| billed(id))
        .map(|(id, values)| (id.clone(), values.clone()))
        .collect();
    sqlx::query(
        "UPDATE orders SET answers = $2, billing = $3, agreement = $4, terms = $5, terms_accepted_at = $6, link_hash = $7,
                           placed_at = now(), updated_at = now()
         WHERE id = $1",
    )
    .bind(order.id)
    .bind(Json(&answers))
    .bind((!billing.is_empty()).then_some(Json(&billing)))
    .bind(order.agreement.as_ref().map(Json))
    .bind(&product.terms)
    .bind(order.terms_accepted_at)
    .bind(link_hash)
    .execute(&mut *transaction)
    .await?;
    let waits = product.needs_approval || order.flow.owner_approves;
    sqlx::query(
        "INSERT INTO subscriptions (id, account_id, order_id, product_id, product_name, name)
         VALUES ($1, $2, $3, $4, $5, $6)",
    )
    .bind(&id)
    .bind(account.id)
    .bind(order.id)
    .bind(&product.id)
    .bind(&product.name)
    .bind(name)
    .execute(&mut *transaction)
    .await?;
    set_in_motion(&mut transaction, &id, waits, order.is_paid_by_card()).await?;
    order.mark_progress(&mut transaction, true).await?;
    Event::own("order.placed", account.id).about(&id).record(&mut *transaction).await?;
    transaction.commit().await?;
    Ok(finish(services, id).await)
}

/// Approval comes before payment, and payment before access.
pub(super) async fn set_in_motion(
    connection: &mut PgConnection,
    id: &str,
    waits: bool,
    by_card: bool,
) -> Result<(), Fault> {
    match (waits, by_card) {
        (true, _) => wish::want(connection, id, SubscriptionState::Submitted, Actor::Holder, None).await,
        (false, true) => payment::invite(connection, id).await.map(drop),
        (false, false) => wish::want(connection, id, SubscriptionState::Active, Actor::Holder, None).await,
    }
}

/// The order stands whatever APIM does now; the subscription's page shows how far it has come.
pub(super) async fn finish(services: &Services, subscription_id: String) -> Placed {
    let keys = queue::settle::<MirrorSubscription>(services, &subscription_id).await.ok().flatten().flatten();
    Placed { subscription_id, keys }
}
