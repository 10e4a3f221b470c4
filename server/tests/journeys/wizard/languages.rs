//! Which language a page or a mail is in, and an owner's own wording.

use super::{INVOICED, with_flow};
use crate::harness::*;

#[tokio::test]
async fn the_language_follows_the_browser_until_the_switcher_is_used() {
    let app = App::start().await;
    for (wish, language, heading) in [
        ("de-AT,de;q=0.9,en;q=0.5", "de", "Anmelden"),
        ("fr, en;q=0.4, de;q=0.8", "de", "Anmelden"),
        ("ja", "en", "Sign in"),
        (";;q=,*", "en", "Sign in"),
    ] {
        let page = app.browser().with_header("accept-language", wish).open("/sign-in").await;
        assert_eq!([&page.attributes("html", "lang")[0], &page.text_of("h1")], [language, heading]);
    }
    app.sign_up(ADA).await;
    let page =
        app.browser().with_header("accept-language", "en").open_portal("/signin?returnUrl=/apis").await;
    let german = page.press("Deutsch").await;
    assert_eq!(german.reload().await.text_of("h1"), "Anmelden");
    assert_eq!(german.sign_in(ADA, PASSWORD).await.is_portal_for(Some(ADA)).url.path(), "/apis");
    app.finish().await;
}

#[tokio::test]
async fn mail_goes_in_the_accounts_language_whoever_causes_it() {
    let app = App::start().await;
    let page = app.browser().with_header("accept-language", "de").open("/sign-up").await;
    let page = page.sign_up(ADA, PASSWORD).await;
    let code = app.mail(ADA, "Bestätigen Sie Ihre Adresse").await.code().unwrap();
    let account = page.submit(&[("code", &code)]).await;

    let reset = app.browser().with_header("accept-language", "en").open("/forgot-password").await;
    reset.submit(&[("email", ADA)]).await.shows("Check your mail");
    assert!(app.mail(ADA, "Setzen Sie Ihr Passwort").await.html.contains("lang=\"de\""));
    account.press("English").await.shows("Your account");
    reset.submit(&[("email", ADA)]).await;
    app.mail(ADA, "Reset your Contoso password").await;
    app.finish().await;
}

#[tokio::test]
async fn a_flows_own_text_follows_the_language() {
    let (app, ada) = with_flow(INVOICED).await;
    let plan = ada.with_header("accept-language", "de").begin_order("pro").await;
    plan.shows("Jährlich")
        .lacks("Yearly")
        .submit(&[("plan", "yearly")])
        .await
        .shows("About your project")
        .shows("Weiter");
    app.finish().await;
}

#[tokio::test]
async fn an_owner_rewords_a_message_and_adds_a_language() {
    let mut app = App::stopped().await;
    app.write("words/en.ftl", "sign-in = Step inside\nmail-sign-up-subject = Welcome to { $brand }\n");
    app.write(
        "words/fr.ftl",
        "\u{feff}language-name = Français\r\nsign-in = Se connecter\r\nmail-sign-up-subject = Bienvenue\r\n",
    );
    app.restart_with("wording_dir = 'words'").await;
    let english = app.browser().open("/sign-in").await;
    assert_eq!(english.text_of("h1"), "Step inside");
    assert_eq!(english.press("Deutsch").await.text_of("h1"), "Anmelden");
    let french = english.press("Français").await;
    assert_eq!(french.shows("Forgot your password?").text_of("h1"), "Se connecter");

    french.click("Sign up").await.sign_up(BOB, PASSWORD).await;
    app.mail(BOB, "Bienvenue").await;
    app.browser().open("/sign-up").await.sign_up(ADA, PASSWORD).await;
    app.mail(ADA, "Welcome to Contoso").await;

    app.write("words/fr.ftl", "sign-in = Se connecter\nsign-up = { oups\n");
    let report = app.run(&["serve"]).await.failure();
    assert!(report.contains("fr.ftl") && report.contains("line "), "{report}");
    app.finish().await;
}
