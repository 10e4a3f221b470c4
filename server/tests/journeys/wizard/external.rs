//! A step on the owner's own page, which the sandbox plays.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use url::Url;

use super::orders;
use crate::harness::*;

async fn start() -> (App, Person) {
    let app = App::start().await;
    let flow = r#"version = 1
        product = "*"
        steps = [
            { kind = "questions", title = "Shop", fields = [{ id = "seller", kind = "text", label = "Seller" }] },
            { kind = "external", title = "Check", url = "URL" },
        ]"#;
    app.import_flow(&flow.replace("URL", &app.sandbox.external_step_url())).await;
    let ada = app.sign_up(ADA).await;
    (app, ada)
}

async fn owners_page(person: &Person, product: &str) -> Page {
    let page = person.begin_order(product).await.submit(&[("seller", "S-1")]).await.submit(&[]).await;
    page.shows("Purchase approval");
    page
}

fn with_parameters(address: &str, changes: &[(&str, &str)]) -> String {
    let mut url = Url::parse(address).unwrap();
    let kept: Vec<_> =
        url.query_pairs().into_owned().filter(|(name, _)| changes.iter().all(|c| c.0 != name)).collect();
    url.query_pairs_mut().clear().extend_pairs(kept).extend_pairs(changes);
    url.into()
}

async fn still_waits(person: &Person, product: &str) {
    assert_eq!(person.begin_order(product).await.text_of("h2"), "Check");
}

#[tokio::test]
async fn a_signed_answer_lets_the_order_go_on_once() {
    let (app, ada) = start().await;
    let owner = owners_page(&ada, "marketplace").await;
    still_waits(&ada, "marketplace").await;

    let reference = owner.text_of("[data-testid=external-reference]");
    let tabs = tokio::join!(owner.click("Approve"), owner.click("Approve"));
    let (review, replay) = if tabs.0.status == 200 { tabs } else { (tabs.1, tabs.0) };
    replay.has_status(403).alerts("cannot be used");
    review.shows(&reference).confirm().await.shows("You are subscribed");
    assert_eq!(orders(&ada).await[0]["external_references"], json!([reference]));
    app.finish().await;
}

#[tokio::test]
async fn a_forged_answer_gets_nowhere() {
    let (app, ada) = start().await;
    let owner = owners_page(&ada, "marketplace").await;
    let (approve, decline) = (owner.link("Approve"), owner.link("Decline"));
    for forged in [
        with_parameters(&decline, &[("result", "accepted")]),
        with_parameters(&approve, &[("reference", "PO-1")]),
        with_parameters(&approve, &[("expires", "9999999999")]),
        with_parameters(&approve, &[("signature", "")]),
        with_parameters(&approve, &[("signature", &owner.parameter("signature"))]),
    ] {
        let page = ada.open(&forged).await;
        assert!(app.cause_of(page.has_status(403)).contains("signature"));
    }
    let step = ada.begin_order("marketplace").await;
    let confirm = format!("/order/confirm?id={}", step.parameter("id"));
    assert_eq!(step.form().to(&confirm).send().await.text_of("h2"), "Check");
    ada.open(&approve).await.shows("Check your order");
    app.finish().await;
}

#[tokio::test]
async fn an_answer_fits_only_its_own_order() {
    let (app, ada) = start().await;
    let bob = app.sign_up(BOB).await;
    let answer = owners_page(&ada, "marketplace").await.link("Approve");
    bob.open(&answer).await.has_status(404);
    for (person, product) in [(&ada, "unlimited"), (&bob, "marketplace")] {
        owners_page(person, product).await;
        let id = person.begin_order(product).await.parameter("id");
        person.open(&with_parameters(&answer, &[("id", &id)])).await.has_status(403);
        still_waits(person, product).await;
    }
    app.finish().await;
}

#[tokio::test]
async fn an_expired_answer_is_refused() {
    let (app, ada) = start().await;
    let owner = owners_page(&ada, "marketplace").await;
    let now = chrono::Utc::now().timestamp();
    assert!(owner.parameter("expires").parse::<i64>().unwrap() <= now + 3600);
    let secret = app.run(&["flows", "secret"]).await.success();
    let key = STANDARD.decode(secret.trim().strip_prefix("whsec_").unwrap()).unwrap();
    for (expires, words) in [(now - 1, "cannot be used"), (now + 600, "Check your order")] {
        let (order, expires) = (owner.parameter("order"), expires.to_string());
        let mac = Hmac::<Sha256>::new_from_slice(&key).unwrap();
        let signature = hex::encode(
            mac.chain_update(format!("answer\n{order}\n{expires}\naccepted\nR")).finalize().into_bytes(),
        );
        let answer = [("expires", &*expires), ("reference", "R"), ("signature", &signature)];
        ada.open(&with_parameters(&owner.link("Approve"), &answer)).await.shows(words);
    }
    app.finish().await;
}

#[tokio::test]
async fn a_declined_step_says_so_and_can_be_tried_again() {
    let (app, ada) = start().await;
    let owner = owners_page(&ada, "marketplace").await;
    let declined = owner.click("Decline").await;
    declined.alerts("was declined");
    owner.click("Approve").await.has_status(403);
    declined.submit(&[]).await.click("Approve").await.shows("Check your order");
    app.finish().await;
}

#[tokio::test]
async fn a_changed_order_needs_a_new_answer() {
    let (app, ada) = start().await;
    let first_step = ada.begin_order("marketplace").await;
    let owner = owners_page(&ada, "marketplace").await;
    let step = first_step.submit(&[("seller", "S-2")]).await;
    owner.click("Approve").await.has_status(403);

    let review = step.submit(&[]).await.click("Approve").await;
    review.click("Edit Shop").await.submit(&[]).await.shows("Check your order");
    first_step.submit(&[("seller", "S-3")]).await;
    assert_eq!(review.confirm().await.text_of("h2"), "Check");
    assert!(app.subscriptions_of(&ada).await.is_empty());
    app.finish().await;
}
