//! The delegation query and the return path: the published cases, and seeded properties.
#![cfg(test)]

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use domain::delegation::{Link, LinkError, Operation, PortalPath};
use domain::settings::ValidationKey;
use hmac::{Hmac, KeyInit, Mac};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use url::Url;

const KEY: &[u8] = b"a validation key for the properties";

fn keys() -> [ValidationKey; 2] {
    [ValidationKey::new(b"the key that is being replaced").unwrap(), ValidationKey::new(KEY).unwrap()]
}

fn query(operation: &str, salt: &str, fields: &[(&str, &str)], signed: &[&str]) -> String {
    let message = [&[salt], signed].concat().join("\n");
    let mac = Hmac::<sha2::Sha512>::new_from_slice(KEY).unwrap().chain_update(message);
    form_urlencoded::Serializer::new(String::new())
        .append_pair("operation", operation)
        .extend_pairs(fields)
        .append_pair("salt", salt)
        .append_pair("sig", &STANDARD.encode(mac.finalize().into_bytes()))
        .finish()
}

fn portal() -> Url {
    "https://portal.example.com".parse().unwrap()
}

#[test]
fn every_published_case_gets_its_verdict() {
    let file: serde_json::Value = serde_json::from_str(include_str!("signature-cases.json")).unwrap();
    let key = STANDARD.decode(file["validation_key"].as_str().unwrap()).unwrap();
    let keys = [ValidationKey::new(KEY).unwrap(), ValidationKey::new(&key).unwrap()];
    let cases = file["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 28);
    for case in cases {
        let verdict = match Link::verify(case["query"].as_str().unwrap(), &keys) {
            Ok(_) => "valid",
            Err(LinkError::BadSignature) => "bad-signature",
            Err(_) => "malformed",
        };
        assert_eq!(verdict, case["verdict"], "{}", case["case"]);
    }
}

#[test]
fn an_unsigned_user_id_is_never_believed() {
    let salt_only = query("ChangeProfile", "salt", &[("userId", "victim")], &[]);
    assert_eq!(Link::verify(&salt_only, &keys()).unwrap().user_id(), None);
    let unsigned = query("Unsubscribe", "salt", &[("userId", "victim"), ("subscriptionId", "s")], &["s"]);
    assert_eq!(Link::verify(&unsigned, &keys()).unwrap().user_id(), None);
}

#[test]
fn return_paths_are_kept_tidied_or_sent_home() {
    for (given, expected) in [
        ("/", "/"),
        ("/api-details?x=a%20b#api=echo&operation=get", "/api-details?x=a%20b#api=echo&operation=get"),
        ("/produkte/übersicht", "/produkte/übersicht"),
        ("/profile/", "/profile"),
        ("/docs/?page=2", "/docs?page=2"),
        ("/search?q=https://example.com/a/", "/search?q=https:%2F%2Fexample.com/a%2F"),
        ("https://portal.example.com", "/"),
        ("https://PORTAL.example.com:443/apis/?a=1#b", "/apis?a=1#b"),
        ("http://portal.example.com/apis", "/"),
        ("https://portal.example.com.evil.example/apis", "/"),
        ("https://portal.example.com@evil.example/apis", "/"),
        ("https://portal.example.com//evil.example", "/"),
        ("//evil.example", "/"),
        ("/\\evil.example", "/"),
        ("/\t/evil.example", "/"),
        ("/a/../b", "/"),
        ("javascript:alert(1)", "/"),
        ("apis", "/"),
        ("", "/"),
        ("/signin", "/"),
    ] {
        assert_eq!(PortalPath::parse(given, &portal()).as_str(), expected, "{given}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_signed_value_arrives_unchanged(return_url in "\\PC{0,60}", salt in "[A-Za-z0-9+/]{1,43}=") {
        let link = Link::verify(&query("SignIn", &salt, &[("returnUrl", &return_url)], &[&return_url]), &keys());
        prop_assert_eq!(link.unwrap().operation().clone(), Operation::SignIn { return_url });
    }

    #[test]
    fn another_value_than_the_signed_one_is_refused(signed in "\\PC{1,20}", sent in "\\PC{1,20}") {
        prop_assume!(signed != sent);
        let link = Link::verify(&query("CloseAccount", "salt", &[("userId", &sent)], &[&signed]), &keys());
        prop_assert_eq!(link.unwrap_err(), LinkError::BadSignature);
    }

    #[test]
    fn nothing_verifies_without_the_key(
        query in "((operation=(SignIn|Subscribe|Renew|ChangeProfile)|(salt|sig|userId|productId|returnUrl|subscriptionId)=(%[0-9A-F]{2}|[+%=a-z]){0,9}|.{0,5})&){0,8}"
    ) {
        prop_assert!(Link::verify(&query, &keys()).is_err());
    }

    #[test]
    fn a_return_path_stays_on_the_portal_and_passes_its_filter(
        given in "(https://portal\\.example\\.com|https:|/)?([/\\\\.~?#@:%\t a-cü]|evil\\.example){0,12}"
    ) {
        let path = PortalPath::parse(&given, &portal());
        let text = path.as_str();
        prop_assert_eq!(portal().join(text).unwrap().origin(), portal().origin());
        prop_assert!(text.starts_with('/') && (text == "/" || !text.ends_with(['/', '.'])), "{}", text);
        prop_assert!(["//", "..", "/.", "~", "\\"].iter().all(|part| !text.contains(part)), "{}", text);
        prop_assert_eq!(PortalPath::parse(text, &portal()), path.clone());
    }
}
