//! The client of Stripe: hosted Checkout, subscriptions, the customer portal, and the webhook's signature.

mod calls;
mod client;
mod signature;

pub(crate) use calls::{CheckoutRequest, StripeSubscription};
pub(crate) use client::Stripe;
pub use client::{API_VERSION, StripeError, StripeSettings};
pub use signature::{SignatureError, verify};

/// Whether Stripe counts a currency in the same smallest unit as ISO 4217. Where it does not, as for ISK, UGX and
/// MGA, a price would be off by a factor of 100, so such a plan cannot be paid by card.
pub(crate) fn counts_like_iso(currency: &str, decimals: u32) -> bool {
    const WHOLE: [&str; 14] =
        ["BIF", "CLP", "DJF", "GNF", "JPY", "KMF", "KRW", "PYG", "RWF", "VND", "VUV", "XAF", "XOF", "XPF"];
    match decimals {
        0 => WHOLE.contains(&currency),
        2 => currency != "MGA",
        3 => ["BHD", "JOD", "KWD", "OMR", "TND"].contains(&currency),
        _ => false,
    }
}
