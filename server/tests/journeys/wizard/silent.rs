//! A flow that subscribes on arrival.

use super::with_flow;
use crate::harness::*;

const SILENT: &str = "version = 1\nproduct = '*'\nsilent = true";

fn link(app: &App, person: &Person, product: &str) -> String {
    app.link("Subscribe", &[("productId", product), ("userId", &person.id)])
}

#[tokio::test]
async fn the_same_link_makes_one_subscription_however_it_is_opened() {
    let (mut app, ada) = with_flow(SILENT).await;
    let (link, elsewhere) = (link(&app, &ada, "unlimited"), ada.through(app.add_replica().await));
    let (first, second) = tokio::join!(ada.open(&link), elsewhere.open(&link));
    assert!(app.key_works(&first.primary_key()).await);
    assert_eq!(second.primary_key(), first.primary_key());
    assert_eq!(ada.open(&link).await.primary_key(), first.primary_key());

    ada.open(&format!("/account/subscription/cancel?id={}", first.parameter("id"))).await.submit(&[]).await;
    for spelling in
        [link.clone(), link.replace("%2B", "+"), link.replace("%3D", "="), format!("{link}&utm=1")]
    {
        ada.open(&spelling).await.shows("Cancelled");
    }
    assert_eq!(app.subscriptions_of(&ada).await.len(), 1);
    app.finish().await;
}

#[tokio::test]
async fn only_the_matching_signed_in_user_is_subscribed() {
    let (app, ada) = with_flow(SILENT).await;
    let (bob, link) = (app.sign_up(BOB).await, link(&app, &ada, "trial"));
    bob.open(&link).await.has_status(403);
    let page = app.browser().open(&link).await;
    // Any site could send a browser here, with no signature.
    ada.open("/subscribe?product=trial").await.shows("Subscription name");
    assert!(app.calls_to("PUT", "contoso/subscriptions/").await.is_empty());
    page.sign_in(ADA, PASSWORD).await.shows("You are subscribed to Trial");
    app.finish().await;
}

#[tokio::test]
async fn silence_skips_no_rule_and_accepts_no_terms() {
    let (app, ada) = with_flow(SILENT).await;
    ada.begin_order("partners").await.alerts("not available");
    assert!(ada.begin_order("starter").await.has("[name=accept_terms]"));
    ada.begin_order("enterprise").await.shows("Your request is waiting for approval");
    ada.begin_order("enterprise").await.alerts("limit");
    assert_eq!(app.subscriptions_of(&ada).await.len(), 1);
    app.finish().await;
}
