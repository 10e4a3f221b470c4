//! A signature says that the portal made a link, and never who is holding it.

use reqwest::Method;

use crate::harness::*;

const CASES: &str = include_str!("../../../../domain/tests/signature-cases.json");

#[tokio::test]
async fn each_signature_case_gets_its_verdict() {
    let cases: Value = serde_json::from_str(CASES).unwrap();
    let app = App::with(&format!("apim.validation_keys = [{}]", cases["validation_key"])).await;
    for case in cases["cases"].as_array().unwrap() {
        let target = format!("/apimdelegation?{}", case["query"].as_str().unwrap());
        let page = app.browser().staying().open(&target).await;
        let expected: &[u16] = match case["verdict"].as_str().unwrap() {
            "valid" => &[200, 302, 303],
            "bad-signature" => &[403],
            _ => &[400],
        };
        assert!(expected.contains(&page.status), "{}: {page}", case["case"]);
        if page.status >= 400 {
            page.alerts("Go back to the portal").alerts("Contoso");
            assert!(app.cause_of(&page).contains("delegation link"));
        }
    }
    app.finish().await;
}

#[tokio::test]
async fn links_verify_against_each_configured_key_and_no_other() {
    let [old, new, other] = ["b2xk", "bmV3", "ZWxz"].map(|part| part.repeat(16));
    let app = App::with(&format!("apim.validation_keys = ['{new}', '{old}']")).await;
    for (key, status) in [(old, 200), (new, 200), (other, 403)] {
        let link = App::link_signed_with(&key, "SignIn", &[("returnUrl", "/")]);
        app.browser().open(&link).await.has_status(status);
    }
    app.finish().await;
}

#[tokio::test]
async fn a_damaged_link_gets_a_page_that_says_what_to_do() {
    let app = App::start().await;
    let good = app.link("SignIn", &[("returnUrl", "/")]);
    for (target, status) in [
        ("/apimdelegation".to_owned(), 400),
        ("/apimdelegation?%ff=%00&&==".to_owned(), 400),
        (good.replace("returnUrl=%2F", "returnUrl=%ff"), 400),
        (good.replace("returnUrl=%2F", "returnUrl=%2Fapis"), 403),
        (format!("{good}&padding={}", "x".repeat(20_000)), 414),
        ("/sign-in?via=%25".to_owned(), 400),
    ] {
        let page = app.browser().open(&target).await;
        assert!(page.has_status(status).link("Back to the portal").starts_with(&app.sandbox.portal_url()));
        assert_ne!(app.cause_of(&page), "");
    }
    let page = app.browser().open(&app.link("SignIn", &[])).await;
    assert!(
        app.cause_of(page.has_status(400)).contains("returnUrl"),
        "the log does not name what is missing"
    );
    app.browser().request(Method::OPTIONS, "/apimdelegation", None).await.has_status(204);
    app.finish().await;
}

#[tokio::test]
async fn another_persons_link_is_refused_for_each_operation() {
    let app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let (id, key) = ada.subscribe("starter").await;
    let (user, subscription) = (("userId", ada.id.as_str()), ("subscriptionId", id.as_str()));
    for link in [
        app.link("SignOut", &[user]),
        app.link("ChangeProfile", &[user]),
        app.link("ChangePassword", &[user]),
        app.link("CloseAccount", &[user]),
        app.link("Subscribe", &[("productId", "pro"), user]),
        app.link("Unsubscribe", &[subscription]),
        app.link("Unsubscribe", &[subscription]) + "&userId=" + &bob.id,
        app.link("RenewSubscription", &[subscription]),
    ] {
        let page = bob.open(&link).await;
        page.has_status(403).alerts("for another account").lacks(ADA).lacks(&key);
        assert_ne!(app.cause_of(&page), "");
    }
    assert!(ada.is_signed_in().await && bob.is_signed_in().await && app.key_works(&key).await);

    let link = app.link("ChangeProfile", &[user]);
    let wrong = app.browser().open(&link).await.sign_in(BOB, PASSWORD).await;
    let sign_in = wrong.has_status(403).press("Sign out and continue").await;
    sign_in.sign_in(ADA, PASSWORD).await.shows("Edit profile");
    app.finish().await;
}

#[tokio::test]
async fn a_signature_replayed_as_another_operation_does_nothing() {
    let app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let (id, key) = ada.subscribe("starter").await;
    // The portal signs whatever anybody gives it as a return address.
    for (operation, field, value) in [
        ("CloseAccount", "userId", &ada.id),
        ("ChangePassword", "userId", &ada.id),
        ("Unsubscribe", "subscriptionId", &id),
    ] {
        let signed = app.browser().open_portal(&format!("/signin?returnUrl={value}")).await.url;
        let link = signed.as_str().replace("SignIn", operation).replace("returnUrl", field);
        assert_eq!(app.browser().open(&link).await.lacks(ADA).text_of("h1"), "Sign in");
        bob.open(&link).await.has_status(403);
        assert!(ada.open(&link).await.has_status(200).has("main form"));
    }
    assert!(app.key_works(&key).await, "opening a link changed something");
    app.finish().await;
}

#[tokio::test]
async fn a_form_verifies_its_link_again_when_it_is_sent() {
    let mut app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let adas = ada.open_portal("/delegation-changeProfile").await.form().fill(&[("first_name", "Eve")]);
    let bobs = bob.open_portal("/delegation-changeProfile").await.form().fill(&[("first_name", "Eve")]);
    bobs.to(&adas.action).send().await.has_status(403).alerts("for another account");

    app.restart_with(&format!("apim.validation_keys = ['{}']", "bmV3".repeat(16))).await;
    adas.send().await.has_status(403).alerts("cannot be verified");
    assert_eq!(app.count("accounts WHERE first_name = 'Eve'").await, 0);
    app.finish().await;
}

#[tokio::test]
async fn an_anonymous_get_writes_nothing() {
    let app = App::start().await;
    app.import_flow("version = 1\nproduct = 'trial'\nsilent = true").await;
    let ada = app.sign_up(ADA).await;
    let (id, _) = ada.subscribe("starter").await;
    app.drain().await;
    let (before, calls) = (app.dump().await, app.calls().await.len());

    let mut targets =
        Vec::from(["/", "/account", "/sign-up", "/forgot-password", "/nowhere"].map(String::from));
    targets.extend(["SignIn", "SignUp"].map(|operation| app.link(operation, &[("returnUrl", "/")])));
    for (user, subscription) in [(&*ada.id, &*id), ("early-adopter", "early-adopter-starter")] {
        let account = ["SignOut", "ChangeProfile", "ChangePassword", "CloseAccount"];
        targets.extend(account.map(|operation| app.link(operation, &[("userId", user)])));
        targets
            .extend(["Unsubscribe", "Renew"].map(|name| app.link(name, &[("subscriptionId", subscription)])));
        targets.push(app.link("Subscribe", &[("productId", "trial"), ("userId", user)]));
    }
    for target in targets {
        assert!(app.browser().open(&target).await.status < 500);
    }
    assert_eq!(app.dump().await, before);
    assert!(app.calls().await[calls..].iter().all(|call| call["method"] == "GET"));
    app.finish().await;
}
