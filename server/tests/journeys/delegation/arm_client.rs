//! How the site talks to ARM: retries, paging, escaping, and links that it must not follow.

use crate::harness::*;

const SUBSCRIPTIONS: &str = "contoso/subscriptions/";

/// Each write of a whole journey meets the fault once.
async fn a_journey_survives(kind: &str) {
    let app = App::start().await;
    let writes = [
        ("PUT", "/users/"),
        ("POST", "/token"),
        ("PUT", SUBSCRIPTIONS),
        ("PATCH", SUBSCRIPTIONS),
        ("DELETE", "/users/"),
    ];
    let faults =
        writes.map(|(method, path)| json!({ "method": method, "path": path, "kind": kind, "times": 1 }));
    app.switches(json!({ "faults": faults })).await;

    let ada = app.sign_up(ADA).await;
    let (id, key) = ada.subscribe("unlimited").await;
    assert!(app.key_works(&key).await);
    assert_eq!((app.list_in_azure("users").await.len(), app.subscriptions_of(&ada).await.len()), (3, 1));
    ada.open(&format!("/account/subscription/cancel?id={id}")).await.submit(&[]).await.shows("is cancelled");
    assert!(!app.key_works(&key).await);
    ada.open("/account/close").await.submit(&[("current_password", PASSWORD)]).await.shows("are deleted");
    assert!(app.user_in_azure(ADA).await.is_null());

    let calls = app.calls().await;
    assert_eq!(calls.iter().filter(|call| call["fault"] == kind).count(), writes.len());
    for (at, call) in calls.iter().enumerate().filter(|(_, call)| call["status"] == 429) {
        let repeat = calls[at + 1..].iter().find(|later| later["path"] == call["path"]).unwrap();
        let waited = repeat["started_ms"].as_i64().unwrap() - call["started_ms"].as_i64().unwrap();
        assert!(waited >= 1000, "Retry-After was ignored");
    }
    app.finish().await;
}

#[tokio::test]
async fn a_throttled_call_is_repeated_after_the_time_asked_for() {
    a_journey_survives("throttle").await;
}

#[tokio::test]
async fn a_call_that_collides_is_repeated() {
    a_journey_survives("conflict").await;
}

#[tokio::test]
async fn a_call_that_meets_a_server_error_is_repeated() {
    a_journey_survives("error").await;
    a_journey_survives("unavailable").await;
}

#[tokio::test]
async fn an_expired_access_token_is_replaced() {
    a_journey_survives("expired-token").await;
}

#[tokio::test]
async fn a_dropped_connection_is_repeated() {
    a_journey_survives("drop").await;
}

#[tokio::test]
async fn a_lost_reply_makes_exactly_one_of_each() {
    a_journey_survives("lose-reply").await;
}

#[tokio::test]
async fn a_call_that_hangs_is_given_up_and_repeated() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    app.fault(json!({ "path": "/token", "kind": "hang", "times": 1 })).await;
    ada.open_portal("/signin").await.is_portal_for(Some(ADA));
    assert_eq!(app.calls_to("POST", "/token").await[1]["fault"], "hang");
    app.finish().await;
}

#[tokio::test]
async fn lists_are_read_to_their_last_page() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    for (number, product) in (0..12).map(|number| (number, if number == 11 { "trial" } else { "unlimited" }))
    {
        let subscription = json!({
            "ownerId": format!("/users/{}", ada.id),
            "scope": format!("/products/{product}"),
            "displayName": format!("Number {number}"),
            "state": "active",
        });
        app.arm("PUT", &format!("subscriptions/old-{number:02}"), subscription).await;
    }
    assert_eq!(ada.open("/account").await.texts_of("[data-testid=subscription]").len(), 12);
    ada.begin_order("trial").await.alerts("limit");
    app.finish().await;
}

#[tokio::test]
async fn a_link_to_another_origin_is_not_followed() {
    let mut app = App::start().await;
    app.saves_calls = false;
    let ada = app.sign_up(ADA).await;
    app.fault(json!({ "kind": "foreign-link" })).await;
    let account = ada.open("/account").await;
    assert!(app.cause_of(account.has_status(503)).contains("origin"));

    app.fault(json!({ "method": "DELETE", "kind": "foreign-link" })).await;
    ada.open("/account/close").await.submit(&[("current_password", PASSWORD)]).await.shows("is closed");
    app.drain().await;
    assert!(app.user_in_azure(ADA).await.is_null());
    assert_eq!(app.calls_to("GET", "/trap").await, [Value::Null; 0]);
    app.finish().await;
}

#[tokio::test]
async fn an_id_stays_one_segment_of_the_path() {
    let mut app = App::start().await;
    app.saves_calls = false;
    let ada = app.sign_up(ADA).await;
    let (own, key) = ada.subscribe("unlimited").await;
    for id in ["..", ".", "../users/1", "%2e%2e", "x/../{}", "{}?x=", "{}#", "{}/listSecrets", "x\\..\\{}"] {
        let subscription = app.link("Unsubscribe", &[("subscriptionId", &id.replace("{}", &own))]);
        ada.open(&subscription).await.has_status(404).lacks(&key);
        let product = app.link("Subscribe", &[("productId", &id.replace("{}", "pro")), ("userId", &ada.id)]);
        ada.open(&product).await.alerts("not available");
    }
    assert!(app.calls_to("GET", "/users/1/").await.is_empty());
    app.finish().await;
}

#[tokio::test]
async fn a_quote_in_an_address_stays_inside_the_filter() {
    let app = App::start().await;
    let address = "x'or'1'eq'1&$top=1#@example.com";
    app.browser().open("/forgot-password").await.submit(&[("email", address)]).await.is_at("/code");
    app.mail(address, "No Contoso account").await;
    let call = &app.calls_to("GET", "/users").await[0];
    let mut query = url::form_urlencoded::parse(call["query"].as_str().unwrap().as_bytes());
    let (_, filter) = query.find(|(name, _)| name == "$filter").unwrap();
    assert_eq!(filter, "email eq 'x''or''1''eq''1&$top=1#@example.com'");
    app.finish().await;
}
