//! Sending a person to Stripe's pages, and asking Stripe when they are back.

use url::Url;

use crate::account::SignedIn;
use crate::error::{Error, Fault};
use crate::payment::{CardPayment, SyncPayment};
use crate::queue;
use crate::services::Services;
use crate::stripe::{CheckoutRequest, StripeError};
use crate::subscription::{self, Held, HoldingRefusal, MirrorSubscription, Progress};

/// The Checkout page for a subscription that waits for its payment, or `None` if there is nothing to pay.
/// `just_checked` says that the order was placed in this request, so limit and visibility need no second look.
pub async fn pay(
    services: &Services,
    person: &SignedIn,
    held: &Held,
    just_checked: bool,
) -> Result<Option<Url>, Error<HoldingRefusal>> {
    let (Some(payment), Some(order)) =
        (held.payment.as_ref().filter(|_| held.progress == Progress::AwaitingPayment), &held.order)
    else {
        return Ok(None);
    };
    let (Some(agreed), Some(plan)) = (&order.agreement, order.plan()) else { return Ok(None) };
    if !just_checked {
        subscription::check_before_payment(services, person, held).await?;
    }
    let stripe = services.stripe()?;
    // A second page is made only once the first can no longer be paid.
    if let Some(id) = &payment.checkout_id {
        let checkout = stripe.checkout(id).await?;
        if checkout.status.as_deref() != Some("expired") {
            return Ok(checkout.is_open().then_some(checkout.url).flatten());
        }
    }
    let customer = sqlx::query_scalar(
        "SELECT customer_id FROM payments JOIN subscriptions s ON s.id = subscription_id
         WHERE account_id = $1 AND customer_id IS NOT NULL ORDER BY payments.created_at DESC LIMIT 1",
    );
    let mut request = CheckoutRequest {
        reference: payment.id.to_string(),
        name: format!(
            "{} – {}",
            order.product_name,
            plan.name.get(&services.wording, &person.account.language)
        ),
        minor_units: agreed.price.minor_units,
        currency: agreed.price.currency(),
        interval: agreed.interval.name(),
        trial_days: if payment.is_renewal { 0 } else { agreed.trial_days },
        customer: customer.bind(person.account.id).fetch_optional(&services.db).await?,
        email: order.invoice_email().unwrap_or(&person.account.email),
        return_url: services.settings.site_link(&format!("/order?id={}", order.id)),
    };
    let checkout = match stripe.create_checkout(&request).await {
        // The customer may have been deleted, or be tied to another currency.
        Err(StripeError::Rejected { status: 400, .. }) if request.customer.take().is_some() => {
            stripe.create_checkout(&request).await
        }
        checkout => checkout,
    }?;
    // A page whose id we do not keep is never shown to anybody, so it cannot be paid.
    let update = sqlx::query(
        "UPDATE payments SET checkout_id = $3, check_at = now() WHERE id = $1 AND checkout_id IS NOT DISTINCT FROM $2 AND NOT stop AND status = 'awaiting'",
    );
    if update
        .bind(payment.id)
        .bind(&payment.checkout_id)
        .bind(&checkout.id)
        .execute(&services.db)
        .await?
        .rows_affected()
        == 1
    {
        return Ok(checkout.url);
    }
    match CardPayment::find(&services.db, payment.id)
        .await?
        .filter(CardPayment::is_due)
        .and_then(|payment| payment.checkout_id)
    {
        Some(winner) => Ok(stripe.checkout(&winner).await?.url),
        None => Ok(None),
    }
}

/// Asks Stripe now, and has APIM follow, so that a late event keeps nobody waiting. A failure is left to the worker.
pub async fn refresh(services: &Services, held: &Held) -> Result<(), Fault> {
    let Some(payment) =
        held.payment.as_ref().filter(|payment| payment.is_live() && payment.checkout_id.is_some())
    else {
        return Ok(());
    };
    queue::enqueue(&mut *services.db.acquire().await?, &SyncPayment { id: payment.id }).await?;
    queue::settle::<SyncPayment>(services, &payment.id.to_string()).await?;
    queue::settle::<MirrorSubscription>(services, &held.id).await.map(drop)
}

/// Stripe's page for cards and invoices.
pub async fn customer_portal(
    services: &Services,
    held: &Held,
    return_path: &str,
) -> Result<Option<Url>, Fault> {
    let Some(customer) = held.payment.as_ref().and_then(|payment| payment.customer_id.as_deref()) else {
        return Ok(None);
    };
    Ok(Some(services.stripe()?.customer_portal(customer, services.settings.site_link(return_path)).await?))
}
