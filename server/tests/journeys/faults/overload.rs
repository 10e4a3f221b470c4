//! More sign-ins than the site can check.

use tokio::task::JoinSet;

use crate::harness::*;
use crate::operator::machine::{Server, in_shell, lock};

/// On one core, the site lets this many passwords wait.
const ROOM: usize = 256;
const ON_ONE_CORE: &str = r#"exec taskset -c "$(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')" "$@""#;

#[tokio::test]
async fn a_flood_of_sign_ins_is_turned_away_at_once_while_the_cheap_pages_answer() {
    let app = App::stopped().await;
    let mut server = Server::launch(&app, in_shell(ON_ONE_CORE, &app.command(&["serve"])));
    let browser = app.browser().through(server.address().await);
    let form = browser.open("/sign-in").await.form().fill(&[("email", ADA), ("password", PASSWORD)]);
    // No check can end while this is held, so an answer that comes has waited for none.
    let held = lock(&app, "throttles").await;
    let mut flood = JoinSet::new();
    let mut sent = 0;
    let refused = loop {
        assert!(sent < 4 * ROOM, "nobody was turned away");
        flood.spawn(form.clone().send());
        sent += 1;
        // Keeps to the site's pace, so that the room fills up before anything else does.
        if sent % 4 == 0 {
            browser.open("/readyz").await;
        }
        let mut answers = std::iter::from_fn(|| flood.try_join_next()).map(Result::unwrap);
        if let Some(page) = answers.find(|page| page.has_status(503).text().contains("We are very busy")) {
            break page;
        }
    };
    assert!(sent > ROOM);
    assert_eq!(refused.header("retry-after"), "5");
    browser.open("/healthz").await.has_status(200);
    browser.open(&app.link("SignIn", &[("returnUrl", "/")])).await.has_status(200).shows("Sign in");

    held.rollback().await.unwrap();
    flood.join_all().await;
    form.fill(&[("email", BOB)])
        .by(&browser.with_header("x-forwarded-for", "192.0.2.1"))
        .send()
        .await
        .alerts("not right");
    drop(server);
    app.finish().await;
}
