//! From the review page to Stripe's Checkout, and back.

use super::shop::{PLANS, Shop, review};
use crate::console::{decide, owner};
use crate::harness::*;

#[tokio::test]
async fn a_card_plan_is_refused_without_stripe_and_in_a_currency_that_stripe_counts_otherwise() {
    let mut app = App::stopped().await;
    app.write("flow.toml", PLANS);
    assert!(app.run(&["flows", "import", "flow.toml"]).await.failure().contains("no [stripe] section"));

    let url = app.sandbox.stripe_url();
    app.configure(&format!(
        "[stripe]\nsecret_key = 'sk_1'\nwebhook_secrets = ['whsec_1']\napi_url = '{url}'"
    ));
    app.write("flow.toml", PLANS.replace("JPY", "ISK"));
    assert!(app.run(&["flows", "import", "flow.toml"]).await.failure().contains("Stripe counts ISK"));
    assert_eq!(app.count("flow_versions").await, 0);
    app.finish().await;
}

#[tokio::test]
async fn price_interval_and_trial_come_from_the_order_and_the_return_page_needs_no_event() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    review(&ada, "premium", "free").await.confirm().await.shows("You are subscribed");
    assert!(shop.all("calls").await.is_empty());

    for (plan, amount, currency, interval, status, account_says) in [
        ("team", 2900, "usd", "month", "active", "Team · $29.00 per month Next charge on"),
        ("year", 4900, "jpy", "year", "trialing", "Free trial; first charge on"),
    ] {
        let form = review(&ada, "premium", plan).await.form().alter(&[("price", "1"), ("plan", "free")]);
        let purchase = shop.purchase_at(form.send().await).await;
        let key = purchase.checkout.press("Pay").await.primary_key();
        assert!(shop.key_works(&key).await);

        let subscription = shop.in_stripe(&purchase).await;
        let price = &subscription["items"]["data"][0]["price"];
        assert_eq!(
            json!([price["unit_amount"], price["currency"], price["recurring"]["interval"]]),
            json!([amount, currency, interval])
        );
        assert_eq!(subscription["status"], status);
        if let Some(end) = subscription["trial_end"].as_i64() {
            assert_eq!(end - subscription["created"].as_i64().unwrap(), 30 * 24 * 60 * 60);
        }
        ada.open("/account").await.shows(account_says);
    }
    assert_eq!(shop.count("stripe_events").await, 0);
    assert_eq!(shop.all("customers").await.len(), 1);
    owner(&shop).await.open("/console/orders").await.shows("By card: paid").shows("By card: in trial");
    shop.finish().await;
}

#[tokio::test]
async fn coming_back_unpaid_activates_nothing_and_an_order_is_paid_only_once() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let first = shop.order(&ada, "premium", "team").await;
    let unpaid = first.checkout.press("Decline card").await.click("Back").await;
    unpaid.shows("waiting for your payment").lacks("primary-key");
    ada.open(shop.session(&first).await["success_url"].as_str().unwrap()).await.lacks("primary-key");
    ada.begin_order("premium").await.shows("waiting for your payment");
    assert!(shop.subscriptions_of(&ada).await.is_empty());
    assert_eq!(unpaid.press("Pay now").await.url, first.checkout.url);

    shop.control("POST", &format!("/sessions/{}/expire", first.session), json!({})).await;
    let mut tabs = race([unpaid.form(), unpaid.form(), unpaid.form()]).await;
    assert!(tabs.iter().all(|tab| tab.url == tabs[0].url && tab.url != first.checkout.url));
    let second = shop.purchase_at(tabs.remove(0)).await;
    shop.pay(&second, false).await;
    unpaid.press("Pay now").await.shows("You are subscribed");
    assert_eq!(shop.all("subscriptions").await.len(), 1);
    assert_eq!(shop.subscriptions_of(&ada).await.len(), 1);
    shop.finish().await;
}

#[tokio::test]
async fn limit_and_visibility_are_settled_before_checkout() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let form = review(&ada, "trial", "team").await;
    let other = json!({ "ownerId": format!("/users/{}", ada.id), "scope": "/products/trial", "displayName": "Other", "state": "active" });
    shop.arm("PUT", "subscriptions/other", other).await;
    form.confirm().await.alerts("limit");
    assert!(shop.all("sessions").await.is_empty());

    shop.set_state("subscriptions", "other", "cancelled").await;
    let unpaid = form.confirm().await.click("Back").await;
    shop.set_state("products", "trial", "notPublished").await;
    unpaid.press("Pay now").await.alerts("not available");
    form.confirm().await.alerts("not available");
    shop.finish().await;
}

#[tokio::test]
async fn an_old_pay_button_takes_no_money_for_what_an_owner_has_suspended() {
    let shop = Shop::open().await;
    let (ada, olive) = (shop.sign_up(ADA).await, owner(&shop).await);
    let request = review(&ada, "enterprise", "team").await.confirm().await;
    let id = request.parameter("id");
    shop.set_state("subscriptions", &id, "active").await;
    shop.mail(ADA, "is approved").await;
    shop.drain().await;
    let unpaid = request.reload().await;
    decide(&olive, &id, "suspend", "Under review").await.shows("Done");
    unpaid.press("Pay now").await.is_at("/account/subscription").shows("Suspended");
    assert!(shop.all("sessions").await.is_empty());
    shop.finish().await;
}

#[tokio::test]
async fn a_delayed_payment_gives_access_only_once_the_money_is_there() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    for (outcome, state) in [("give-up", Value::Null), ("recover", json!("active"))] {
        let purchase = shop.order(&ada, "trial", "team").await;
        shop.pay(&purchase, true).await;
        shop.deliver().await;
        purchase.open("/order").await.shows("is being processed").lacks("Pay now");
        shop.drain().await;
        assert!(shop.state(&purchase).await.is_null());
        shop.happen(&purchase, outcome).await;
        assert_eq!(shop.state(&purchase).await, state);
    }
    shop.mail(ADA, "did not arrive").await;
    assert_eq!(shop.count("payments WHERE trouble IS NOT NULL").await, 0);
    shop.finish().await;
}
