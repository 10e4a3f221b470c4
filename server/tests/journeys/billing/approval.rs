//! Approval comes before the link to pay, and payment before access.

use super::shop::{Shop, review};
use crate::console::{decide, owner};
use crate::harness::*;

#[tokio::test]
async fn the_link_to_pay_follows_a_yes_in_the_console_or_in_azure() {
    let shop = Shop::open().await;
    let olive = owner(&shop).await;
    for (email, in_console, meanwhile) in [(ADA, true, "submitted"), (BOB, false, "suspended")] {
        let person = shop.sign_up(email).await;
        let sessions = shop.all("sessions").await.len();
        let form = review(&person, "enterprise", "team").await.form();
        let id = form.clone().send().await.shows("waiting for approval").parameter("id");
        form.to(&format!("/order/pay?id={id}")).send().await.shows("waiting for approval");
        assert_eq!(shop.all("sessions").await.len(), sessions);

        if in_console {
            decide(&olive, &id, "approve", "").await.shows("once the holder has paid");
        } else {
            shop.set_state("subscriptions", &id, "active").await;
        }
        let mail = shop.mail(email, "is approved").await;
        shop.drain().await;
        olive.open("/console/approvals").await.shows("No request is waiting");
        let link = mail.text.split_whitespace().find(|word| word.contains("/order?id=")).unwrap();
        let purchase = shop.purchase_at(person.open(link).await.press("Pay now").await).await;
        assert_eq!(shop.state(&purchase).await, meanwhile);
        assert!(shop.key_works(&purchase.checkout.press("Pay").await.primary_key()).await);
    }
    shop.finish().await;
}

#[tokio::test]
async fn a_rejection_closes_checkout_and_an_approval_that_is_never_paid_lapses() {
    let shop = Shop::open().await;
    let (ada, olive) = (shop.sign_up(ADA).await, owner(&shop).await);
    let approved = async || {
        let request = review(&ada, "enterprise", "team").await.confirm().await;
        decide(&olive, &request.parameter("id"), "approve", "").await;
        shop.purchase_at(request.reload().await.press("Pay now").await).await
    };
    let rejected = approved().await;
    decide(&olive, &rejected.id, "reject", "A mistake").await.shows("Done");
    shop.drain().await;
    assert_eq!(shop.session(&rejected).await["status"], "expired");

    let forgotten = approved().await;
    shop.let_pass(15).await;
    shop.control("POST", &format!("/sessions/{}/expire", forgotten.session), json!({})).await;
    shop.deliver().await;
    shop.becomes(&forgotten, "cancelled").await;
    shop.mail(ADA, "has ended").await;
    assert!(shop.all("subscriptions").await.is_empty());
    shop.finish().await;
}
