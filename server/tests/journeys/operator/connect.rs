//! `vestibule connect`: switching delegation on, and replacing its key.

use super::machine::{blank, in_shell, outcome, read, says};
use crate::harness::*;

async fn answering(app: &App, answers: &str) -> (Option<i32>, String) {
    outcome(&mut in_shell(&format!("printf '{answers}' | \"$@\""), &app.command(&["connect"]))).await
}

async fn times_published(app: &App) -> usize {
    app.calls_to("PUT", "/portalRevisions/").await.len()
}

#[tokio::test]
async fn connect_shows_its_changes_and_asks_before_changing_and_before_publishing() {
    let app = App::stopped().await;
    let key = app.sandbox.validation_key();
    blank(&app).await;
    let url = format!("delegation URL: none -> {}/apimdelegation", app.setting("public_url"));
    for answers in ["", "n\\n"] {
        let (code, shown) = answering(&app, answers).await;
        says(&shown, &[&url, "key: none -> ours", "sign-up: off -> on", "subscriptions: off -> on"]);
        says(&shown, &["not serving yet", "[y/N]", "nothing was changed"]);
        assert!(code == Some(1) && !shown.contains(&key) && app.sandbox.validation_key().is_empty());
    }

    let (code, shown) = answering(&app, "y\\nn\\n").await;
    says(&shown, &["Changed.", "Republish the portal now?", "connect --publish"]);
    assert!(code == Some(0) && !shown.contains(&key) && app.sandbox.validation_key() == key);
    says(&app.run(&["connect"]).await.success(), &["nothing to change"]);
    assert_eq!(times_published(&app).await, 0);

    blank(&app).await;
    says(&answering(&app, "y\\nyes\\n").await.1, &["Published."]);
    assert_eq!(times_published(&app).await, 1);
    app.finish().await;
}

#[tokio::test]
async fn a_v2_tier_is_connected_through_its_portal_configuration() {
    let mut app = App::stopped().await;
    // Microsoft's Swagger lacks the call that reads the key on these tiers.
    app.saves_calls = false;
    let key = app.sandbox.validation_key();
    blank(&app).await;
    app.switches(json!({ "sku": "StandardV2" })).await;
    app.configure("apim.delegate = ['subscriptions']");
    app.run(&["connect", "--yes"]).await.success();
    let set = app.in_azure("portalconfigs/default").await["delegation"].clone();
    assert_eq!([&set["delegateRegistration"], &set["delegateSubscription"]], [false, true]);
    assert_eq!(app.sandbox.validation_key(), key);
    says(&app.run(&["doctor"]).await.success(), &["pass  Delegation URL", "warn  Validation key", "--link"]);
    assert!(app.calls_to("PUT", "portalsettings").await.is_empty());
    app.finish().await;
}

#[tokio::test]
async fn a_key_is_replaced_without_a_moment_in_which_links_fail() {
    let mut app = App::start().await;
    let (old, old_link) = (app.sandbox.validation_key(), app.link("SignIn", &[("returnUrl", "/")]));
    let comment = format!("# validation_keys = [\"{old}\"]\n");
    app.write("vestibule.toml", comment.clone() + &read(&app, "vestibule.toml"));
    let mut printed = app.run(&["connect", "--new-key"]).await.success();
    let config = read(&app, "vestibule.toml");
    assert!(config.starts_with(&comment));
    says(&app.run(&["connect", "--yes"]).await.failure(), &["restart every replica", "Nothing was changed"]);
    says(&app.run(&["doctor"]).await.failure(), &["fail  Running site", "warn  Validation key"]);
    assert_eq!(app.sandbox.validation_key(), old);

    app.restart_with(&config).await;
    app.browser().open_portal("/signin").await.has_status(200);
    printed += &app.run(&["connect", "--yes"]).await.success();
    let new = app.sandbox.validation_key();
    assert!(new != old && config.contains(&new) && !printed.contains(&new) && !printed.contains(&old));
    app.browser().open_portal("/signin").await.has_status(200);
    app.browser().open(&old_link).await.has_status(200);

    app.restart_with(&format!("apim.validation_keys = ['{new}']")).await;
    app.browser().open(&old_link).await.has_status(403);
    app.finish().await;
}

#[tokio::test]
async fn a_new_key_is_not_written_where_a_variable_would_hide_it() {
    let mut app = App::stopped().await;
    let before = read(&app, "vestibule.toml");
    app.variables.insert("VESTIBULE_APIM__VALIDATION_KEYS".into(), app.sandbox.validation_key());
    says(&app.run(&["connect", "--new-key"]).await.failure(), &["first where you keep them"]);
    assert_eq!(read(&app, "vestibule.toml"), before);
    app.finish().await;
}

#[tokio::test]
async fn the_identity_that_serves_is_told_who_can_connect() {
    let app = App::stopped().await;
    app.fault(json!({ "path": "portalsettings", "kind": "forbidden" })).await;
    says(&app.run(&["connect", "--yes"]).await.failure(), &["403", "run connect as somebody who may"]);
    says(&app.run(&["doctor"]).await.success(), &["warn  Delegation settings"]);
    app.finish().await;
}
