//! `vestibule doctor --link`: each reason why a pasted link does not verify.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::doctor::finds;
use super::machine::says;
use crate::harness::*;

const FIELDS: &[(&str, &str)] = &[("returnUrl", "/apis#api=echo")];

async fn refusal(app: &App, link: &str) -> String {
    app.run(&["doctor", "--link", link]).await.failure()
}

#[tokio::test]
async fn a_good_link_verifies_however_it_was_pasted() {
    let app = App::stopped().await;
    let link = app.setting("public_url") + &app.link("SignIn", FIELDS);
    let wrapped = format!(" <{}\r\n{}> ", &link[..70], &link[70..]);
    for pasted in [&link, &wrapped, link.split_once('?').unwrap().1] {
        says(&app.run(&["doctor", "--link", pasted]).await.success(), &["validation key 1", "SignIn"]);
    }
    app.finish().await;
}

#[tokio::test]
async fn what_happened_to_a_link_on_its_way_is_named() {
    let app = App::stopped().await;
    let link = app.link("SignIn", FIELDS);
    let undecoded = STANDARD.encode(app.sandbox.validation_key());
    for (pasted, cause, cure) in [
        (link.replace('&', "&amp;"), "&amp;", "address bar"),
        (link.replace('%', "%25"), "encoded twice", "proxy"),
        (link.replace("%23", "#"), "a # in it", "proxy"),
        (link[..link.len() - 20].to_owned(), "a whole one has 88", "whole link"),
        (link.replace("returnUrl", "other"), "returnUrl is missing", "republish"),
        (link.replace("SignIn", "LogIn"), "not one that APIM sends", "whole link"),
        (link.replace("echo", "other"), "neither our keys nor APIM's", "altered"),
        (App::link_signed_with(&undecoded, "SignIn", FIELDS), "base64 text", "decode the key"),
    ] {
        finds(&refusal(&app, &pasted).await, "fail  Signature", cause, cure);
    }
    let report = refusal(&app, &format!("http://localhost:1{link}")).await;
    finds(&report, "fail  Link", "leads to http://localhost:1/apimdelegation", "vestibule connect");
    app.finish().await;
}

#[tokio::test]
async fn a_key_that_was_regenerated_in_azure_is_named() {
    let app = App::stopped().await;
    let key = STANDARD.encode([7; 64]);
    app.arm("PATCH", "portalsettings/delegation", json!({ "validationKey": key })).await;
    let link = app.link("SignIn", FIELDS);
    let report = refusal(&app, &link).await;
    finds(&report, "fail  Signature", "signed with APIM's key", "add that key");
    assert!(!report.contains(&key));
    app.fault(json!({ "path": "listSecrets", "kind": "forbidden" })).await;
    finds(&refusal(&app, &link).await, "fail  Signature", "cannot be read", "under Delegation");
    app.finish().await;
}
