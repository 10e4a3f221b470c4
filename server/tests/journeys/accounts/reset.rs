//! A new password by mailed code.

use super::{ask_for_reset, count_at_portal};
use crate::harness::*;

#[tokio::test]
async fn a_reset_replaces_the_password_and_ends_the_other_sessions() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let page = ask_for_reset(&app.browser(), ADA).await;
    let page = app.enter_code(&page, ADA).await;
    assert!(ada.is_signed_in().await && !page.browser.is_signed_in().await);
    page.submit(&[("password", "1qaz2wsx3edc4rfv")]).await.faults("password", "too common");

    page.submit(&[("password", NEW_PASSWORD)]).await.is_portal_for(Some(ADA));
    assert!(!ada.is_signed_in().await);
    app.mail(ADA, "password was reset").await;
    ada.sign_in(ADA, PASSWORD).await.alerts("not right");
    ada.sign_in(ADA, NEW_PASSWORD).await.is_portal_for(Some(ADA));
    app.finish().await;
}

#[tokio::test]
async fn a_reset_does_not_skip_the_second_factor() {
    let app = App::start().await;
    let phone = Authenticator::enrol(&app.sign_up(ADA).await.browser).await;
    let page = ask_for_reset(&app.browser(), ADA).await;
    let factor = app.enter_code(&page, ADA).await;
    let shortcut = format!("/new-password?id={}", factor.is_at("/sign-in/second-factor").parameter("id"));
    factor.form().alter(&[("password", NEW_PASSWORD)]).to(&shortcut).send().await.has_status(410);
    assert!(!page.browser.is_signed_in().await);

    let page = factor.submit(&[("code", &phone.code(1))]).await;
    page.submit(&[("password", NEW_PASSWORD)]).await.is_portal_for(Some(ADA));
    app.browser().sign_in(ADA, NEW_PASSWORD).await.is_at("/sign-in/second-factor");
    app.finish().await;
}

#[tokio::test]
async fn the_page_for_the_new_password_works_once_briefly_and_in_one_browser() {
    let mut app = App::start().await;
    let replica = app.add_replica().await;
    app.sign_up(ADA).await;
    let page = app.enter_code(&ask_for_reset(&app.browser(), ADA).await, ADA).await;
    app.browser().open(page.url.as_str()).await.has_status(410).lacks(ADA);
    app.sql("UPDATE tickets SET expires_at = expires_at - interval '15 minutes'").await;
    page.submit(&[("password", NEW_PASSWORD)]).await.has_status(410);

    let page = app.enter_code(&ask_for_reset(&app.browser(), ADA).await, ADA).await;
    let form = page.form().fill(&[("password", NEW_PASSWORD)]);
    let elsewhere = form.clone().by(&page.browser.through(replica));
    assert_eq!(count_at_portal(&race([form.clone(), elsewhere.clone(), form, elsewhere]).await), 1);
    app.finish().await;
}

#[tokio::test]
async fn a_new_password_ends_a_sign_in_that_the_old_one_began() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let phone = Authenticator::enrol(&ada).await;
    let waiting = app.browser().sign_in(ADA, PASSWORD).await;
    let change = [("current_password", PASSWORD), ("password", NEW_PASSWORD)];
    ada.open("/account/password").await.submit(&change).await.shows("is changed");
    waiting.submit(&[("code", &phone.code(1))]).await.has_status(410);
    app.finish().await;
}
