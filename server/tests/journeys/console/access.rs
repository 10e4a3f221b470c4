//! Who gets into the console.

use super::{OWNER, SECOND_OWNER, give_second_factor, owner, site, with_second_factor};
use crate::harness::*;

const FORBIDDEN: &str = "The console is for owners";

/// A router cannot list its pages, so they are read from where they are declared.
fn pages() -> Vec<&'static str> {
    let sources = [
        include_str!("../../../../app/src/site/pages/console/mod.rs"),
        include_str!("../../../../app/src/site/pages/console/flows/mod.rs"),
    ];
    sources.iter().flat_map(|source| source.split('"')).filter(|text| text.starts_with("/console")).collect()
}

#[tokio::test]
async fn no_console_page_or_server_function_answers_anybody_but_an_owner_with_a_second_factor() {
    let app = site().await;
    let (ada, unready) = (with_second_factor(&app, ADA).await, app.sign_up(SECOND_OWNER).await);
    let (olive, stranger) = (owner(&app).await, app.browser());
    let functions: Vec<&str> =
        ::app::server_functions().into_iter().filter(|path| path.starts_with("/console")).collect();
    assert!(functions.len() >= 9 && pages().len() >= 18);
    // Each has a valid token, so that only the console's own check can refuse it.
    let forms = [
        stranger.open("/sign-in").await.form(),
        ada.open("/account/profile").await.form(),
        unready.open("/account/profile").await.form(),
    ];
    let events = app.count("audit_events").await;
    for path in &functions {
        for form in &forms {
            let reply = form.clone().to(&format!("{path}?product=starter")).send().await;
            reply.has_status(403).shows(FORBIDDEN);
        }
    }
    for path in pages().iter().chain(&functions) {
        let target = format!("{path}?product=starter");
        ada.open(&target).await.has_status(403).shows(FORBIDDEN);
        stranger.open(&target).await.is_at("/sign-in");
        unready.open(&target).await.is_at("/account/second-factor");
    }
    assert_eq!(app.count("audit_events").await, events);

    let form = olive.open("/account/profile").await.form();
    for path in &functions {
        form.clone().to(&format!("{path}?product=starter")).send().await.lacks(FORBIDDEN);
    }
    app.sql(&format!("UPDATE accounts SET totp_secret = NULL WHERE email = '{OWNER}'")).await;
    olive.open("/console").await.is_at("/account/second-factor");
    app.finish().await;
}

#[tokio::test]
async fn an_imported_owner_must_first_prove_the_address() {
    let app = site().await;
    assert_eq!(app.count("accounts").await, 0, "a new site has no account of its own");
    let olive = owner(&app).await;
    let form = olive.open("/account/profile").await.form();
    app.sql("UPDATE accounts SET email_proven = false").await;
    form.to("/console/stuck/retry").send().await.has_status(403);
    let refusal = olive.open("/console").await;
    refusal.has_status(403).shows("Confirm your address first");
    let page = olive.open("/account/email").await.submit(&[]).await;
    app.enter_code(&page, OWNER).await;
    olive.open("/console").await.has_status(200).shows("Overview");
    app.finish().await;
}

#[tokio::test]
async fn apims_administrator_gets_the_console_and_never_a_portal_token() {
    let (admin, app) = ("admin@example.com", App::with("owners = ['Admin@Example.com']").await);
    let browser = app.browser();
    let page = browser.open_portal("/signup").await.sign_up(admin, PASSWORD).await;
    app.enter_code(&page, admin).await.has_status(403);
    browser.open("/console").await.is_at("/account/second-factor");
    give_second_factor(&app, admin).await;
    browser.open("/console/people").await.has_status(200).shows(admin);
    browser.open_portal("/signin").await.has_status(403).alerts("Administrators");
    assert!(app.calls_to("POST", "/users/").await.is_empty());
    app.finish().await;
}
