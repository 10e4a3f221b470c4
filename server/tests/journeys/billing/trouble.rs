//! Money that bought no access is put in front of the owners, and a lost reply costs nobody twice.

use super::shop::Shop;
use crate::console::{OWNER, owner};
use crate::harness::*;

#[tokio::test]
async fn owners_deliver_or_close_a_payment_that_apim_refused() {
    let shop = Shop::open().await;
    let olive = owner(&shop).await;
    for (email, button, in_apim, in_stripe) in
        [(ADA, "Try again", json!("active"), "active"), (BOB, "Close the case", Value::Null, "canceled")]
    {
        let person = shop.sign_up(email).await;
        let purchase = shop.order(&person, "trial", "team").await;
        let other = json!({ "ownerId": format!("/users/{}", person.id), "scope": "/products/trial", "displayName": "Other", "state": "active" });
        shop.arm("PUT", "subscriptions/other", other).await;
        purchase.checkout.press("Pay").await.alerts("refund what you have paid");
        shop.mail(OWNER, "bought no access").await;
        shop.deliver().await;
        shop.drain().await;

        let stuck = olive.open("/console/stuck").await;
        stuck.shows("limit reached").shows(shop.in_stripe(&purchase).await["id"].as_str().unwrap());
        shop.arm("DELETE", "subscriptions/other", json!({})).await;
        stuck.press(button).await;
        shop.drain().await;
        assert_eq!(shop.state(&purchase).await, in_apim);
        assert_eq!(shop.in_stripe(&purchase).await["status"], in_stripe);
        stuck.reload().await.shows("Nothing is stuck");
    }
    shop.finish().await;
}

#[tokio::test]
async fn a_payment_that_crosses_the_end_of_its_order_is_reported() {
    let shop = Shop::open().await;
    let (ada, olive) = (shop.sign_up(ADA).await, owner(&shop).await);
    let (withdrawn, ended) =
        (shop.order(&ada, "premium", "team").await, shop.order(&ada, "unlimited", "team").await);
    shop.stripe_faults(json!([{ "kind": "throttle" }])).await;
    withdrawn.open("/account/subscription/cancel").await.shows("has not been paid for").submit(&[]).await;
    shop.pay(&withdrawn, false).await;
    shop.pay(&ended, false).await;
    shop.quietly(&ended, "cancel").await;
    shop.stripe_faults(json!([])).await;
    shop.deliver().await;
    shop.drain().await;

    let stuck = olive.open("/console/stuck").await;
    for purchase in [&withdrawn, &ended] {
        shop.mail(OWNER, "bought no access").await;
        let subscription = shop.in_stripe(purchase).await;
        assert_eq!(subscription["status"], "canceled");
        stuck.shows(subscription["id"].as_str().unwrap());
    }
    assert!(shop.subscriptions_of(&ada).await.is_empty());
    shop.finish().await;
}

#[tokio::test]
async fn lost_replies_make_nothing_twice() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let lose = |method: &str| json!({ "method": method, "kind": "lose-reply", "times": 1 });
    shop.stripe_faults(json!([lose("POST"), lose("DELETE")])).await;
    shop.fault(lose("PUT")).await;
    let purchase = shop.order(&ada, "premium", "team").await;
    let calls = shop.all("calls").await;
    assert_eq!(calls[0]["fault"], "lose-reply");
    assert_eq!(calls[0]["idempotency_key"], calls[1]["idempotency_key"]);
    assert_eq!(shop.all("sessions").await.len(), 1);

    purchase.checkout.press("Pay").await;
    shop.drain().await;
    assert_eq!(shop.state(&purchase).await, "active");
    assert_eq!(shop.subscriptions_of(&ada).await.len(), 1);

    shop.set_state("subscriptions", &purchase.id, "cancelled").await;
    purchase.page().await.shows("Cancelled");
    shop.drain().await;
    assert_eq!(shop.in_stripe(&purchase).await["status"], "canceled");
    assert_eq!(shop.count("payments WHERE status = 'ended' AND trouble IS NULL").await, 1);
    shop.finish().await;
}
