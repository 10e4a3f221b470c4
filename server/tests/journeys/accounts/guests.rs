//! Subscriptions that are delegated without sign-in: people whom only APIM knows prove themselves by a code.

use super::{EARLY, early_adopters_key};
use crate::harness::*;

fn subscribe_link(app: &App, user: &str) -> String {
    app.link("Subscribe", &[("productId", "unlimited"), ("userId", user)])
}

#[tokio::test]
async fn a_guest_subscribes_with_a_code_sent_to_an_address_that_is_not_shown() {
    let app = App::with("sign_up.open = false").await;
    for round in 1..=2 {
        let offer = app.browser().open(&subscribe_link(&app, "early-adopter")).await;
        assert!(!offer.lacks(EARLY).has("[type=password]"));
        app.drain().await;
        assert_eq!(app.mails_to(EARLY).await.len(), round - 1, "a mail went out unasked");
        let page = offer.submit(&[]).await;
        page.submit(&[("code", "1")]).await.faults("code", "not right").lacks(EARLY);
        let result = app.enter_code(page.lacks(EARLY), EARLY).await.confirm().await;
        assert!(app.key_works(&result.primary_key()).await);
    }
    assert_eq!(app.list_in_azure("users/early-adopter/subscriptions").await.len(), 3);
    for password in ["", PASSWORD] {
        app.browser().sign_in(EARLY, password).await.alerts("not right");
    }
    app.finish().await;
}

#[tokio::test]
async fn a_guest_unsubscribes_with_a_code_sent_to_the_subscriptions_owner() {
    let app = App::start().await;
    let key = early_adopters_key(&app).await;
    let link = app.link("Unsubscribe", &[("subscriptionId", "early-adopter-starter")]);
    let page = app.browser().open(&link).await.lacks("First project").submit(&[]).await;
    let question = app.enter_code(&page, EARLY).await;
    assert!(app.key_works(&key).await);
    question.shows("First project").submit(&[]).await.has_status(200);
    assert!(!app.key_works(&key).await);
    app.finish().await;
}

#[tokio::test]
async fn a_code_is_no_way_around_a_password() {
    let app = App::start().await;
    let offer = app.browser().open(&subscribe_link(&app, "early-adopter")).await;
    let pending = offer.submit(&[]).await;
    let code = app.code(EARLY).await;
    app.sign_up(EARLY).await;

    assert!(offer.reload().await.has("[type=password]"));
    offer.submit(&[]).await.has_status(410);
    pending.submit(&[("code", &code)]).await;
    assert!(!offer.browser.is_signed_in().await);
    app.finish().await;
}

#[tokio::test]
async fn a_guest_who_is_blocked_or_unknown_stays_out() {
    let app = App::start().await;
    app.browser().open(&subscribe_link(&app, "nobody")).await.submit(&[]).await.has_status(403);
    app.set_state("users", "early-adopter", "blocked").await;
    let page = app.browser().open(&subscribe_link(&app, "early-adopter")).await.submit(&[]).await;
    app.enter_code(&page, EARLY).await.alerts("blocked");
    assert!(!page.browser.is_signed_in().await);
    app.finish().await;
}
