//! Seeded mutation fuzzing of the parsers that we wrote: each gets good samples, damaged in a few places.
//!
//! `FUZZ_CASES` sets the number of cases for each parser, and `FUZZ_SEED` the seed.
#![cfg(test)]

use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use domain::delegation::{Link, Operation, PortalPath};
use domain::flow::{Flow, Needs};
use domain::password::StoredHash;
use domain::settings::ValidationKey;
use hmac::{Hmac, KeyInit, Mac};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use url::Url;

const KEY: &str = "whsec_a key for the fuzzer";
/// Far above what any case needs, so that only a runaway trips it.
const CASE_TIME: Duration = Duration::from_secs(10);
#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "", "/", "//", "\\", ".", "..", "~", "?", "#", "&", "=", "+", "%", "%0A", "%00", "%2F", "%ff", "@", ":", ",", "$",
    "\"", "'", "[", "]", "{", "}", "\n", "\r", "\t", "\0", " ", "-", "0", "1", "9", "4294967296", "1e999",
    "99999999999999999999999999999999999999999", "é", "😀", "\u{202e}", "A", "true", "signin", "signout",
];

fn variable(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Cuts a stretch out, and puts a splinter or another stretch of the text in its place.
fn damage(text: &str, (at, cut, splinter, copy): &(Index, usize, &str, Option<(Index, usize)>)) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let stretch = |at: &Index, length: usize| {
        let start = at.index(characters.len() + 1);
        start..(start + length).min(characters.len())
    };
    let filling = match copy {
        Some((from, length)) => characters[stretch(from, *length)].to_vec(),
        None => splinter.chars().collect(),
    };
    let hole = stretch(at, *cut);
    characters.splice(hole, filling);
    characters.into_iter().collect()
}

/// `check` asserts its invariants and says whether the parser accepted the text, as it must each whole sample.
fn fuzz(samples: &[&str], check: impl Fn(&str) -> bool) {
    for sample in samples {
        assert!(check(sample), "a good sample was refused: {sample}");
    }
    let cut = prop_oneof![Just(0_usize), 0..4_usize, 0..40_usize];
    let copy = proptest::option::weighted(0.2, (any::<Index>(), 1..80_usize));
    let edits = proptest::collection::vec((any::<Index>(), cut, select(SPLINTERS), copy), 1..5);
    let texts = (select(Vec::from_iter(samples.iter().map(ToString::to_string))), edits)
        .prop_map(|(sample, edits)| edits.iter().fold(sample, |text, edit| damage(&text, edit)));
    let config = Config {
        cases: variable("FUZZ_CASES", 1000),
        rng_seed: RngSeed::Fixed(variable("FUZZ_SEED", 1).into()),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&texts, |text| {
        let started = Instant::now();
        check(&text);
        prop_assert!(started.elapsed() < CASE_TIME);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_damaged_link_never_verifies_with_other_values() {
    let mac = Hmac::<sha2::Sha512>::new_from_slice(KEY.as_bytes()).unwrap().chain_update("a+b=\npro\nada");
    let signature = STANDARD.encode(mac.finalize().into_bytes());
    let query = format!("operation=Subscribe&productId=pro&userId=ada&salt=a%2Bb%3D&sig={signature}");
    let keys = [ValidationKey::new(KEY.as_bytes()).unwrap()];
    fuzz(&[&query, &format!("from=portal&{query}&returnUrl=%2Fapis")], |query| {
        let Ok(link) = Link::verify(query, &keys) else { return false };
        let Operation::Subscribe { product_id } = link.operation() else { panic!("{link:?}") };
        // Old portals sign the two in the other order.
        assert!(matches!((product_id.as_str(), link.user_id()), ("pro", Some("ada")) | ("ada", Some("pro"))));
        true
    });
}

#[test]
fn a_return_path_stays_on_the_portal_and_the_portal_keeps_it() {
    let portal: Url = "https://portal.example.com".parse().unwrap();
    let samples = ["/apis", "/a/", "/api-details#api=echo&x=/a.b", "https://portal.example.com/products?q=1"];
    fuzz(&samples, |text| {
        let path = PortalPath::parse(text, &portal);
        let kept = path.as_str();
        assert_eq!(portal.join(kept).unwrap().origin(), portal.origin());
        assert!(kept.starts_with('/') && !kept.contains(char::is_control), "{kept}");
        assert!(!["//", "..", "/.", "~", "\\"].iter().any(|part| kept.contains(part)), "{kept}");
        assert!(kept == "/" || !kept.ends_with(['/', '.']), "{kept}");
        path != PortalPath::home()
    });
}

#[test]
fn a_damaged_flow_is_read_or_has_a_mistake_that_is_named() {
    let bounded = r#"version = 1
product = "*"
plans = [{ id = "a", name = "A", price = 4900, currency = "JPY", interval = "year", payment = "card" }]
[[steps]]
kind = "questions"
fields = [
  { id = "n", kind = "number", label = "N", min = -1.5, max = 10 },
  { id = "d", kind = "date", label = "D", min = 2027-01-31, when = { field = "n", is_not = [1, 2] } },
  { id = "t", kind = "text", label = { en = "T" }, pattern = '(S-\d{5}|[a-z]+)*', min_length = 1 },
]"#;
    fuzz(&[include_str!("../../server/demo/flow-example.toml"), bounded], |source| {
        match Flow::parse(source, Needs { has_stripe: true }) {
            Ok(flow) => {
                let ids = flow.steps.iter().flat_map(|step| &step.questions).map(|asked| &asked.field.id);
                let ids: Vec<_> = ids.collect();
                assert_eq!(std::collections::BTreeSet::from_iter(&ids).len(), ids.len());
                assert!(flow.plans.iter().all(|plan| plan.price.is_zero() || !plan.payment.is_empty()));
                true
            }
            Err(mistakes) => {
                assert!(!mistakes.0.is_empty(), "refused without a reason");
                false
            }
        }
    });
}

#[test]
fn a_damaged_hash_is_refused_or_matches_no_strangers_password() {
    let v3 = [&[1, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 16][..], &[7; 48]].concat();
    let samples = [
        "$argon2id$v=19$m=8,t=1,p=1$c29tZXNhbHRzb21lc2FsdA$MDEyMzQ1Njc4OTAxMjM0NTY3ODkwMTIzNDU2Nzg5MDE",
        "$2b$04$EGdrhbKUv8Oc9vGiXX0HQOxSg445d458Muh7DAHskb6QbtCvdxcie",
        &format!("pbkdf2_sha256$2$salt${}", STANDARD.encode([7; 32])),
        &STANDARD.encode([0; 49]),
        &STANDARD.encode(v3),
    ];
    fuzz(&samples, |text| {
        let Ok(hash) = StoredHash::parse(text) else { return false };
        // Damage to the cost can rightly make a check take seconds, so those hashes are only parsed.
        let cheap = ["$m=8,t=1,p=1$", "$2b$04$", "pbkdf2_sha256$2$", "AQAAAAEAAAACAAAA"];
        assert!(!cheap.iter().any(|cost| text.contains(cost)) || !hash.matches(""));
        true
    });
}

#[test]
fn a_damaged_stripe_header_passes_only_with_its_time_and_signature_whole() {
    let mac = Hmac::<sha2::Sha256>::new_from_slice(KEY.as_bytes()).unwrap().chain_update("1800000000.{}");
    let signature = hex::encode(mac.finalize().into_bytes());
    let samples =
        [format!("t=1800000000,v1={signature}"), format!("v0=00,v1=ab, v1={signature},t=1800000000")];
    fuzz(&[&samples[0], &samples[1]], |header| {
        let passes = |body: &[u8], now| domain::stripe::verify(header, body, &[KEY.into()], now).is_ok();
        assert!(!passes(b"{ }", 1_800_000_000) && !passes(b"{}", 1_800_000_301) && !passes(b"{}", i64::MIN));
        let is_whole = header.contains("t=1800000000") && header.to_lowercase().contains(&signature);
        assert!(is_whole || !passes(b"{}", 1_800_000_000));
        passes(b"{}", 1_800_000_000)
    });
}
