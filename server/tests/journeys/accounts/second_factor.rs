//! Codes from an authenticator app, and recovery codes.

use super::{count_at_portal, grow_stale};
use crate::harness::*;

async fn second_step(app: &App, code: &str) -> Page {
    app.browser().sign_in(ADA, PASSWORD).await.is_at("/sign-in/second-factor").submit(&[("code", code)]).await
}

#[tokio::test]
async fn the_second_factor_is_set_up_from_a_qr_code_and_then_asked_for() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let (laptop, page) =
        (app.second_device(ADA).await, ada.open("/account/security").await.click("Set up").await);
    let uri = &page.attributes("a[href^='otpauth://totp/Contoso']", "href")[0];
    assert!(
        page.has("svg[role=img] path")
            && uri.contains(&format!("secret={}", page.text_of("#totp-secret").replace(' ', "")))
    );
    let phone = Authenticator::scan(&page);
    assert!(phone.secret.len() >= 20 && phone.secret != Authenticator::scan(&page.reload().await).secret);

    let again = page.submit(&[("code", &phone.code(-10))]).await;
    assert_eq!(Authenticator::scan(again.faults("code", "not right")).secret, phone.secret);
    again.submit(&[("code", &phone.code(0))]).await.shows("Save your recovery codes");
    assert!(ada.is_signed_in().await && !laptop.is_signed_in().await);
    app.mail(ADA, "Two-step sign-in is on").await;

    let step = laptop.sign_in(ADA, PASSWORD).await;
    assert!(!laptop.is_signed_in().await);
    app.browser().open(step.url.as_str()).await.has_status(410);
    step.submit(&[("code", "")]).await.faults("code", "not right");
    step.submit(&[("code", &phone.code(1))]).await.is_portal_for(Some(ADA));
    app.finish().await;
}

#[tokio::test]
async fn an_apps_code_works_once_and_only_near_its_time() {
    let app = App::start().await;
    let page = app.sign_up(ADA).await.open("/account/second-factor").await;
    let phone = Authenticator::scan(&page);
    let (first, next) = (phone.code(0), phone.code(1));
    page.submit(&[("code", &first)]).await.recovery_codes();
    second_step(&app, &first).await.faults("code", "used already");
    second_step(&app, &next).await.is_portal_for(Some(ADA));
    second_step(&app, &next).await.faults("code", "used already");

    let unused = phone.later_code(&app).await;
    for far in [-2, 4] {
        second_step(&app, &phone.code(far)).await.faults("code", "not right");
    }
    second_step(&app, &unused).await.is_portal_for(Some(ADA));
    app.finish().await;
}

#[tokio::test]
async fn a_recovery_code_works_once_and_until_it_is_replaced() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let codes = Authenticator::enrol(&ada).await.recovery_codes;
    assert_eq!(codes.iter().collect::<std::collections::BTreeSet<_>>().len(), 10);
    assert!(codes.iter().all(|code| code.replace('-', "").len() * 5 >= 112));
    second_step(&app, &codes[0].to_uppercase().replace('-', " ")).await.is_portal_for(Some(ADA));
    second_step(&app, &codes[0]).await.faults("code", "used already");
    app.mail(ADA, "recovery code was used").await;

    let new = ada.open("/account/security").await.shows("9 codes are left").press("Replace them").await;
    app.mail(ADA, "recovery codes were replaced").await;
    second_step(&app, &codes[1]).await.faults("code", "not right");
    second_step(&app, &new.recovery_codes()[0]).await.is_portal_for(Some(ADA));
    app.finish().await;
}

#[tokio::test]
async fn of_browsers_that_race_with_one_code_one_gets_in() {
    let mut app = App::start().await;
    let replica = app.add_replica().await;
    let phone = Authenticator::enrol(&app.sign_up(ADA).await.browser).await;
    for is_recovery in [false, true] {
        let mut forms = Vec::new();
        for browser in
            [app.browser(), app.browser().through(replica), app.browser(), app.browser().through(replica)]
        {
            forms.push(browser.sign_in(ADA, PASSWORD).await.form());
        }
        let code = if is_recovery { phone.recovery_codes[0].clone() } else { phone.code(1) };
        assert_eq!(
            count_at_portal(&race(forms.into_iter().map(|form| form.fill(&[("code", &code)]))).await),
            1
        );
        app.sql("DELETE FROM throttles").await;
    }
    app.finish().await;
}

#[tokio::test]
async fn changing_the_factors_takes_a_fresh_sign_in_with_both() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    grow_stale(&app).await;
    ada.open("/account/second-factor").await.shows("sign in once more").sign_in(ADA, PASSWORD).await;
    let phone = Authenticator::enrol(&ada).await;
    let (security, disable) =
        (ada.open("/account/security").await, ada.open("/account/second-factor/disable").await);
    grow_stale(&app).await;
    security.press("Replace them").await.shows("sign in once more");

    let step = disable.submit(&[]).await.shows("sign in once more").sign_in(ADA, PASSWORD).await;
    disable.submit(&[]).await.shows("sign in once more");
    step.submit(&[("code", &phone.recovery_codes[0])])
        .await
        .press("Turn off")
        .await
        .shows("Two-step sign-in is off");
    app.mail(ADA, "Two-step sign-in is off").await;
    assert_eq!(app.count("recovery_codes").await, 0);
    app.second_device(ADA).await;
    app.finish().await;
}
