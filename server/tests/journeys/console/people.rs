//! Finding people and acting on their accounts, in the console and from the command line.

use std::collections::BTreeSet;

use super::{OWNER, all_rows, give_second_factor, owner, site};
use crate::harness::*;

async fn add_people(app: &App, from: u32, to: u32) {
    app.sql(&format!(
        "INSERT INTO accounts (id, email, email_key, first_name, last_name, language, apim_user_id)
         SELECT gen_random_uuid(), email, email, 'Given' || n, 'Family' || n % 100, 'en', 'id-' || n
         FROM generate_series({from}, {to}) n, concat('user', n, '@firm', n % 2, '.example') email"
    ))
    .await;
}

#[tokio::test]
async fn a_search_pages_through_everybody_it_finds_among_few_accounts_and_many() {
    let app = site().await;
    let olive = owner(&app).await;
    let found = async |query: &str| {
        let rows = all_rows(olive.open(&format!("/console/people?{query}")).await).await;
        assert_eq!(BTreeSet::from_iter(&rows).len(), rows.len(), "somebody is listed twice for {query}");
        rows.len()
    };
    add_people(&app, 1, 120).await;
    for (query, count) in [("", 121), ("q=FIRM1", 60), ("q=velace", 1), ("q=%25", 0), ("q=%00'&after=x", 0)] {
        assert_eq!(found(query).await, count, "{query}");
    }
    add_people(&app, 121, 10_100).await;
    for (query, count) in [
        ("q=USER77", 111),
        ("q=family42", 101),
        ("q=Given4242+Fam", 1),
        ("q=@example.com", 1),
        ("q=ID-9000", 1),
        ("q=velace", 0),
        ("q=velace&anywhere=1", 1),
    ] {
        assert_eq!(found(query).await, count, "{query}");
    }
    assert!(app.run(&["users", "search", "given4242"]).await.success().starts_with("user4242@firm0.example"));
    app.finish().await;
}

/// Takes each measure by its command's name, and checks what follows.
async fn measures_take_effect(app: &App, take: impl AsyncFn(&str)) {
    let ada = app.sign_up(ADA).await;
    let (_, key) = ada.subscribe("unlimited").await;
    take("block").await;
    assert_eq!(app.user_in_azure(ADA).await["state"], "blocked");
    assert!(!ada.is_signed_in().await && !app.key_works(&key).await);
    app.browser().sign_in(ADA, PASSWORD).await.has_status(403);

    take("unblock").await;
    let laptop = app.second_device(ADA).await;
    assert!(app.key_works(&key).await);
    take("end-sessions").await;
    assert!(!laptop.is_signed_in().await);

    give_second_factor(app, ADA).await;
    take("reset-second-factor").await;
    app.mail(ADA, "Two-step sign-in was reset").await;
    let phone = app.second_device(ADA).await;

    take("delete").await;
    app.drain().await;
    assert!(app.user_in_azure(ADA).await.is_null());
    assert!(!phone.is_signed_in().await && !app.key_works(&key).await);
    let actions =
        app.rows("SELECT action FROM audit_events WHERE actor IN ('owner', 'operator') ORDER BY id").await;
    assert_eq!(
        Vec::from_iter(actions.iter().map(|row| row["action"].as_str().unwrap())),
        ["account.blocked", "account.unblocked", "session.revoked", "second-factor.reset", "account.deleted"]
    );
}

#[tokio::test]
async fn an_owner_blocks_unblocks_signs_out_resets_and_deletes_anybody_but_themselves() {
    let app = site().await;
    let olive = owner(&app).await;
    let person = async |email: &str| {
        olive.open(&format!("/console/people?q={email}")).await.click("Ada Lovelace").await
    };
    measures_take_effect(&app, async |measure| {
        let page = person(ADA).await;
        page.shows("Unlimited").shows("Order placed");
        let target = page.attributes(&format!("a[href$='measure={measure}']"), "href").remove(0);
        olive.open(&target).await.submit(&[]).await.has_status(200);
    })
    .await;
    let id = person(OWNER).await.lacks("measure=").parameter("id");
    let own = olive.open(&format!("/console/person/measure?id={id}&measure=block")).await;
    own.submit(&[]).await.alerts("your own account");
    app.finish().await;
}

#[tokio::test]
async fn the_command_line_does_the_same_when_no_owner_can_sign_in() {
    let app = App::start().await;
    measures_take_effect(&app, async |measure| {
        let mut arguments = vec!["users", measure, ADA];
        if measure == "delete" {
            let shown = app.run(&["users", "show", ADA]).await.success();
            assert!(shown.contains("active\tUnlimited") && shown.contains("account.blocked"), "{shown}");
            assert!(app.run(&arguments).await.failure().contains("nothing was deleted"));
            arguments.push("--yes");
        }
        app.run(&arguments).await.success();
    })
    .await;
    assert!(app.run(&["users", "block", ADA]).await.failure().contains("no account has the address"));
    let bob = app.sign_up(BOB).await;
    app.run(&["users", "end-sessions", "--all"]).await.success();
    assert!(!bob.is_signed_in().await);
    app.finish().await;
}
