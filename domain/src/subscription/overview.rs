//! What the account page lists: a person's subscriptions, and the products that they may see.

use std::time::Instant;

use super::catalogue::all_products;
use super::eligibility::{is_offered, limit_reached};
use super::holding::Held;
use super::outcome;
use super::record::Record;
use crate::account::{self, Barred, SignedIn};
use crate::apim::Product;
use crate::error::Error;
use crate::services::Services;

pub struct Overview {
    pub subscriptions: Vec<Held>,
    pub offers: Vec<Offer>,
}

pub struct Offer {
    pub product: Product,
    pub listed: Listed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listed {
    Available,
    /// An order for it is half filled in.
    Started,
    LimitReached,
}

pub async fn overview(services: &Services, person: &SignedIn) -> Result<Overview, Error<Barred>> {
    let account = account::linked(services, person).await?;
    let records = Record::of_account(&services.db, account.id).await?;
    let read_at = Instant::now();
    let (standing, seen, groups, catalogue) = tokio::join!(
        account::check_account(services, &account),
        services.apim.user_subscriptions(&account.apim_user_id),
        services.apim.user_groups(&account.apim_user_id),
        all_products(services),
    );
    standing?;
    let (seen, groups, catalogue) = (seen?, groups?, catalogue?);
    let started: Vec<String> =
        sqlx::query_scalar("SELECT product_id FROM orders WHERE account_id = $1 AND placed_at IS NULL AND updated_at > created_at")
            .bind(account.id)
            .fetch_all(&services.db)
            .await?;
    let offers =
        catalogue.iter().filter(|(product, product_groups)| is_offered(product, product_groups, &groups));
    let offers = offers.map(|(product, _)| Offer {
        product: product.clone(),
        listed: match limit_reached(product, &seen) {
            Some(_) => Listed::LimitReached,
            None if started.contains(&product.id) => Listed::Started,
            None => Listed::Available,
        },
    });
    let offers = offers.collect();

    let unborn = records
        .iter()
        .filter(|record| record.state.is_none() && seen.iter().all(|seen| seen.id != record.id));
    let mut pairs: Vec<_> = unborn.map(|record| (Some(record), None)).collect();
    pairs.extend(
        seen.into_iter().map(|seen| (records.iter().find(|record| record.id == seen.id), Some(seen))),
    );
    let mut subscriptions = Vec::new();
    for (record, seen) in pairs {
        if let (Some(record), Some(seen)) = (record, &seen)
            && record.state != Some(seen.state)
        {
            outcome::observe(services, &seen.id, Some(seen), read_at).await?;
        }
        let product_id = seen.as_ref().and_then(|seen| seen.product_id.as_deref()).unwrap_or_default();
        let product = catalogue.iter().find(|(product, _)| product.id.eq_ignore_ascii_case(product_id));
        let Some(mut held) = Held::new(record, seen, product.map(|(product, _)| product.name.clone())) else {
            continue;
        };
        held.add_order(services, record).await?;
        subscriptions.push(held);
    }
    subscriptions.sort_by_key(|held| {
        std::cmp::Reverse(held.seen.as_ref().map_or(Some(chrono::Utc::now()), |seen| seen.created_at))
    });
    Ok(Overview { subscriptions, offers })
}
