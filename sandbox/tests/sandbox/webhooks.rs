//! When Stripe's events reach the site. The official package checks their signatures in end2end/contract.

use std::{sync::atomic::Ordering, time::Duration};

use serde_json::{Value, json};

use crate::shop::{Shop, text};

async fn next(shop: &mut Shop) -> Value {
    tokio::time::timeout(Duration::from_secs(20), shop.received.recv()).await.unwrap().unwrap()
}

#[tokio::test]
async fn an_event_that_the_site_refuses_comes_again() {
    let mut shop = Shop::open().await;
    shop.stumble.store(true, Ordering::SeqCst);
    shop.buy("", false).await;
    let mut types = Vec::new();
    for _ in 0..3 {
        types.push(text(&next(&mut shop).await["type"]));
    }
    types.sort();
    assert_eq!(types, ["checkout.session.completed", "customer.subscription.created", "invoice.paid"]);
}

#[tokio::test]
async fn a_held_event_comes_only_when_asked_for_and_tells_of_the_state_back_then() {
    let mut shop = Shop::open().await;
    shop.switch(json!({ "hold_webhooks": true })).await;
    let session = shop.buy("", false).await;
    shop.switch(json!({})).await;
    shop.act(&session, "cancel").await;
    assert_eq!(next(&mut shop).await["type"], "customer.subscription.deleted");

    let deliver = format!("events/{}/deliver", text(&shop.everything().await["events"][0]["id"]));
    shop.stumble.store(true, Ordering::SeqCst);
    assert_eq!(shop.control(&deliver, json!({})).await.json(), json!({ "status": 503 }));
    assert_eq!(shop.control(&deliver, json!({})).await.json(), json!({ "status": 200 }));
    assert_eq!(next(&mut shop).await["data"]["object"]["status"], "active");
    assert!(shop.received.is_empty());
}
