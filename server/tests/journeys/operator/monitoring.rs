//! What a running site tells its operator: logs, metrics, probes, and where requests come from.

use super::machine::says;
use crate::harness::*;

#[tokio::test]
async fn each_log_line_is_json_and_a_request_is_found_by_its_id() {
    let app = App::start().await;
    let link = app.link("SignIn", &[("returnUrl", "/private-page")]);
    let refused = app.browser().open(&link.replace("private", "altered")).await;
    let id = refused.has_status(403).header("x-request-id");
    let lines: Vec<Value> = app.log().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(lines.iter().all(|line| line["timestamp"].is_string() && line["level"].is_string()));
    let request = lines.iter().find(|line| line["message"] == "request" && line["request_id"] == id).unwrap();
    assert!(request["route"] == "/apimdelegation" && request["status"] == 403 && request["ms"].is_number());
    assert_eq!(refused.text_of(".reference code"), id);
    says(&app.cause_of(&refused), &["apim.validation_keys"]);
    assert!(!app.log().contains("altered-page"));
    app.finish().await;
}

#[tokio::test]
async fn metrics_have_an_address_of_their_own_with_arm_latency_and_queue_depth() {
    let app = App::with("metrics_listen = '127.0.0.1:0'").await;
    let address = format!("http://{}", app.logged("serving metrics")[0]["address"].as_str().unwrap());
    let ada = app.sign_up(ADA).await;
    app.drain().await;
    app.fault(json!({ "method": "PATCH", "kind": "forbidden" })).await;
    ada.open("/account/profile").await.submit(&[("first_name", "Augusta")]).await;

    let metrics = app.browser().open(&format!("{address}/metrics")).await.body;
    says(
        &metrics,
        &[
            "vestibule_arm_request_duration_seconds_count{method=\"PUT\",status=\"201\"} 1",
            "vestibule_arm_request_duration_seconds_bucket{",
            "vestibule_http_request_duration_seconds_count{route=\"/account/profile\",status=\"200\"} 1",
            "vestibule_queue_depth{state=\"failing\"} 1",
            "vestibule_queue_depth{state=\"given_up\"} 0",
        ],
    );
    ada.open("/metrics").await.has_status(404);
    app.browser().open(&format!("{address}/sign-in")).await.has_status(404);
    app.finish().await;
}

#[tokio::test]
async fn a_forwarded_address_is_believed_only_as_far_as_trusted_proxies_wrote_it() {
    let mut app = App::start().await;
    app.sign_up(ADA).await;
    for (proxies, header, expected) in [
        ("['127.0.0.1']", "192.0.2.1, 198.51.100.7:4711", "198.51.100.7"),
        ("['127.0.0.1', '10.0.0.0/8']", "192.0.2.1, 2001:db8::7, 10.1.2.3", "2001:db8::7"),
        ("[]", "192.0.2.1", "127.0.0.1"),
    ] {
        app.restart_with(&format!("trusted_proxies = {proxies}")).await;
        app.sql("DELETE FROM sessions").await;
        app.browser().with_header("x-forwarded-for", header).sign_in(ADA, PASSWORD).await;
        assert_eq!(app.rows("SELECT address FROM sessions").await, [json!({ "address": expected })]);
    }
    app.finish().await;
}
