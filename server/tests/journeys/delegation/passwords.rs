//! The rules for a new password, after NIST SP 800-63B-4, and the inputs that password managers expect.

use crate::harness::*;

#[tokio::test]
async fn short_and_common_passwords_are_refused_with_the_reason() {
    let app = App::start().await;
    let form = app.browser().open("/sign-up").await;
    for (password, reason) in [
        ("", "at least 15"),
        ("kq7 zebra plum", "at least 15"),
        ("七つの海を渡る小さな青い舟の", "at least 15"),
        ("1qaz2wsx3edc4rfv", "too common"),
        ("PasswordPassword", "too common"),
        ("aaaaaaaaaaaaaaaaaaaaaa", "common"),
        ("123456789012345678", "common"),
    ] {
        form.sign_up(ADA, password).await.faults("password", reason);
    }
    form.sign_up(ADA, "kq7 zebra plume").await.is_at("/code");
    app.finish().await;
}

#[tokio::test]
async fn a_password_made_of_the_barred_words_is_refused() {
    let app = App::start().await;
    let form = app.browser().open("/sign-up").await;
    for password in ["Ada.Lovelace-1815", "ContosoPassword2026!", "Vestibule-Contoso", "ADA@example.com1"] {
        form.sign_up(ADA, password).await.faults("password", "easy to guess");
    }
    form.sign_up(ADA, "ada prefers contoso to fabrikam").await.is_at("/code");
    app.finish().await;
}

#[tokio::test]
async fn the_minimum_is_a_setting_down_to_eight() {
    let mut app = App::with("passwords.min_length = 8").await;
    let form = app.browser().open("/sign-up").await;
    form.sign_up(ADA, "kq7 zeb").await.faults("password", "at least 8");
    form.sign_up(ADA, "iloveyou").await.faults("password", "too common");
    form.sign_up(ADA, "kq7 zebr").await.is_at("/code");

    app.configure("passwords.min_length = 7");
    assert!(app.run(&["serve"]).await.failure().contains("passwords.min_length"));
    app.finish().await;
}

#[tokio::test]
async fn a_long_password_of_plain_words_is_checked_whole_and_unaltered() {
    let app = App::start().await;
    let password =
        " the caf\u{e9} by the harbour sells nothing but lukewarm tea and yesterdays almond biscuits ";
    let page = app.browser().open_portal("/signup").await.sign_up(ADA, password).await;
    app.enter_code(&page, ADA).await.is_portal_for(Some(ADA));
    for near in [password.trim(), &password.to_uppercase(), &password[..72]] {
        app.browser().sign_in(ADA, near).await.alerts("not right");
    }
    // The same letter, as another keyboard composes it.
    app.browser().sign_in(ADA, &password.replace('\u{e9}', "e\u{301}")).await.is_portal_for(Some(ADA));
    app.finish().await;
}

#[tokio::test]
async fn a_password_does_not_expire() {
    let app = App::start().await;
    app.sign_up(ADA).await;
    app.sql("UPDATE accounts SET created_at = now() - interval '10 years'").await;
    app.browser().sign_in(ADA, PASSWORD).await.is_portal_for(Some(ADA));
    app.finish().await;
}

#[tokio::test]
async fn inputs_are_masked_and_marked_for_password_managers() {
    let app = App::start().await;
    let (ada, stranger) = (app.sign_up(ADA).await, app.browser());
    let reset = stranger.open("/forgot-password").await;
    for (page, tokens) in [
        (stranger.open("/sign-up").await, "given-name family-name email new-password"),
        (stranger.open("/sign-in").await, "username current-password"),
        (reset.submit(&[("email", ADA)]).await, "one-time-code"),
        (reset, "username"),
        (ada.open("/account/password").await, "username current-password new-password"),
    ] {
        assert_eq!(page.attributes("main input:not([type=hidden])", "autocomplete").join(" "), tokens);
        assert!(!page.has("[autocomplete$=password]:not([type=password]), [onpaste], [maxlength]"));
    }
    app.finish().await;
}
