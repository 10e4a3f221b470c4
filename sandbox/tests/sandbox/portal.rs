//! Signing links, taking people back, and what each visitor sees.

use base64::{Engine, engine::general_purpose::STANDARD};
use hmac::{Hmac, KeyInit, Mac};
use serde_json::json;
use sha2::Sha512;

use crate::client::{Azure, Reply, query_of, with_query};

fn assert_signed(reply: &Reply, key: &str, operation: &str, fields: &[(&str, &str)]) {
    let query = query_of(&reply.headers["location"]);
    let mut mac = Hmac::<Sha512>::new_from_slice(&STANDARD.decode(key).unwrap()).unwrap();
    mac.update(query["salt"].as_bytes());
    for (name, value) in fields {
        assert_eq!(query[*name], *value);
        mac.update(format!("\n{value}").as_bytes());
    }
    assert_eq!(query["sig"], STANDARD.encode(mac.finalize().into_bytes()), "{operation}");
    assert_eq!(
        (query["operation"].as_str(), query["salt"].len(), query.len()),
        (operation, 44, fields.len() + 3)
    );
}

#[tokio::test]
async fn each_start_path_signs_the_documented_fields() {
    let azure = Azure::start().await;
    let cookie = azure.sign_in("early-adopter").await;
    let user = ("userId", "early-adopter");
    for (path, operation, fields) in [
        ("/signin", "SignIn", &[("returnUrl", "/")][..]),
        ("/signup?returnUrl=%2Fa%3Fb%3D%2B%26%C3%A9%23c", "SignUp", &[("returnUrl", "/a?b=+&é#c")]),
        ("/change-password", "ChangePassword", &[user]),
        ("/delegation-changeProfile", "ChangeProfile", &[user]),
        ("/delegation-closeAccount", "CloseAccount", &[user]),
        ("/delegation-subscribe?productId=pro&userId=1", "Subscribe", &[("productId", "pro"), user]),
        ("/delegation-unsubscribe?subscriptionId=s", "Unsubscribe", &[("subscriptionId", "s")]),
        ("/delegation-renew?subscriptionId=s", "RenewSubscription", &[("subscriptionId", "s")]),
        ("/signout", "SignOut", &[user]),
    ] {
        let reply = azure.get_as(&cookie, path).await;
        assert!(reply.headers["location"].starts_with("http://127.0.0.1:8701/apimdelegation?"));
        assert_signed(&reply, &azure.sandbox.validation_key(), operation, fields);
    }
}

#[tokio::test]
async fn the_portal_obeys_its_delegation_settings() {
    let azure = Azure::start().await;
    let cookie = azure.sign_in("early-adopter").await;
    let settings = json!({ "url": "https://id.example.com/d", "validationKey": "bmV3", "subscriptions": { "enabled": false } });
    azure.arm("PATCH", "/portalsettings/delegation", settings).await;

    let reply = azure.get("/signin").await;
    assert!(reply.headers["location"].starts_with("https://id.example.com/d?"));
    assert_signed(&reply, "bmV3", "SignIn", &[("returnUrl", "/")]);
    assert!(azure.get_as(&cookie, "/delegation-subscribe?productId=pro").await.body.contains("switched off"));
}

#[tokio::test]
async fn a_return_url_that_the_portal_dislikes_becomes_its_home_page() {
    let azure = Azure::start().await;
    let token = azure.token("early-adopter", 10).await;
    let kept = ["/", "/profile", "/api-details?a=b%20c&d=e#api=echo&operation=get"].map(|url| (url, url));
    let absolute = format!("{}/profile", azure.sandbox.portal_url());
    let dropped =
        ["", "profile", "/profile/", "//x", "/a/../b", "/.a", "/a.", "/~a", "/\\x", "/a?b=//c", &absolute];
    let escaped = [("/é\r\n", "/%C3%A9%0D%0A")];
    for (sent, reached) in kept.into_iter().chain(dropped.map(|url| (url, "/"))).chain(escaped) {
        let reply = azure.get(&with_query("/signin-sso", &[("token", &token), ("returnUrl", sent)])).await;
        assert_eq!(reply.headers["location"], reached, "{sent}");
    }
}

#[tokio::test]
async fn only_a_sound_token_encoded_once_signs_in() {
    let azure = Azure::start().await;
    azure.add_user("with.dot").await;
    let token = azure.token("early-adopter", 10).await;
    let address = |token: &str| with_query("/signin-sso", &[("token", token)]);
    for (path, status) in [
        (format!("/signin-sso?token={token}"), 400),
        (address(&token.replace('&', "%26")), 400),
        (address(&azure.token("with.dot", 10).await), 400),
        (address(&token.replace("early-adopter", "1")), 401),
        (address(&azure.token("early-adopter", -1).await), 303),
    ] {
        let reply = azure.get(&path).await;
        assert_eq!((reply.status, reply.headers.get("set-cookie")), (status, None), "{path}");
    }
}

#[tokio::test]
async fn a_blocked_user_loses_the_portal_and_the_gateway() {
    let azure = Azure::start().await;
    let cookie = azure.sign_in("early-adopter").await;
    let keys = azure.arm("POST", "/subscriptions/early-adopter-starter/listSecrets", json!({})).await.json();
    let echo = format!("/echo/any?subscription-key={}", keys["secondaryKey"].as_str().unwrap());
    assert!(azure.get_as(&cookie, "/").await.body.contains("early.adopter@example.com"));
    assert_eq!(azure.get(&echo).await.json()["product"], "starter");

    let form = [("content-type", "application/x-www-form-urlencoded")];
    azure.portal("POST", "/_sandbox/users", &form, "id=early-adopter&state=blocked").await;
    assert!(!azure.get_as(&cookie, "/").await.body.contains("portal-user"));
    assert_eq!(azure.get(&echo).await.status, 401);
}

#[tokio::test]
async fn a_person_sees_the_published_products_of_their_groups_and_their_name_as_text() {
    let azure = Azure::start().await;
    azure.add_user("ada").await;
    let cookie = azure.sign_in("ada").await;
    let shown =
        async |id: &str| azure.get_as(&cookie, "/products").await.body.contains(&format!("product-{id}"));
    assert_eq!(
        [shown("starter").await, shown("partners").await, shown("preview").await],
        [true, false, false]
    );
    azure.arm("PUT", "/groups/partners/users/ada", json!({})).await;
    assert!(shown("partners").await);
    assert!(azure.get_as(&cookie, "/profile").await.body.contains("&lt;b&gt;Ada King"));
}

#[tokio::test]
async fn other_websites_are_kept_out() {
    let azure = Azure::start().await;
    assert_eq!(azure.portal("GET", "/_sandbox/api/info", &[("host", "example.com")], "").await.status, 403);
    assert_eq!(
        azure.portal("POST", "/_sandbox/users", &[("sec-fetch-site", "cross-site")], "").await.status,
        403
    );
}
