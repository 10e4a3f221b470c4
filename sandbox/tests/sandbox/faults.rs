//! The switches do to a call what they say.

use std::time::Duration;

use serde_json::json;
use tokio::time::timeout;

use crate::client::{Azure, send};

#[tokio::test]
async fn a_fault_hits_matching_calls_as_often_as_asked() {
    let azure = Azure::start().await;
    let statuses =
        [("throttle", 429), ("conflict", 412), ("error", 500), ("unavailable", 503), ("forbidden", 403)];
    for (kind, status) in statuses.into_iter().chain([("expired-token", 401)]) {
        azure
            .switch(json!({ "faults": [{ "method": "GET", "path": "/users/", "kind": kind, "times": 1 }] }))
            .await;
        assert_eq!(azure.arm("GET", "/products", json!({})).await.status, 200);
        let reply = azure.arm("GET", "/users/1", json!({})).await;
        assert_eq!((reply.status, reply.headers.contains_key("retry-after")), (status, status == 429));
        assert_eq!(azure.arm("GET", "/users/1", json!({})).await.status, 200);
    }
}

#[tokio::test]
async fn a_dropped_call_does_nothing_and_a_lost_reply_does_the_work() {
    let azure = Azure::start().await;
    for (kind, afterwards) in [("drop", 404), ("lose-reply", 200)] {
        azure.switch(json!({ "faults": [{ "method": "PUT", "kind": kind }] })).await;
        assert_eq!(azure.add_user("ada").await.status, 0);
        assert_eq!(azure.arm("GET", "/users/ada", json!({})).await.status, afterwards);
    }
}

#[tokio::test]
async fn a_hanging_call_gets_no_reply() {
    let azure = Azure::start().await;
    azure.switch(json!({ "faults": [{ "kind": "hang" }] })).await;
    assert!(timeout(Duration::from_millis(300), azure.add_user("ada")).await.is_err());
}

#[tokio::test]
async fn following_a_foreign_link_shows_in_the_log() {
    let azure = Azure::start().await;
    azure.switch(json!({ "faults": [{ "kind": "foreign-link" }] })).await;
    let list = azure.arm("GET", "/products", json!({})).await.json();
    send("GET", list["nextLink"].as_str().unwrap(), &[], "").await;
    assert_eq!(azure.get("/_sandbox/api/calls").await.json()[1]["path"], "/_sandbox/trap");
}

#[tokio::test]
async fn parallel_subscription_puts_of_one_user_collide() {
    let azure = Azure::start().await;
    azure.switch(json!({ "delay_ms": 300 })).await;
    let put = async |sid: &str, owner: &str| {
        let body = json!({ "scope": "/products/unlimited", "displayName": sid, "ownerId": owner });
        azure.arm("PUT", &format!("/subscriptions/{sid}"), body).await.status
    };
    let (a, b, other) =
        tokio::join!(put("a", "/users/1"), put("b", "/users/1"), put("c", "/users/early-adopter"));
    assert_eq!((a.min(b), a.max(b), other), (201, 412, 201));
}

#[tokio::test]
async fn the_write_bucket_runs_dry_and_leaves_reads_alone() {
    let azure = Azure::start().await;
    azure.switch(json!({ "throttle": true })).await;
    let mut allowed = 0;
    while allowed < 2000 && azure.add_user("ada").await.status != 429 {
        allowed += 1;
    }
    assert!((200..2000).contains(&allowed), "{allowed}");
    assert_eq!(azure.arm("GET", "/users/ada", json!({})).await.status, 200);
}

#[tokio::test]
async fn the_control_token_is_neither_faulted_nor_recorded() {
    let azure = Azure::start().await;
    azure.switch(json!({ "faults": [{ "kind": "error" }] })).await;
    let info = azure.get("/_sandbox/api/info").await.json();
    let url =
        format!("{}{}?api-version=2024-05-01", azure.sandbox.management_url(), azure.sandbox.resource_id());
    let bearer = format!("Bearer {}", info["access_token"].as_str().unwrap());
    assert_eq!(send("GET", &url, &[("authorization", &bearer)], "").await.status, 200);
    assert_eq!(azure.get("/_sandbox/api/calls").await.json(), json!([]));
}
