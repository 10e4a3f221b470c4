//! The owner's page checks what it is asked and signs what it answers.

use base64::{Engine, engine::general_purpose::STANDARD};
use chrono::Utc;
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::client::{Azure, query_of, send, with_query};

const RETURN_TO: &str = "http://127.0.0.1:8701/back?step=2";

fn sign(azure: &Azure, message: &str) -> String {
    let key = STANDARD.decode(azure.sandbox.signing_secret().strip_prefix("whsec_").unwrap()).unwrap();
    hex::encode(Hmac::<Sha256>::new_from_slice(&key).unwrap().chain_update(message).finalize().into_bytes())
}

fn request(azure: &Azure, expires: i64) -> String {
    let signature = sign(azure, &format!("request\norder 1\n{expires}\n{RETURN_TO}"));
    let expires = expires.to_string();
    let query =
        [("order", "order 1"), ("expires", &expires), ("return_to", RETURN_TO), ("signature", &signature)];
    with_query(&azure.sandbox.external_step_url(), &query)
}

#[tokio::test]
async fn both_answers_are_signed_for_the_order() {
    let azure = Azure::start().await;
    let expires = Utc::now().timestamp() + 60;
    let page = send("GET", &request(&azure, expires), &[], "").await.body.replace("&amp;", "&");
    let links: Vec<_> = page.split('"').filter(|text| text.starts_with(RETURN_TO)).map(query_of).collect();
    assert_eq!(links.len(), 2);
    for (answer, result) in links.iter().zip(["accepted", "declined"]) {
        let message = format!("answer\norder 1\n{expires}\n{result}\n{}", answer["reference"]);
        assert_eq!((answer["result"].as_str(), answer["order"].as_str()), (result, "order 1"));
        assert_eq!(answer["signature"], sign(&azure, &message));
    }
}

#[tokio::test]
async fn an_altered_or_expired_request_is_refused() {
    let azure = Azure::start().await;
    let now = Utc::now().timestamp();
    let altered = request(&azure, now + 60).replace("order+1", "order+2");
    for (url, reason) in [(altered, "signature is wrong"), (request(&azure, now - 1), "expired")] {
        let reply = send("GET", &url, &[], "").await;
        assert!(reply.status == 403 && reply.body.contains(reason), "{reason}");
    }
}
