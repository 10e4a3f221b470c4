//! The portal's links to change the profile, to change the password and to close the account.

use crate::harness::*;

#[tokio::test]
async fn a_new_name_is_mirrored_to_apim() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let page = ada.open_portal("/delegation-changeProfile").await;
    assert_eq!(page.form().value("last_name"), "Lovelace");
    page.submit(&[("first_name", "")]).await.faults("first_name", "Enter your first name");
    page.submit(&[("first_name", "Zoë"), ("last_name", "O'King <b>")]).await.is_portal_for(Some(ADA));

    let user = app.user_in_azure(ADA).await;
    assert_eq!([&user["firstName"], &user["lastName"]], ["Zoë", "O'King <b>"]);
    ada.open("/account").await.shows("Zoë O'King <b>");
    app.finish().await;
}

#[tokio::test]
async fn changing_the_password_needs_the_current_one_and_ends_the_other_sessions() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let (phone, token) = (app.second_device(ADA).await, ada.cookie("vestibule-session"));
    let page = ada.open_portal("/change-password").await;
    let change = |current, new| page.submit(&[("current_password", current), ("password", new)]);
    change("", NEW_PASSWORD)
        .await
        .faults("current_password", "not your current password")
        .lacks(NEW_PASSWORD);
    change(PASSWORD, "qwz7 plum").await.faults("password", "too short").lacks(PASSWORD);
    assert!(phone.is_signed_in().await);

    change(PASSWORD, NEW_PASSWORD).await.is_portal_for(Some(ADA));
    assert!(ada.is_signed_in().await && !phone.is_signed_in().await);
    assert_ne!(ada.cookie("vestibule-session"), token);
    app.mail(ADA, "password was changed").await;
    phone.sign_in(ADA, PASSWORD).await.alerts("not right");
    phone.sign_in(ADA, NEW_PASSWORD).await.is_portal_for(Some(ADA));
    app.finish().await;
}

#[tokio::test]
async fn closing_deletes_the_user_their_subscriptions_and_our_data_and_frees_the_address() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let phone = app.second_device(ADA).await;
    let order =
        ada.begin_order("unlimited").await.submit(&[("subscription_name", "Difference engine")]).await;
    let page = ada.open_portal("/delegation-closeAccount").await;
    page.shows("cannot be undone").shows("Difference engine");
    page.submit(&[("current_password", NEW_PASSWORD)]).await.faults("current_password", "not your");
    assert!(app.key_works(&order.primary_key()).await);

    page.submit(&[("current_password", PASSWORD)])
        .await
        .shows("Your data and your subscriptions are deleted");
    assert!(app.user_in_azure(ADA).await.is_null());
    assert!(app.in_azure(&format!("subscriptions/{}", order.parameter("id"))).await.is_null());
    assert_eq!(app.calls_to("DELETE", "/users/").await[0]["status"], 202);
    assert!(!ada.is_signed_in().await && !phone.is_signed_in().await);
    assert!(app.mail(ADA, "is closed").await.html.contains("Contoso"));
    app.drain().await;
    let dump = app.dump().await;
    for personal in [ADA, "Lovelace", "Difference engine", "argon2", "127.0.0.1"] {
        assert!(!dump.contains(personal), "{personal} is still in {dump}");
    }

    let again = app.sign_up(ADA).await;
    assert!(again.id != ada.id && app.subscriptions_of(&again).await.is_empty());
    app.finish().await;
}

#[tokio::test]
async fn closing_is_no_way_around_a_block() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let page = ada.open("/account/close").await;
    app.set_state("users", &ada.id, "blocked").await;
    page.submit(&[("current_password", PASSWORD)]).await.alerts("blocked");
    assert_eq!(app.user_in_azure(ADA).await["state"], "blocked");
    app.finish().await;
}

#[tokio::test]
async fn somebody_who_is_not_signed_in_signs_in_and_carries_on() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let ((active, _), (expired, _)) = (ada.subscribe("starter").await, ada.subscribe("unlimited").await);
    app.set_state("subscriptions", &expired, "expired").await;
    let user = ("userId", ada.id.as_str());
    for (target, heading) in [
        (app.link("ChangeProfile", &[user]), "Edit profile"),
        (app.link("ChangePassword", &[user]), "Change password"),
        (app.link("CloseAccount", &[user]), "Close account"),
        (app.link("Subscribe", &[("productId", "pro"), user]), "Subscribe to Pro"),
        (app.link("Unsubscribe", &[("subscriptionId", &active)]), "Cancel this subscription?"),
        (app.link("Renew", &[("subscriptionId", &expired)]), "Renew this subscription?"),
        ("/account".to_owned(), "Your account"),
    ] {
        let page = app.browser().open(&target).await;
        assert_eq!(page.lacks(ADA).text_of("h1"), "Sign in");
        assert_eq!(page.sign_in(ADA, PASSWORD).await.text_of("h1"), heading);
    }
    app.finish().await;
}
