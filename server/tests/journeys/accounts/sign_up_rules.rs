//! The owner's rules for who may sign up, with what, and whether they may leave.

use crate::harness::*;

#[tokio::test]
async fn closed_sign_up_takes_nobody_new_and_lets_members_in() {
    let mut app = App::start().await;
    app.sign_up(ADA).await;
    let form = app.browser().open_portal("/signup").await;
    let begun = form.sign_up(BOB, PASSWORD).await;
    let code = app.code(BOB).await;
    app.restart_with("sign_up.open = false").await;

    form.reload().await.has_status(403).alerts("Sign-up is closed");
    form.sign_up(BOB, PASSWORD).await.alerts("Sign-up is closed");
    begun.submit(&[("code", &code)]).await.alerts("Sign-up is closed");
    app.browser()
        .open_portal("/signin")
        .await
        .lacks("Sign up")
        .sign_in(ADA, PASSWORD)
        .await
        .is_portal_for(Some(ADA));
    assert_eq!(app.count("accounts").await, 1);
    app.finish().await;
}

#[tokio::test]
async fn domains_are_allowed_and_refused_at_sign_up_and_at_a_change_of_address() {
    let app =
        App::with("[sign_up]\nallowed_domains = ['Example.com']\nrefused_domains = ['guests.example.com']")
            .await;
    let (form, change) =
        (app.browser().open("/sign-up").await, app.sign_up(ADA).await.open("/account/email").await);
    for email in [
        "a@example.org",
        "a@notexample.com",
        "a@example.com.evil.example",
        "example.com@evil.example",
        "a@GUESTS.example.com",
        "a@x.guests.example.com",
    ] {
        form.sign_up(email, PASSWORD).await.faults("email", "does not accept addresses at this domain");
        change.submit(&[("email", email)]).await.faults("email", "does not accept addresses at this domain");
    }
    assert!(form.sign_up("a@guests.example.com.", PASSWORD).await.has("#email-error"));
    form.sign_up("a@Staff.EXAMPLE.com", PASSWORD).await.is_at("/code");
    app.finish().await;
}

#[tokio::test]
async fn terms_and_extra_fields_are_asked_for_recorded_and_editable() {
    let app = App::with(
        r#"[sign_up]
        terms = "Be excellent."
        fields = [
            { id = "role", kind = "choice", label = "Role", required = true, options = [{ id = "dev", label = "Developer" }, { id = "other", label = "Other" }] },
            { id = "title", kind = "text", label = "Title", required = true, when = { field = "role", is = "other" } },
        ]"#,
    )
    .await;
    let page = app.browser().open("/sign-up").await.shows("Be excellent.").sign_up(ADA, PASSWORD).await;
    page.faults("role", "Choose one").faults("accept_terms", "Accept the terms");
    let answers = [("password", PASSWORD), ("role", "dev"), ("title", "hidden"), ("accept_terms", "true")];
    let account = app.enter_code(&page.submit(&answers).await, ADA).await;
    let stored = "SELECT profile, terms FROM accounts WHERE terms_accepted_at IS NOT NULL";
    assert_eq!(app.rows(stored).await, [json!({ "profile": { "role": ["dev"] }, "terms": "Be excellent." })]);

    let profile = account.click("Edit profile").await;
    assert_eq!(profile.form().value("role"), "dev");
    let incomplete = profile.submit(&[("role", "other")]).await;
    incomplete.faults("title", "Fill this in").submit(&[("title", "Countess")]).await.shows("is saved");
    assert_eq!(profile.reload().await.form().value("title"), "Countess");
    app.finish().await;
}

#[tokio::test]
async fn apim_groups_follow_the_domain_of_a_proven_address() {
    let app = App::with("sign_up.groups = [{ domain = 'partner.example', groups = ['partners'] }]").await;
    let (pat, bob) = (app.sign_up("pat@Partner.example").await, app.sign_up("bob@notpartner.example").await);
    let unproven = bob.open("/account/email").await.submit(&[("email", "bob@partner.example")]).await;
    app.drain().await;
    pat.subscribe("partners").await;
    bob.begin_order("partners").await.alerts("not available");

    app.enter_code(&unproven, "bob@partner.example").await;
    app.enter_code(&pat.open("/account/email").await.submit(&[("email", ADA)]).await, ADA).await;
    app.drain().await;
    assert_eq!(
        app.list_in_azure("groups/partners/users").await.iter().map(|user| &user["id"]).collect::<Vec<_>>(),
        [&bob.id]
    );
    app.finish().await;
}

#[tokio::test]
async fn closing_can_be_switched_off_with_an_explanation() {
    let mut app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let form = ada.open("/account/close").await;
    app.restart_with("[closing]\nallowed = false\nexplanation = 'Ask your account manager.'").await;
    ada.open_portal("/delegation-closeAccount").await.alerts("Ask your account manager.");
    form.submit(&[("current_password", PASSWORD)]).await.has_status(403);
    ada.open("/account/security").await.has_status(200).lacks("Close account");
    assert_eq!(app.user_in_azure(ADA).await["state"], "active");
    app.finish().await;
}
