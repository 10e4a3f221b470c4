//! The ways in which a paid plan ends. Each stops the billing.

use super::shop::Shop;
use crate::console::{decide, owner};
use crate::harness::*;

#[tokio::test]
async fn a_cancelled_plan_runs_out_its_period_and_can_be_kept_until_then() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let purchase = shop.buy(&ada).await;
    let question = ada.open_portal(&format!("/delegation-unsubscribe?subscriptionId={}", purchase.id)).await;
    let ending = question.shows("It runs until").submit(&[]).await;
    ending.shows("Cancelled; ends on");
    assert_eq!(shop.in_stripe(&purchase).await["cancel_at_period_end"], true);
    assert!(shop.key_works(&ending.primary_key()).await);

    let kept = ending.press("Undo the cancellation").await;
    kept.shows("Next charge on");
    shop.happen(&purchase, "advance").await;
    assert_eq!(shop.in_stripe(&purchase).await["status"], "active");

    // Stripe's own portal cancels in another way, which can be undone here too.
    kept.press("Cards and invoices Premium").await.press("Cancel at period end").await;
    shop.deliver().await;
    shop.drain().await;
    purchase.page().await.press("Undo the cancellation").await.shows("Next charge on");
    assert!(shop.in_stripe(&purchase).await["cancel_at"].is_null());

    question.submit(&[]).await;
    shop.happen(&purchase, "advance").await;
    assert_eq!(shop.state(&purchase).await, "cancelled");
    ending.press("Undo the cancellation").await.has_status(403);
    shop.finish().await;
}

#[tokio::test]
async fn renewing_a_plan_that_has_ended_is_paid_anew_and_has_no_second_trial() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let first = shop.order(&ada, "premium", "year").await;
    let key = first.checkout.press("Pay").await.primary_key();
    first.open("/account/subscription/cancel").await.submit(&[]).await;
    shop.happen(&first, "advance").await;

    let renewal = first.open("/account/subscription/renew").await;
    renewal.submit(&[]).await;
    let second = shop.purchase_at(renewal.submit(&[]).await.press("Pay now").await).await;
    shop.drain().await;
    assert!(!shop.key_works(&key).await);
    assert_eq!(second.checkout.press("Pay").await.primary_key(), key);
    assert_eq!(shop.in_stripe(&second).await["status"], "active");

    for event in shop.all("events").await {
        shop.send(&event).await;
    }
    shop.drain().await;
    assert!(shop.key_works(&key).await);
    assert_eq!((shop.all("sessions").await.len(), shop.subscriptions_of(&ada).await.len()), (2, 1));
    shop.finish().await;
}

#[tokio::test]
async fn an_end_in_azure_in_the_console_or_of_the_account_stops_the_billing() {
    let shop = Shop::open().await;
    let (ada, olive) = (shop.sign_up(ADA).await, owner(&shop).await);
    let (cancelled, deleted) = (shop.buy(&ada).await, shop.buy(&ada).await);
    let (by_owner, last) = (shop.buy(&ada).await, shop.buy(&ada).await);
    shop.set_state("subscriptions", &cancelled.id, "cancelled").await;
    shop.arm("DELETE", &format!("subscriptions/{}", deleted.id), json!({})).await;
    shop.sql("UPDATE subscriptions SET changed_at = now() - interval '1 hour', check_at = now()").await;
    decide(&olive, &by_owner.id, "cancel", "").await.shows("Done");
    for purchase in [&cancelled, &deleted, &by_owner] {
        shop.billing_stops(purchase).await;
    }
    assert_eq!(shop.in_stripe(&last).await["status"], "active");

    let unpaid = shop.order(&ada, "premium", "team").await;
    shop.stripe_faults(json!([{ "kind": "throttle" }])).await;
    ada.open("/account/close").await.submit(&[("current_password", PASSWORD)]).await.is_at("/account/closed");
    shop.stripe_faults(json!([])).await;
    shop.drain().await;
    assert_eq!(shop.in_stripe(&last).await["status"], "canceled");
    assert_eq!(shop.session(&unpaid).await["status"], "expired");
    olive.open("/console/stuck").await.shows("Nothing is stuck");
    shop.finish().await;
}

#[tokio::test]
async fn nobody_goes_on_paying_for_a_subscription_that_azure_gave_to_somebody_else() {
    let shop = Shop::open().await;
    let (ada, bob) = (shop.sign_up(ADA).await, shop.sign_up(BOB).await);
    let (opened, unseen) = (shop.buy(&ada).await, shop.buy(&ada).await);
    shop.drain().await;
    for purchase in [&opened, &unseen] {
        let owner = json!({ "ownerId": format!("/users/{}", bob.id) });
        shop.arm("PATCH", &format!("subscriptions/{}", purchase.id), owner).await;
    }
    let key =
        bob.open(&format!("/account/subscription?id={}", opened.id)).await.lacks("Next charge").primary_key();
    shop.let_pass(1).await;
    for purchase in [&opened, &unseen] {
        shop.billing_stops(purchase).await;
        shop.drain().await;
        assert_eq!(shop.state(purchase).await, "active");
    }
    assert!(shop.key_works(&key).await);
    shop.finish().await;
}

#[tokio::test]
async fn a_change_waits_for_the_account_before_it_takes_the_subscription() {
    let shop = Shop::open().await;
    let (ada, olive) = (shop.sign_up(ADA).await, owner(&shop).await);
    let purchase = shop.buy(&ada).await;
    shop.drain().await;
    // The two locks that closing an account takes, with an owner's decision in between.
    let mut closing = shop.db.begin().await.unwrap();
    let account = sqlx::query("SELECT FROM accounts WHERE email = $1 FOR UPDATE").bind(ADA);
    account.execute(&mut *closing).await.unwrap();
    let close = async {
        let waiting = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
        eventually("the decision to wait", async || (shop.count(waiting).await > 0).then_some(())).await;
        sqlx::query("SELECT FROM subscriptions FOR UPDATE NOWAIT").execute(&mut *closing).await.unwrap();
        closing.rollback().await.unwrap();
    };
    tokio::join!(close, decide(&olive, &purchase.id, "suspend", ""));
    shop.becomes(&purchase, "suspended").await;
    shop.finish().await;
}
