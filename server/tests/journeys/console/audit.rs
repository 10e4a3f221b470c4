//! The audit trail: what it records, what it must not hold, and for how long.

use std::collections::BTreeSet;
use std::path::Path;

use super::{OWNER, all_rows, decide, owner, site};
use crate::harness::*;

#[tokio::test]
async fn the_trail_says_who_did_what_to_whom_and_names_nobody_whose_account_is_closed() {
    let app = site().await;
    app.import_flow(include_str!("../../../demo/enterprise.toml")).await;
    let (olive, zoe, browser) = (owner(&app).await, "zoe@quixotic.example", app.browser());
    let details =
        [("first_name", "Zoltana"), ("last_name", "Quixote"), ("email", zoe), ("password", PASSWORD)];
    app.enter_code(&browser.open_portal("/signup").await.submit(&details).await, zoe).await;
    app.browser().sign_in(zoe, "a mistyped password").await;
    app.second_device(zoe).await;
    let change = [("current_password", PASSWORD), ("password", NEW_PASSWORD)];
    browser.open("/account/password").await.submit(&change).await;
    let answers = [("organisation", "Quixote Mills"), ("purpose", "Windmills")];
    let request = browser.begin_order("enterprise").await.submit(&answers).await.confirm().await;
    let id = request.parameter("id");
    decide(&olive, &id, "approve", "").await;
    let key = request.reload().await.primary_key();
    decide(&olive, &id, "suspend", "Zoltana tilts").await;
    olive.open("/console/orders.csv").await;

    let expected = [
        ("Subscription suspended", OWNER),
        ("Request approved", OWNER),
        ("Order placed", "The account's holder"),
        ("Password changed", "The account's holder"),
        ("Wrong password", "Somebody"),
        ("Signed in", "The account's holder"),
        ("Account created", "The account's holder"),
    ];
    let trail = olive.open("/console/audit").await;
    trail.shows("Orders exported").shows("Flow published");
    let hers = trail.submit(&[("email", zoe)]).await.texts_of("tbody tr");
    for (event, by) in expected {
        let is_it = |row: &String| row.contains(event) && row.ends_with(&format!("{by} {zoe}"));
        assert!(hers.iter().any(is_it), "no {event} by {by} in {hers:?}");
    }
    assert_eq!(trail.submit(&[("action", "account.created")]).await.texts_of("tbody tr").len(), 2);
    let dump = app.dump().await;
    for secret in [PASSWORD, NEW_PASSWORD, "a mistyped password", &key] {
        assert!(!dump.contains(secret), "the database holds {secret}");
    }

    browser.open("/account/close").await.submit(&[("current_password", NEW_PASSWORD)]).await;
    app.drain().await;
    let dump = app.dump().await.to_lowercase();
    for personal in ["zoe@", "zoltana", "quixot", "windmills"] {
        assert!(!dump.contains(personal), "{personal} is left in {dump}");
    }
    trail.reload().await.shows("Account deleted").shows("Request approved").shows("A closed account");
    app.finish().await;
}

#[tokio::test]
async fn events_are_paged_and_kept_for_as_long_as_is_configured() {
    let mut app = site().await;
    let olive = owner(&app).await;
    app.sql(
        "INSERT INTO audit_events (at, action, actor)
         SELECT now() - make_interval(days => n, hours => -12), 'job.retried', 'operator' FROM generate_series(1, 120) n",
    )
    .await;
    assert_eq!(all_rows(olive.open("/console/audit?action=job.retried").await).await.len(), 120);
    app.restart_with("audit.retention_days = 30").await;
    let left = async || (app.count("audit_events WHERE action = 'job.retried'").await == 30).then_some(());
    eventually("old events to go", left).await;
    olive.open("/console/audit").await.shows("kept for 30 days");
    app.finish().await;
}

/// The texts like `account.created` in each statement that records an event, or chooses its action.
fn actions_in(path: &Path) -> Vec<String> {
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| actions_in(&entry.unwrap().path())).collect();
    }
    let source = std::fs::read_to_string(path).unwrap();
    let signs = ["Event::", ".event(", ".report(", "let action =", " action) =", "let event ="];
    let is_word = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_lowercase() || c == '-');
    let statements = source.split(';').filter(|statement| signs.iter().any(|sign| statement.contains(sign)));
    let texts = statements.flat_map(|statement| statement.split('"'));
    texts
        .filter(|text| text.split_once('.').is_some_and(|(a, b)| is_word(a) && is_word(b)))
        .map(str::to_owned)
        .collect()
}

#[test]
fn every_action_has_wording_in_each_language() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut actions = BTreeSet::from_iter(actions_in(&root.join("domain/src")));
    assert!(actions.len() > 35, "{actions:?}");
    // These are put together from the state's name.
    actions.extend(
        ["submitted", "rejected", "suspended", "cancelled", "expired"]
            .map(|state| format!("subscription.{state}")),
    );
    for language in root.join("locales").read_dir().unwrap() {
        let wording = std::fs::read_to_string(language.unwrap().path().join("console.ftl")).unwrap();
        for action in &actions {
            assert!(
                wording.contains(&format!("\nevent-{} = ", action.replace('.', "-"))),
                "no wording for {action}"
            );
        }
    }
}
