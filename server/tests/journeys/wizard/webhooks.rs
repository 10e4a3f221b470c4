//! Events that go to the owner's systems through the queue.

use super::{INVOICED, review_invoiced};
use crate::harness::*;

#[tokio::test]
async fn each_account_and_subscription_event_is_sent_once_to_those_who_want_it() {
    let (all, some) = (Listener::start().await, Listener::start().await);
    let hooks =
        format!("[[webhooks]]\n{}[[webhooks]]\n{}events = ['account.deleted']", all.toml(), some.toml());
    let app = App::with(&hooks).await;
    app.import_flow(INVOICED).await;
    let ada = app.sign_up(ADA).await;
    ada.open("/account/profile").await.submit(&[("first_name", "Augusta")]).await;
    let result = review_invoiced(&ada, "monthly").await.confirm().await;
    let id = result.parameter("id");
    ada.open(&format!("/account/subscription/cancel?id={id}")).await.submit(&[]).await;
    ada.open(&format!("/account/subscription/renew?id={id}")).await.confirm().await;
    app.set_state("subscriptions", &id, "suspended").await;
    ada.open("/account").await;
    ada.open("/account/close").await.submit(&[("current_password", PASSWORD)]).await;
    app.drain().await;

    let mut events = all.received();
    events.sort_by_key(|event| event["type"].to_string());
    let types: Vec<&str> = events.iter().map(|event| event["type"].as_str().unwrap()).collect();
    let expected = "account.created account.deleted account.updated \
        subscription.activated subscription.cancelled subscription.created subscription.suspended";
    assert_eq!(types.join(" "), expected);
    assert!(events.iter().all(|event| event["data"]["account"]["apim_user_id"] == *ada.id));
    let created = &events[5]["data"];
    assert_eq!([&created["subscription"]["id"], &created["order"]["plan"]["price"]], [&id, "49.00"]);
    let sent = json!(events).to_string();
    assert!(!sent.contains(&result.primary_key()) && !sent.contains("argon2"));
    assert_eq!(some.received().iter().map(|event| &event["type"]).collect::<Vec<_>>(), ["account.deleted"]);
    app.finish().await;
}

#[tokio::test]
async fn a_failed_delivery_is_repeated_under_the_same_id_and_holds_nobody_up() {
    let hook = Listener::start().await;
    hook.answer(500, "");
    let mut app = App::with(&format!("[[webhooks]]\n{}", hook.toml())).await;
    app.sign_up(ADA).await;
    eventually("a second attempt", async || hook.received().get(1).cloned()).await;

    app.stop().await;
    let failures = hook.received().len();
    hook.answer(204, "");
    app.restart_with("").await;
    app.drain().await;
    let attempts = hook.received();
    assert_eq!(attempts.len(), failures + 1);
    assert!(attempts.iter().all(|attempt| *attempt == attempts[0]));
    app.finish().await;
}
