//! The products and the keys on a person's own pages.

use crate::harness::*;

#[tokio::test]
async fn the_account_page_offers_the_products_that_the_person_may_see() {
    let app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    app.arm("PUT", &format!("groups/partners/users/{}", bob.id), json!({})).await;
    bob.open("/account").await.link("Subscribe Partners");
    let account = ada.open("/account").await;
    let mut offered = account.texts_of(".tiles h3");
    offered.sort();
    assert_eq!(
        offered,
        ["Enterprise", "Insights", "Marketplace", "Premium", "Pro", "Starter", "Trial", "Unlimited"]
    );

    let key = account.click("Subscribe Trial").await.confirm().await.primary_key();
    let account = account.reload().await;
    account.shows("as many subscriptions as this product allows").lacks(&key);
    assert!(account.text_of("[data-testid=subscription]").contains("Active"));
    bob.open("/account").await.shows("no subscriptions yet");
    app.finish().await;
}

#[tokio::test]
async fn each_key_is_shown_on_request_and_regenerated_by_itself() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    ada.subscribe("trial").await;
    let mut page = ada.open("/account").await.click("Keys and details Trial").await;
    assert!(page.has("details #primary-key") && !page.has("details[open]"));
    for (button, replaced, other) in
        [("Primary", "#primary-key", "#secondary-key"), ("Secondary", "#secondary-key", "#primary-key")]
    {
        let after = page.click(&format!("Regenerate {button} key")).await.submit(&[]).await;
        assert!(
            !app.key_works(&page.text_of(replaced)).await && app.key_works(&after.text_of(replaced)).await
        );
        assert_eq!(after.text_of(other), page.text_of(other));
        page = after;
    }
    assert!(!app.dump().await.contains(&page.primary_key()));
    app.finish().await;
}

#[tokio::test]
async fn another_persons_keys_can_be_neither_seen_nor_regenerated() {
    let app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let (id, key) = ada.subscribe("trial").await;
    let form = bob.open("/account/profile").await.form();
    bob.open(&format!("/account/subscription?id={id}")).await.has_status(403).lacks(&key);
    for action in ["regenerate", "cancel", "renew"] {
        let target = format!("/account/subscription/{action}?id={id}&key=primary");
        form.clone().to(&target).send().await.has_status(403);
    }
    assert!(app.key_works(&key).await);
    app.finish().await;
}
