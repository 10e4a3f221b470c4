//! Stripe's events: which are believed, and what happens when they come often or never.

use super::shop::Shop;
use crate::console::client;
use crate::harness::*;

/// A header for each secret and age in seconds, made by Stripe's own package.
async fn official_headers(body: &str, wishes: Value) -> Vec<String> {
    let script = "const [payload, wishes] = process.argv.slice(1);
        const { webhooks } = require('stripe')('sk_test_unused');
        for (const [secret, age] of JSON.parse(wishes)) {
            const timestamp = Math.floor(Date.now() / 1000) - age;
            console.log(webhooks.generateTestHeaderString({ payload, secret, timestamp }));
        }";
    let mut node = tokio::process::Command::new("node");
    node.args(["-e", script, body, &wishes.to_string()]);
    let output = node.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../end2end")).output().await.unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

async fn post(app: &App, header: &str, body: &str) -> u16 {
    let request = client().post(format!("{}/webhooks/stripe", app.setting("public_url")));
    request.header("stripe-signature", header).body(body.to_owned()).send().await.unwrap().status().as_u16()
}

#[tokio::test]
async fn only_a_fresh_signature_of_the_raw_body_is_believed() {
    let shop = Shop::open().await;
    let secret = shop.sandbox.stripe_webhook_secret();
    let body = "{ \"id\": \"evt_1\",\n  \"type\": \"never.heard.of\", \"data\": { \"object\": { \"name\": \"Zoë\" } } }";
    let wishes = json!([
        [secret, 0],
        ["whsec_former", 0],
        [secret, 60],
        ["whsec_other", 0],
        [secret, 310],
        [secret, -900]
    ]);
    let [good, former, recent, foreign, stale, future] =
        <[String; 6]>::try_from(official_headers(body, wishes).await).unwrap();
    let signature = |header: &str| header.split_once(',').unwrap().1.to_owned();
    let time = good.split_once(',').unwrap().0;

    let (redated, other_scheme) = (format!("{time},{}", signature(&stale)), good.replace("v1=", "v0="));
    for header in [&foreign, &stale, &future, &redated, &other_scheme, time, "", "t=x,v1=zz"] {
        assert_eq!(post(&shop, header, body).await, 400, "{header}");
    }
    assert_eq!(post(&shop, &good, &body.replace('\n', "")).await, 400);
    assert_eq!(shop.count("stripe_events").await, 0);

    // While a secret is rolled, Stripe signs with both.
    let rolled = format!("{time},{},{}", signature(&foreign), signature(&good));
    for header in [good.as_str(), &former, &recent, &rolled] {
        assert_eq!(post(&shop, header, body).await, 200, "{header}");
    }
    assert_eq!((shop.count("stripe_events").await, shop.count("jobs").await), (1, 0));
    shop.finish().await;
}

#[tokio::test]
async fn an_event_is_answered_while_stripe_is_down_and_only_prompts_a_fresh_look() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let purchase = shop.order(&ada, "premium", "team").await;
    let claim = json!({ "id": "evt_1", "type": "checkout.session.completed", "data": { "object": {
        "id": purchase.session, "status": "complete", "payment_status": "paid" } } });
    let headers = official_headers(&claim.to_string(), json!([["whsec_former", 0]])).await;
    assert_eq!(post(&shop, &headers[0], &claim.to_string()).await, 200);
    shop.drain().await;
    assert!(shop.state(&purchase).await.is_null());

    shop.stripe_faults(json!([{ "kind": "error" }])).await;
    shop.pay(&purchase, false).await;
    let events = shop.new_events().await;
    for event in events.iter().rev().chain(&events) {
        shop.send(event).await;
    }
    purchase.open("/order").await.has_status(503).shows("do not order again");
    shop.stripe_faults(json!([])).await;
    shop.drain().await;
    assert_eq!(shop.state(&purchase).await, "active");
    assert_eq!(shop.calls_to("PUT", &purchase.id).await.len(), 1);
    shop.finish().await;
}

#[tokio::test]
async fn reconciliation_finds_a_payment_of_which_no_event_ever_told() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let purchase = shop.order(&ada, "premium", "team").await;
    purchase.checkout.click("Back").await.shows("waiting for your payment");
    shop.drain().await;
    shop.pay(&purchase, false).await;
    shop.let_pass(1).await;
    shop.becomes(&purchase, "active").await;
    assert_eq!(shop.count("stripe_events").await, 0);
    shop.finish().await;
}
