//! Starting, stopping and starting again.

use std::{fs, path::PathBuf};

use sandbox::Sandbox;
use serde_json::json;

use crate::{
    client::{Azure, options},
    shop::Shop,
    smtp,
};

fn state_file() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("sandbox-{}.json", rand::random::<u64>()))
}

fn port(azure: &Azure) -> u16 {
    url::Url::parse(&azure.sandbox.portal_url()).unwrap().port().unwrap()
}

#[tokio::test]
async fn a_restart_on_the_same_port_keeps_users_secrets_sessions_and_mail() {
    let file = state_file();
    let secrets = |azure: &Azure| (azure.sandbox.validation_key(), azure.sandbox.signing_secret());
    let first = Azure::with(options(0, Some(file.clone()))).await;
    first.add_user("ada").await;
    smtp::post(&first, "Subject: Kept\n\nHello").await;
    let (port, before, cookie) = (port(&first), secrets(&first), first.sign_in("ada").await);
    drop(first);

    let mut moved = options(port, Some(file.clone()));
    moved.site_url = "http://127.0.0.1:8702".parse().unwrap();
    let second = Azure::with(moved).await;
    assert_eq!(secrets(&second), before);
    assert!(second.get_as(&cookie, "/profile").await.body.contains("ada@example.com"));
    assert_eq!(second.get("/_sandbox/api/mail").await.json()[0]["subject"], json!("Kept"));
    assert!(second.get("/signin").await.headers["location"].starts_with("http://127.0.0.1:8702/"));
    fs::remove_file(file).unwrap();
}

#[tokio::test]
async fn a_port_in_use_is_named() {
    let running = Azure::start().await;
    let error = Sandbox::start(options(port(&running), None)).await.err().unwrap();
    assert!(error.to_string().contains(&format!("port {}", port(&running))));
}

#[tokio::test]
async fn a_damaged_state_file_is_named_and_left_as_it_is() {
    let file = state_file();
    fs::write(&file, "{").unwrap();
    let error = Sandbox::start(options(0, Some(file.clone()))).await.err().unwrap();
    assert!(error.to_string().contains(file.to_str().unwrap()));
    assert_eq!(fs::read_to_string(&file).unwrap(), "{");
    fs::remove_file(file).unwrap();
}

#[tokio::test]
async fn a_restart_keeps_stripes_secrets_and_links_to_pay() {
    let file = state_file();
    let secrets = |it: &Sandbox| (it.stripe_url(), it.stripe_secret_key(), it.stripe_webhook_secret());
    let first = Shop::with(options(0, Some(file.clone()))).await;
    let (before, session) = (secrets(&first.azure.sandbox), first.checkout("").await);
    drop(first);

    let second = Shop::with(options(0, Some(file.clone()))).await;
    assert_eq!(secrets(&second.azure.sandbox), before);
    assert_eq!(second.get("checkout/sessions", &session["id"]).await, session);
    fs::remove_file(file).unwrap();
}
