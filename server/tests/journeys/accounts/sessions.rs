//! Sessions: their tokens, their time-outs, the list of them, and the download of one's own data.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::grow_stale;
use crate::harness::*;

const COOKIE: &str = "vestibule-session";

/// Whether the session is alive once one of its times is this many minutes ago.
async fn survives(app: &App, person: &Person, column: &str, minutes: u32) -> bool {
    app.sql("UPDATE sessions SET created_at = now(), last_seen_at = now()").await;
    app.sql(&format!("UPDATE sessions SET {column} = now() - interval '{minutes} minutes'")).await;
    person.is_signed_in().await
}

#[tokio::test]
async fn each_sign_in_gets_a_new_random_token_and_the_old_one_dies() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let old = ada.cookie(COOKIE).unwrap();
    ada.open("/sign-in?again=1").await.sign_in(ADA, PASSWORD).await;
    let new = ada.cookie(COOKIE).unwrap();
    assert!(new != old && URL_SAFE_NO_PAD.decode(&new).unwrap().len() * 8 >= 128);

    let (victim, planted) = (app.browser(), "A".repeat(43));
    victim.set_cookie(COOKIE, &planted);
    victim.sign_in(ADA, PASSWORD).await.is_portal_for(Some(ADA));
    for (token, works) in [(&*new, true), (&old, false), (&new[1..], false), (&planted, false)] {
        let holder = app.browser();
        holder.set_cookie(COOKIE, token);
        assert_eq!(holder.is_signed_in().await, works);
    }
    app.finish().await;
}

#[tokio::test]
async fn a_session_ends_when_it_is_idle() {
    let mut app = App::start().await;
    let ada = app.sign_up(ADA).await;
    assert!(survives(&app, &ada, "last_seen_at", 12 * 60 - 2).await);
    assert_eq!(
        app.count("sessions WHERE last_seen_at > now() - interval '1 hour'").await,
        1,
        "use does not count"
    );
    assert!(!survives(&app, &ada, "last_seen_at", 12 * 60).await);
    app.sql("UPDATE sessions SET last_seen_at = now()").await;
    app.restart_with("sessions.idle_minutes = 30").await;
    assert!(
        survives(&app, &ada, "last_seen_at", 28).await && !survives(&app, &ada, "last_seen_at", 30).await
    );
    app.finish().await;
}

#[tokio::test]
async fn a_session_ends_at_its_lifetime_however_busy() {
    let mut app = App::start().await;
    let ada = app.sign_up(ADA).await;
    assert!(survives(&app, &ada, "created_at", 7 * 24 * 60 - 2).await);
    assert!(!survives(&app, &ada, "created_at", 7 * 24 * 60).await);
    app.sql("UPDATE sessions SET created_at = now()").await;
    app.restart_with("sessions.lifetime_hours = 1").await;
    assert!(survives(&app, &ada, "created_at", 58).await && !survives(&app, &ada, "created_at", 60).await);
    app.finish().await;
}

#[tokio::test]
async fn the_fifty_first_session_ends_the_one_unused_for_longest() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    app.sql(
        "INSERT INTO sessions (id, token_hash, account_id, user_agent, address)
         SELECT gen_random_uuid(), int4send(n), id, '', '' FROM accounts, generate_series(1, 49) n",
    )
    .await;
    app.second_device(ADA).await;
    assert_eq!(app.count("sessions").await, 50);
    assert!(!ada.is_signed_in().await);
    app.finish().await;
}

#[tokio::test]
async fn a_person_lists_their_sessions_and_ends_them_after_signing_in_again() {
    let app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let phone = app.browser().with_header("user-agent", "Mozilla/5.0 (Android 15) Firefox/140.0");
    phone.with_header("x-forwarded-for", "203.0.113.7").sign_in(ADA, PASSWORD).await;
    let laptop = app.second_device(ADA).await;
    let list = ada.open("/account/security").await;
    let end_phone = list.shows("203.0.113.7").shows("This browser").form_of("End session Firefox on Android");
    bob.open("/account/profile").await.form().to(&end_phone.action).send().await;

    grow_stale(&app).await;
    let list = end_phone.send().await.shows("sign in once more").sign_in(ADA, PASSWORD).await;
    assert!(phone.is_signed_in().await);
    let list = list.press("End session Firefox on Android").await;
    assert!(!phone.is_signed_in().await && laptop.is_signed_in().await);
    list.press("End all other sessions").await;
    assert!(!laptop.is_signed_in().await && ada.is_signed_in().await && bob.is_signed_in().await);
    app.finish().await;
}

#[tokio::test]
async fn a_person_downloads_their_own_data_without_its_secrets() {
    let app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let ((id, key), (bobs, _)) = (ada.subscribe("starter").await, bob.subscribe("starter").await);
    Authenticator::enrol(&ada).await;
    let file = ada.open("/account/security").await.click("Download").await;
    assert_eq!(file.header("content-type"), "application/json");
    assert!(file.header("content-disposition").starts_with("attachment"));
    let data: Value = serde_json::from_str(&file.body).unwrap();
    assert_eq!([&data["account"]["email"], &data["subscriptions"][0]["id"]], [ADA, &id]);
    assert_eq!([&data["orders"][0]["product_id"], &data["sessions"][0]["address"]], ["starter", "127.0.0.1"]);
    file.lacks(BOB).lacks(&bobs).lacks(&key).lacks("argon2").lacks("totp_secret").lacks("hash");
    app.browser().open("/account/data.json").await.is_at("/sign-in");
    app.finish().await;
}
