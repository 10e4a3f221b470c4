//! Who may subscribe to what. ARM enforces only the limit, so the rest is ours to check, each time afresh.

use std::time::Instant;

use sqlx::PgConnection;

use crate::account::{self, Account, Barred, SignedIn};
use crate::apim::{Group, Product, Subscription};
use crate::error::{Error, Fault, refuse};
use crate::services::Services;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ineligible {
    /// Unknown, unpublished or meant for other groups; a person is not told which.
    NotOffered,
    NoSubscriptionNeeded,
    LimitReached {
        limit: usize,
    },
    Barred(Barred),
}

/// The proof that the checks were made.
pub(super) struct Eligible {
    pub account: Account,
    pub product: Product,
    /// The person's subscriptions to the product, in any state.
    pub existing: Vec<Subscription>,
    read_at: Instant,
}

pub(super) fn is_offered(product: &Product, product_groups: &[Group], user_groups: &[Group]) -> bool {
    product.published && product_groups.iter().any(|group| user_groups.iter().any(|own| own.id == group.id))
}

pub(super) fn is_to(subscription: &Subscription, product: &Product) -> bool {
    subscription.product_id.as_ref().is_some_and(|id| id.eq_ignore_ascii_case(&product.id))
}

pub(super) fn limit_reached(product: &Product, subscriptions: &[Subscription]) -> Option<usize> {
    let live = subscriptions.iter().filter(|held| held.state.is_live() && is_to(held, product)).count();
    product.limit.filter(|limit| live >= *limit)
}

pub(super) async fn check(
    services: &Services,
    person: &SignedIn,
    product_id: &str,
) -> Result<Eligible, Error<Ineligible>> {
    let account = account::linked(services, person).await.map_err(|error| error.map(Ineligible::Barred))?;
    let (apim, user_id, read_at) = (&services.apim, &account.apim_user_id, Instant::now());
    let (standing, product, product_groups, user_groups, subscriptions) = tokio::join!(
        account::check_account(services, &account),
        apim.product(product_id),
        apim.product_groups(product_id),
        apim.user_groups(user_id),
        apim.user_subscriptions(user_id),
    );
    standing.map_err(|error| error.map(Ineligible::Barred))?;
    let product = match product {
        Ok(Some(product)) => product,
        Ok(None) => return refuse(Ineligible::NotOffered),
        // An id that no product could have.
        Err(error) if error.is_invalid_request() => return refuse(Ineligible::NotOffered),
        Err(error) => return Err(error.into()),
    };
    services.products.put(product.id.clone(), product.clone());
    if !is_offered(&product, &product_groups?, &user_groups?) {
        return refuse(Ineligible::NotOffered);
    }
    if !product.needs_subscription {
        return refuse(Ineligible::NoSubscriptionNeeded);
    }
    let mut existing = subscriptions?;
    if let Some(limit) = limit_reached(&product, &existing) {
        return refuse(Ineligible::LimitReached { limit });
    }
    existing.retain(|held| is_to(held, &product));
    Ok(Eligible { account, product, existing, read_at })
}

impl Eligible {
    /// Makes the person's other requests wait for this transaction.
    pub async fn lock(&self, connection: &mut PgConnection) -> Result<(), Fault> {
        let lock = sqlx::query("SELECT FROM accounts WHERE id = $1 FOR NO KEY UPDATE");
        lock.bind(self.account.id).execute(connection).await?;
        Ok(())
    }

    /// Counts again under the lock, with what APIM's list could not show yet. `except` is the one being renewed.
    pub async fn claim_place(
        &self,
        connection: &mut PgConnection,
        except: &str,
    ) -> Result<(), Error<Ineligible>> {
        let Some(limit) = self.product.limit else { return Ok(()) };
        let live: Vec<&str> =
            self.existing.iter().filter(|held| held.state.is_live()).map(|held| held.id.as_str()).collect();
        let unseen: i64 = sqlx::query_scalar(
            "SELECT count(*) FROM subscriptions
             WHERE account_id = $1 AND lower(product_id) = lower($2) AND id <> ALL ($3) AND id <> $4
               AND (wanted_state IN ('active', 'submitted')
                    OR EXISTS (SELECT FROM payments WHERE subscription_id = subscriptions.id AND status <> 'ended' AND NOT stop)
                    OR state IN ('active', 'submitted') AND NOT deleted
                       AND changed_at > clock_timestamp() - make_interval(secs => $5 + 0.25))",
        )
        .bind(self.account.id)
        .bind(&self.product.id)
        .bind(&live)
        .bind(except)
        .bind(self.read_at.elapsed().as_secs_f64())
        .fetch_one(connection)
        .await?;
        if live.len() + unseen as usize >= limit {
            refuse(Ineligible::LimitReached { limit })
        } else {
            Ok(())
        }
    }
}
