//! Changing the e-mail address.

use super::{EARLY, ask_for_reset, grow_stale};
use crate::harness::*;

const NEW: &str = "countess@example.org";

async fn ask(browser: &Browser, email: &str) -> Page {
    browser.open("/account/email").await.submit(&[("email", email)]).await
}

#[tokio::test]
async fn a_change_of_address_takes_a_fresh_sign_in_and_a_code_and_tells_the_old_one() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let form = ada.open("/account/email").await;
    grow_stale(&app).await;
    let sign_in = form.submit(&[("email", NEW)]).await;
    let form = sign_in.shows("sign in once more").submit(&[("password", PASSWORD)]).await;
    let page = form.submit(&[("email", NEW)]).await;
    assert_eq!(app.user_in_azure(ADA).await["id"], ada.id);

    app.enter_code(&page, NEW).await.shows(NEW);
    assert_eq!(app.user_in_azure(NEW).await["id"], ada.id);
    assert!(app.mail(ADA, "address was changed").await.text.contains(NEW));
    app.browser().sign_in(ADA, PASSWORD).await.alerts("not right");
    app.second_device(NEW).await;
    assert_ne!(app.sign_up(ADA).await.id, ada.id);
    app.finish().await;
}

#[tokio::test]
async fn a_clash_is_explained_but_only_to_the_holder_of_that_mailbox() {
    let app = App::start().await;
    let (ada, _) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let (here, in_apim) = (ask(&ada, BOB).await, ask(&ada, EARLY).await);
    assert_eq!(here.text().replace(BOB, EARLY), in_apim.text());
    assert_eq!(app.mail(BOB, "already have").await.code(), None);
    app.enter_code(&in_apim, EARLY).await.alerts("already uses this e-mail address");
    ada.open("/account").await.shows(ADA).lacks("First project");
    app.finish().await;
}

#[tokio::test]
async fn a_clash_that_arises_later_takes_the_change_back_and_says_so() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    app.fault(json!({ "method": "PATCH", "kind": "forbidden" })).await;
    app.enter_code(&ask(&ada, NEW).await, NEW).await.shows(NEW);
    app.arm("PATCH", "users/early-adopter", json!({ "email": NEW })).await;
    app.switches(json!({})).await;
    app.drain().await;
    app.mail(ADA, "stays as it was").await;
    app.second_device(ADA).await;
    app.finish().await;
}

#[tokio::test]
async fn what_the_old_mailbox_proved_counts_no_longer() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let proven = app.enter_code(&ask_for_reset(&app.browser(), ADA).await, ADA).await;
    let (mailed, code) = (ask_for_reset(&app.browser(), ADA).await, app.code(ADA).await);
    app.enter_code(&ask(&ada, NEW).await, NEW).await.shows(NEW);
    proven.submit(&[("password", NEW_PASSWORD)]).await.has_status(410);
    mailed.submit(&[("code", &code)]).await.has_status(410);
    app.finish().await;
}

#[tokio::test]
async fn an_ended_session_cannot_finish_its_change_of_address() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let page = ask(&app.second_device(ADA).await, NEW).await;
    let form = page.form().fill(&[("code", &app.code(NEW).await)]);
    ada.open("/account/security").await.press("End all other sessions").await.shows("are ended");
    form.send().await;
    ada.open("/account").await.shows(ADA);
    app.finish().await;
}

#[tokio::test]
async fn a_blocked_user_cannot_free_their_address() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let page = ask(&ada, NEW).await;
    app.set_state("users", &ada.id, "blocked").await;
    app.enter_code(&page, NEW).await.alerts("blocked");
    app.drain().await;
    assert_eq!(app.user_in_azure(ADA).await["state"], "blocked");
    app.finish().await;
}
