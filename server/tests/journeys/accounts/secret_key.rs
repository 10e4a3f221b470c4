//! What the database gives away without `secret_key`, and replacing that key.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use sha2::{Digest, Sha256};

use super::ask_for_reset;
use crate::harness::*;

const NEW_KEY: &str = "secret_key = 'bmV3IGtleSBuZXcga2V5IG5ldyBrZXkgbmV3IGtleSE='";

#[tokio::test]
async fn the_database_holds_no_password_code_token_or_second_factor() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let phone = Authenticator::enrol(&ada).await;
    app.browser().open("/sign-up").await.sign_up(BOB, NEW_PASSWORD).await;
    let token = ada.cookie("vestibule-session").unwrap();
    let secrets = [
        PASSWORD.into(),
        NEW_PASSWORD.into(),
        app.code(BOB).await.into(),
        URL_SAFE_NO_PAD.decode(&token).unwrap(),
        token.into(),
        ada.cookie("vestibule-browser").unwrap().into(),
        phone.recovery_codes[0].clone().into(),
        phone.recovery_codes[0].replace('-', "").to_uppercase().into(),
        phone.secret,
    ];
    let dump = app.dump().await;
    for secret in secrets {
        for spelling in [
            String::from_utf8_lossy(&secret).into_owned(),
            hex::encode(&secret),
            hex::encode(Sha256::digest(&secret)),
            STANDARD.encode(&secret),
            URL_SAFE_NO_PAD.encode(json!(secret).to_string()),
            json!(secret).to_string(),
            data_encoding::BASE32_NOPAD.encode(&secret),
        ] {
            assert!(!dump.contains(&spelling), "{spelling} is in {dump}");
        }
    }
    app.finish().await;
}

#[tokio::test]
async fn under_another_key_what_is_stored_opens_nothing() {
    let mut app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let phone = Authenticator::enrol(&ada).await;
    let (page, code) = (ask_for_reset(&app.browser(), ADA).await, app.code(ADA).await);
    app.drain().await;
    app.restart_with(NEW_KEY).await;

    assert!(!ada.is_signed_in().await);
    page.browser
        .open("/sign-in")
        .await
        .form()
        .alter(&[("code", &code)])
        .to(&page.form().action)
        .send()
        .await
        .has_status(410);
    let step = ada.sign_in(ADA, PASSWORD).await.submit(&[("code", &phone.code(1))]).await;
    assert!(app.cause_of(step.has_status(503)).contains("previous_secret_keys"));
    app.finish().await;
}

#[tokio::test]
async fn a_replaced_key_keeps_second_factors_and_waiting_mail_and_can_then_be_dropped() {
    let mut app = App::start().await;
    let ada = app.sign_up(ADA).await;
    app.switches(json!({ "smtp_down": true })).await;
    let phone = Authenticator::enrol(&ada).await;
    app.restart_with(&format!("{NEW_KEY}\nprevious_secret_keys = ['{}']", app.setting("secret_key"))).await;
    app.switches(json!({})).await;
    app.drain().await;
    app.mail(ADA, "Two-step sign-in is on").await;
    eventually("the new seals", async || {
        app.logged("every second factor is sealed with the current secret_key").pop()
    })
    .await;

    app.restart_with("previous_secret_keys = []").await;
    for code in [phone.code(1), phone.recovery_codes[0].clone()] {
        app.browser().sign_in(ADA, PASSWORD).await.submit(&[("code", &code)]).await.is_portal_for(Some(ADA));
    }
    app.finish().await;
}
