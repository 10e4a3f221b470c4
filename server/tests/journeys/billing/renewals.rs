//! A renewal fails: grace, suspension, recovery, and whose suspension it is.

use super::shop::{Purchase, Shop};
use crate::console::{decide, owner};
use crate::harness::*;

#[tokio::test]
async fn a_failed_renewal_gets_a_mail_and_grace_then_suspension_until_it_is_paid() {
    let shop = Shop::open().await;
    let ada = shop.sign_up(ADA).await;
    let purchase = shop.buy(&ada).await;
    let key = purchase.page().await.primary_key();
    shop.happen(&purchase, "advance-declined").await;
    assert!(shop.mail(ADA, "failed").await.text.contains("Your keys work until"));
    ada.open("/account").await.shows("Update your card by");
    assert!(shop.key_works(&key).await);

    shop.let_pass(7).await;
    shop.mail(ADA, "is suspended").await;
    assert!(!shop.key_works(&key).await);

    let page = purchase.page().await;
    page.shows("Access returns once it is paid").lacks(&key);
    page.press("Cards and invoices Premium").await.press("Update card and pay").await;
    shop.deliver().await;
    shop.mail(ADA, "active again").await;
    assert!(shop.key_works(&key).await);
    shop.drain().await;
    assert_eq!(shop.mails_to(ADA).await.iter().filter(|mail| mail.subject.contains("failed")).count(), 1);

    shop.happen(&purchase, "advance-declined").await;
    assert!(shop.key_works(&key).await, "a second failure has a grace period of its own");
    shop.finish().await;
}

#[tokio::test]
async fn payment_does_not_lift_an_owners_suspension() {
    let shop = Shop::open().await;
    let (ada, olive) = (shop.sign_up(ADA).await, owner(&shop).await);
    let mut all = Vec::new();
    for _ in 0..4 {
        all.push(shop.buy(&ada).await);
    }
    let everywhere = async |action| {
        for purchase in &all {
            shop.quietly(purchase, action).await;
        }
        shop.deliver().await;
        shop.drain().await;
    };
    decide(&olive, &all[0].id, "suspend", "Abuse").await.shows("Done");
    shop.set_state("subscriptions", &all[1].id, "suspended").await;
    everywhere("advance-declined").await;
    everywhere("give-up").await;
    decide(&olive, &all[2].id, "suspend", "").await.shows("Done");
    shop.arm("PATCH", &format!("subscriptions/{}", all[3].id), json!({ "stateComment": "Abuse" })).await;
    everywhere("recover").await;
    for purchase in &all {
        assert_eq!(shop.state(purchase).await, "suspended");
    }
    decide(&olive, &all[2].id, "resume", "").await.shows("Done");
    assert_eq!(shop.state(&all[2]).await, "active");

    // Resumed while it is unpaid, it waits for the money.
    shop.quietly(&all[0], "advance-declined").await;
    shop.happen(&all[0], "give-up").await;
    decide(&olive, &all[0].id, "resume", "").await.shows("once the holder has paid");
    assert_eq!(shop.state(&all[0]).await, "suspended");
    shop.happen(&all[0], "recover").await;
    assert_eq!(shop.state(&all[0]).await, "active");

    // Nor does letting the plan end, and renewing it, lead round the suspension.
    shop.happen(&all[1], "cancel").await;
    all[1].open("/account/subscription/renew").await.has_status(403);
    shop.finish().await;
}

/// Stripe gives up on a renewal, while the site cannot reach APIM.
async fn give_up_behind_azures_back(shop: &Shop, purchase: &Purchase) {
    shop.fault(json!({ "path": "contoso/subscriptions/", "kind": "forbidden" })).await;
    shop.quietly(purchase, "advance-declined").await;
    shop.quietly(purchase, "give-up").await;
    shop.deliver().await;
    is_wanted(shop, "suspended").await;
}

async fn is_wanted(shop: &Shop, state: &str) {
    let rows = format!("subscriptions WHERE wanted_state = '{state}'");
    eventually(&rows, async || (shop.count(&rows).await == 1).then_some(())).await;
}

#[tokio::test]
async fn billing_knows_its_own_suspension_from_an_owners_when_they_cross_an_outage() {
    let shop = Shop::open().await;
    let purchase = shop.buy(&shop.sign_up(ADA).await).await;
    give_up_behind_azures_back(&shop, &purchase).await;
    // As if the site's call had got through, and its reply had not.
    let suspension = json!({ "state": "suspended", "stateComment": "Waiting for a card payment" });
    shop.arm("PATCH", &format!("subscriptions/{}", purchase.id), suspension).await;
    shop.quietly(&purchase, "recover").await;
    shop.deliver().await;
    is_wanted(&shop, "active").await;
    shop.switches(json!({})).await;
    shop.drain().await;
    assert_eq!(shop.state(&purchase).await, "active");

    give_up_behind_azures_back(&shop, &purchase).await;
    shop.set_state("subscriptions", &purchase.id, "suspended").await;
    shop.switches(json!({})).await;
    shop.drain().await;
    shop.happen(&purchase, "recover").await;
    assert_eq!(shop.state(&purchase).await, "suspended");
    shop.finish().await;
}
