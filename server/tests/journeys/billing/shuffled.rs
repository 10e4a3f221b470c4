//! A property: however events are shuffled, repeated and dropped, APIM ends in the state that Stripe implies.
//!
//! `BILLING_SEED` chooses other histories than the usual ones.

use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::shop::Shop;
use crate::harness::json;

const PURCHASES: usize = 12;
/// With the plan, and whether its first payment is slow.
const PRODUCTS: [(&str, &str, bool); 4] = [
    ("premium", "team", false),
    ("unlimited", "team", true),
    ("trial", "team", false),
    ("insights", "year", false),
];
const ROUNDS: usize = 6;

fn what_can_happen(status: &str) -> &'static [&'static str] {
    match status {
        "active" | "trialing" => &["advance", "advance-declined", "advance-declined", "advance-declined"],
        "past_due" => &["recover", "give-up", "give-up"],
        "unpaid" => &["recover", "recover", "cancel"],
        "incomplete" => &["recover"],
        _ => &[],
    }
}

/// No test waits for a grace period to end.
fn implied_by(status: &str) -> &'static str {
    match status {
        "active" | "trialing" | "past_due" => "active",
        "unpaid" => "suspended",
        _ => "cancelled",
    }
}

#[tokio::test]
async fn any_order_of_events_ends_with_one_subscription_in_the_state_that_stripe_implies() {
    let seed = std::env::var("BILLING_SEED").map_or(1, |seed| seed.parse().unwrap());
    eprintln!("BILLING_SEED={seed}");
    let mut random = StdRng::seed_from_u64(seed);
    let shop = Shop::open().await;
    let before = shop.list_in_azure("subscriptions").await.len();
    let mut purchases = Vec::new();
    for number in 0..PURCHASES / PRODUCTS.len() {
        let person = shop.sign_up(&format!("person{number}@example.com")).await;
        for (product, plan, delayed) in PRODUCTS {
            let purchase = shop.order(&person, product, plan).await;
            shop.pay(&purchase, delayed).await;
            purchases.push(purchase);
        }
    }

    let mut in_flight = Vec::new();
    for round in 0..ROUNDS {
        for subscription in shop.all("subscriptions").await {
            let choice = what_can_happen(subscription["status"].as_str().unwrap()).choose(&mut random);
            if let Some(action) = choice.filter(|_| round == 0 || random.random_bool(0.8)) {
                let path = format!("/subscriptions/{}/{action}", subscription["id"].as_str().unwrap());
                shop.control("POST", &path, json!({})).await;
            }
        }
        for event in shop.new_events().await {
            in_flight.extend(std::iter::repeat_n(event, random.random_range(0..3)));
        }
        in_flight.shuffle(&mut random);
        // Half arrive rounds later, while jobs are still at work on the others.
        for event in in_flight.split_off(in_flight.len() / 2) {
            shop.send(&event).await;
        }
        // A subscription that never came to be is another subject, so each is seen once while it is paid for.
        if round == 0 {
            shop.let_pass(1).await;
            for purchase in &purchases {
                shop.becomes(purchase, "active").await;
            }
        }
    }
    for event in in_flight {
        shop.send(&event).await;
    }
    shop.drain().await;
    shop.let_pass(1).await;
    // Stripe lists them in the order in which they were paid.
    let in_stripe = shop.all("subscriptions").await;
    let implied = in_stripe.iter().map(|subscription| implied_by(subscription["status"].as_str().unwrap()));
    let expected: Vec<_> = purchases.iter().zip(implied).collect();
    for (purchase, state) in &expected {
        shop.becomes(purchase, state).await;
    }
    shop.drain().await;
    for (purchase, state) in expected {
        assert_eq!(shop.state(purchase).await, state);
    }
    assert_eq!(shop.list_in_azure("subscriptions").await.len(), before + PURCHASES);
    assert_eq!(in_stripe.len(), PURCHASES);
    shop.finish().await;
}
