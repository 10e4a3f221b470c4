//! The owner's own check of a sign-up or an order.

use super::{INVOICED, review_invoiced};
use crate::harness::*;

async fn start(settings: &str) -> (App, Listener) {
    let hook = Listener::start().await;
    (App::with(&format!("[validation]\n{}{settings}", hook.toml())).await, hook)
}

#[tokio::test]
async fn the_hook_can_refuse_a_sign_up_at_a_field() {
    let (app, hook) = start("timeout_seconds = 15").await;
    let form = app.browser().open_portal("/signup").await;
    hook.answer(200, json!({ "accept": false, "field": "email", "message": "Use your <b>work</b> address" }));
    let refused = form.sign_up(BOB, PASSWORD).await;
    assert_eq!(refused.faults("email", "Use your <b>work</b> address").form().value("email"), BOB);
    hook.answer(200, json!({ "accept": false, "field": "nonesuch", "message": "Not today" }));
    form.sign_up(BOB, PASSWORD).await.alerts("Not today");
    hook.answer(200, json!({ "accept": false }));
    form.sign_up(BOB, PASSWORD).await.alerts("cannot accept");
    assert_eq!(app.count("challenges").await, 0);

    hook.answer(200, json!({ "accept": true }));
    app.sign_up(ADA).await;
    let asked = hook.received().pop().unwrap();
    assert_eq!([&asked["type"], &asked["data"]["account"]["email"]], ["account.validate", ADA]);
    assert!(!asked.to_string().contains(PASSWORD));
    app.finish().await;
}

#[tokio::test]
async fn one_client_cannot_call_the_hook_without_end() {
    let (app, hook) = start("timeout_seconds = 15\n[limits]\nmails_per_client = 1").await;
    hook.answer(200, json!({ "accept": false }));
    let form = app.browser().open("/sign-up").await;
    for status in [200, 200, 200, 429] {
        form.sign_up(ADA, PASSWORD).await.has_status(status);
    }
    assert_eq!(hook.received().len(), 3);
    app.finish().await;
}

#[tokio::test]
async fn the_hook_can_refuse_an_order_at_the_step_that_asked() {
    let (app, hook) = start("timeout_seconds = 15").await;
    app.import_flow(INVOICED).await;
    let ada = app.sign_up(ADA).await;
    hook.answer(
        200,
        json!({ "accept": false, "field": "company", "message": "We do not know this company" }),
    );
    let billing = review_invoiced(&ada, "monthly").await.confirm().await;
    billing.faults("company", "We do not know this company");
    assert!(app.subscriptions_of(&ada).await.is_empty());

    hook.answer(200, json!({ "accept": true }));
    billing.submit(&[("company", "Known Ltd")]).await.confirm().await.shows("You are subscribed");
    let order = hook.received().pop().unwrap()["data"]["order"].take();
    let parts = [&order["billing"]["company"], &order["plan"]["price"], &order["answers"]["use_case"]];
    assert_eq!(parts, ["Known Ltd", "49.00", "internal"]);
    app.finish().await;
}

#[tokio::test]
async fn neither_a_silent_flow_nor_a_renewal_gets_past_the_hook() {
    let (app, hook) = start("timeout_seconds = 15").await;
    app.import_flow("version = 1\nproduct = 'trial'\nsilent = true").await;
    let ada = app.sign_up(ADA).await;
    let (id, key) = ada.subscribe("unlimited").await;
    app.set_state("subscriptions", &id, "expired").await;
    hook.answer(200, json!({ "accept": false, "message": "An invoice is unpaid" }));
    ada.begin_order("trial").await.alerts("An invoice is unpaid");
    ada.open(&format!("/account/subscription/renew?id={id}"))
        .await
        .submit(&[])
        .await
        .alerts("An invoice is unpaid");
    assert!(!app.key_works(&key).await && app.subscriptions_of(&ada).await.len() == 1);
    app.finish().await;
}

#[tokio::test]
async fn by_default_silence_means_no_and_is_not_the_persons_fault() {
    let (app, hook) = start("timeout_seconds = 1").await;
    let form = app.browser().open_portal("/signup").await;
    for answer in
        [None, Some((500, r#"{"accept": true}"#)), Some((200, "yes")), Some((200, "{}")), Some((302, ""))]
    {
        match answer {
            Some((status, body)) => hook.answer(status, body),
            None => hook.fall_silent(),
        }
        let page = form.sign_up(ADA, PASSWORD).await;
        assert!(app.cause_of(page.has_status(503).alerts("on our side")).contains("validation hook"));
        assert_eq!(page.form().value("email"), ADA);
    }
    assert_eq!(app.count("challenges").await, 0);
    app.finish().await;
}

#[tokio::test]
async fn silence_can_mean_yes_and_a_no_is_still_a_no() {
    let (mut app, hook) = start("timeout_seconds = 1\non_silence = 'accept'").await;
    hook.fall_silent();
    let ada = app.sign_up(ADA).await;
    app.restart_with("validation.timeout_seconds = 15").await;
    hook.answer(503, "");
    ada.subscribe("unlimited").await;
    hook.answer(200, json!({ "accept": false, "message": "No" }));
    ada.begin_order("unlimited").await.confirm().await.alerts("No");
    // The owner's system has said no, whatever else is wrong with its answer.
    hook.answer(200, json!({ "accept": false, "message": { "en": "No" } }));
    ada.begin_order("unlimited").await.confirm().await.alerts("cannot accept");
    app.finish().await;
}
