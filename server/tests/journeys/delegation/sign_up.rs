//! Signing up from the portal.

use crate::harness::*;

#[tokio::test]
async fn a_person_signs_up_subscribes_calls_the_api_and_closes_the_account() {
    let app = App::start().await;
    let form = app.browser().open_portal("/products").await.click("Sign up").await;
    let portal = app.enter_code(&form.sign_up(ADA, PASSWORD).await, ADA).await;
    assert_eq!(portal.is_portal_for(Some(ADA)).url.path(), "/products");

    let (_, key) = portal.browser.subscribe("starter").await;
    assert!(app.key_works(&key).await);

    let closing = portal.browser.open_portal("/delegation-closeAccount").await;
    closing.submit(&[("current_password", PASSWORD)]).await.shows("Your account is closed");
    assert!(!app.key_works(&key).await);
    app.finish().await;
}

#[tokio::test]
async fn nothing_exists_until_the_code_is_typed_and_apim_never_sees_the_password() {
    let app = App::start().await;
    assert_eq!(app.count("accounts").await, 0, "there is a default account");
    let page = app.browser().open_portal("/signup").await.sign_up(ADA, PASSWORD).await;
    app.drain().await;
    assert!(app.user_in_azure(ADA).await.is_null());
    app.browser().sign_in(ADA, PASSWORD).await.alerts("not right");

    app.enter_code(&page, ADA).await.is_portal_for(Some(ADA));
    let user = app.user_in_azure(ADA).await;
    assert_eq!([&user["firstName"], &user["lastName"], &user["state"]], ["Ada", "Lovelace", "active"]);
    let account = &app.rows("SELECT id, password_hash FROM accounts").await[0];
    assert_eq!(user["id"], account["id"].as_str().unwrap().replace('-', ""));
    assert!(account["password_hash"].as_str().unwrap().starts_with("$argon2id$v=19$m=19456,t=2,p=1$"));
    assert!(!json!(app.calls().await).to_string().contains(PASSWORD));
    app.finish().await;
}

#[tokio::test]
async fn a_taken_address_gets_the_same_page_and_a_mail_that_says_so() {
    let app = App::start().await;
    app.sign_up(ADA).await;
    let taken = app.browser().open_portal("/signup").await.sign_up("ADA@example.com", NEW_PASSWORD).await;
    let free = app.browser().open_portal("/signup").await.sign_up(BOB, NEW_PASSWORD).await;
    assert_eq!((taken.status, taken.url.path()), (free.status, free.url.path()));
    assert_eq!(taken.text().replace("ADA@example.com", BOB), free.text());

    assert_eq!(app.mail(ADA, "already have").await.code(), None);
    for guess in ["", "00000000"] {
        taken.submit(&[("code", guess)]).await.faults("code", "not right");
    }
    app.browser().sign_in(ADA, NEW_PASSWORD).await.alerts("not right");
    app.second_device(ADA).await;
    app.finish().await;
}

#[tokio::test]
async fn a_failed_form_names_each_mistake_and_keeps_all_but_the_password() {
    let app = App::start().await;
    let name = "\"><script>alert(1)</script>";
    let typed = [("first_name", name), ("last_name", " "), ("email", "ada@"), ("password", PASSWORD)];
    let page = app.browser().open_portal("/signup?returnUrl=/apis").await.submit(&typed).await;
    page.faults("last_name", "Enter your last name").faults("email", "Enter an e-mail address");
    page.lacks(PASSWORD).lacks("<script>alert");
    assert_eq!([page.form().value("first_name"), page.form().value("email")], [name, "ada@"]);

    page.submit(&[("last_name", &"x".repeat(101))]).await.faults("last_name", "no more than 100");
    page.submit(&[("last_name", "a\0b")]).await.faults("last_name", "invisible");
    page.sign_up("a@example.com\r\nBcc: b@example.com", PASSWORD).await.faults("email", "Enter an e-mail");

    let portal = app.enter_code(&page.sign_up(ADA, PASSWORD).await, ADA).await;
    assert_eq!(portal.is_portal_for(Some(ADA)).url.path(), "/apis");
    app.finish().await;
}

#[tokio::test]
async fn two_sign_ups_for_one_address_make_one_account() {
    let mut app = App::start().await;
    let replica = app.add_replica().await;
    let mut forms = Vec::new();
    for browser in [app.browser(), app.browser().through(replica)] {
        let page = browser.open_portal("/signup").await.sign_up(ADA, PASSWORD).await;
        forms.push(page.form().fill(&[("code", &app.code(ADA).await)]));
    }
    let pages = race(forms).await;
    assert_eq!(pages.iter().filter(|page| page.has("[data-testid=portal-user]")).count(), 1);
    assert!(pages.iter().all(|page| page.status < 500));
    assert_eq!(app.count("accounts").await, 1);
    app.finish().await;
}

#[tokio::test]
async fn the_code_arrives_once_the_mail_server_is_back() {
    let app = App::start().await;
    app.switches(json!({ "smtp_down": true })).await;
    let page = app.browser().open_portal("/signup").await.sign_up(ADA, PASSWORD).await;
    page.has_status(200).shows("Check your mail");
    eventually("a failed delivery", async || app.logged("a job failed").pop()).await;
    let waiting = app.dump().await;

    app.switches(json!({})).await;
    app.drain().await;
    let code = app.code(ADA).await;
    assert!(!waiting.contains(&code), "a waiting mail shows its code");
    page.submit(&[("code", &code)]).await.is_portal_for(Some(ADA));
    assert_eq!(app.mails_to(ADA).await.len(), 1);
    app.finish().await;
}

#[tokio::test]
async fn accounts_and_sessions_survive_a_restart() {
    let mut app = App::start().await;
    let ada = app.sign_up(ADA).await;
    app.restart_with("").await;
    ada.open("/account").await.shows(ADA);
    app.second_device(ADA).await;
    app.finish().await;
}
