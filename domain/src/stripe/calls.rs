//! The calls that we make, and the fields that we read.

use chrono::{DateTime, Utc};
use reqwest::Method;
use serde::Deserialize;
use serde::de::IgnoredAny;
use url::Url;

use super::client::{Stripe, StripeError};

pub(crate) struct CheckoutRequest<'a> {
    /// Our payment's id.
    pub reference: String,
    pub name: String,
    pub minor_units: i64,
    pub currency: &'a str,
    pub interval: &'a str,
    pub trial_days: u32,
    pub customer: Option<String>,
    pub email: &'a str,
    pub return_url: String,
}

#[derive(Deserialize)]
pub(crate) struct Checkout {
    pub id: String,
    pub status: Option<String>,
    pub payment_status: String,
    pub url: Option<Url>,
    pub subscription: Option<String>,
}

#[derive(Deserialize)]
pub(crate) struct StripeSubscription {
    pub id: String,
    pub status: String,
    pub customer: String,
    pub latest_invoice: Option<String>,
    pub cancel_at_period_end: bool,
    #[serde(default, with = "chrono::serde::ts_seconds_option")]
    cancel_at: Option<DateTime<Utc>>,
    items: Items,
}

#[derive(Deserialize)]
struct Items {
    data: Vec<Item>,
}

#[derive(Deserialize)]
struct Item {
    #[serde(with = "chrono::serde::ts_seconds")]
    current_period_end: DateTime<Utc>,
}

impl Checkout {
    pub fn is_open(&self) -> bool {
        self.status.as_deref() == Some("open")
    }
}

impl StripeSubscription {
    pub fn has_ended(&self) -> bool {
        matches!(self.status.as_str(), "canceled" | "incomplete_expired")
    }

    pub fn period_end(&self) -> Option<DateTime<Utc>> {
        self.items.data.first().map(|item| item.current_period_end)
    }

    /// The customer portal names a date, where our own call sets the flag.
    pub fn ends_at(&self) -> Option<DateTime<Utc>> {
        self.cancel_at.or(self.period_end().filter(|_| self.cancel_at_period_end))
    }
}

impl Stripe<'_> {
    pub async fn create_checkout(&self, request: &CheckoutRequest<'_>) -> Result<Checkout, StripeError> {
        let mut form = vec![
            ("mode", "subscription".to_owned()),
            ("client_reference_id", request.reference.clone()),
            ("line_items[0][quantity]", "1".to_owned()),
            ("line_items[0][price_data][currency]", request.currency.to_lowercase()),
            ("line_items[0][price_data][unit_amount]", request.minor_units.to_string()),
            ("line_items[0][price_data][recurring][interval]", request.interval.to_owned()),
            ("line_items[0][price_data][product_data][name]", request.name.clone()),
            ("subscription_data[metadata][vestibule_payment]", request.reference.clone()),
            ("success_url", request.return_url.clone()),
            ("cancel_url", request.return_url.clone()),
            request
                .customer
                .clone()
                .map_or(("customer_email", request.email.to_owned()), |customer| ("customer", customer)),
        ];
        form.extend(
            (request.trial_days > 0)
                .then(|| ("subscription_data[trial_period_days]", request.trial_days.to_string())),
        );
        self.send(Method::POST, &["checkout", "sessions"], &form).await
    }

    pub async fn checkout(&self, id: &str) -> Result<Checkout, StripeError> {
        self.send(Method::GET, &["checkout", "sessions", id], &[]).await
    }

    /// Fails if the person has paid meanwhile.
    pub async fn expire_checkout(&self, id: &str) -> Result<Checkout, StripeError> {
        self.send(Method::POST, &["checkout", "sessions", id, "expire"], &[]).await
    }

    pub async fn subscription(&self, id: &str) -> Result<StripeSubscription, StripeError> {
        self.send(Method::GET, &["subscriptions", id], &[]).await
    }

    pub async fn set_ending(
        &self,
        current: &StripeSubscription,
        ending: bool,
    ) -> Result<StripeSubscription, StripeError> {
        let change = if ending || current.cancel_at_period_end {
            ("cancel_at_period_end", ending.to_string())
        } else {
            ("cancel_at", String::new())
        };
        self.send(Method::POST, &["subscriptions", &current.id], &[change]).await
    }

    pub async fn cancel_subscription(&self, id: &str) -> Result<StripeSubscription, StripeError> {
        self.send(Method::DELETE, &["subscriptions", id], &[]).await
    }

    pub async fn invoice_is_paid(&self, id: &str) -> Result<bool, StripeError> {
        #[derive(Deserialize)]
        struct Invoice {
            status: Option<String>,
        }
        Ok(self.send::<Invoice>(Method::GET, &["invoices", id], &[]).await?.status.as_deref() == Some("paid"))
    }

    pub async fn customer_portal(&self, customer: &str, return_url: String) -> Result<Url, StripeError> {
        #[derive(Deserialize)]
        struct Session {
            url: Url,
        }
        let form = [("customer", customer.to_owned()), ("return_url", return_url)];
        Ok(self.send::<Session>(Method::POST, &["billing_portal", "sessions"], &form).await?.url)
    }

    /// A call that changes nothing, to see that the key works.
    pub async fn probe(&self) -> Result<(), StripeError> {
        self.send::<IgnoredAny>(Method::GET, &["subscriptions"], &[]).await.map(drop)
    }
}
