//! More requests than the site can serve.

use nix::sys::resource::{Resource, getrlimit, setrlimit};
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;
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

#[tokio::test]
async fn forms_that_never_end_leave_room_for_pages_under_the_usual_limit_on_open_files() {
    let (_, most) = getrlimit(Resource::RLIMIT_NOFILE).unwrap();
    setrlimit(Resource::RLIMIT_NOFILE, most, most).unwrap();
    let app = App::stopped().await;
    let mut server = Server::launch(&app, in_shell("ulimit -Sn 1024; exec \"$@\"", &app.command(&["serve"])));
    let address = server.address().await;
    let browser = app.browser().through(address);
    let form = browser.open("/sign-in").await.form();
    let answered = async |status| (form.clone().send().await.status == status).then_some(());

    let mut stalled = Vec::new();
    // A few more than there is room for, since the form that is tried takes a place for a moment.
    for _ in 0..1024 + 8 {
        let mut stream = TcpStream::connect(address).await.unwrap();
        stream.write_all(b"POST /sign-in HTTP/1.1\r\nHost: site\r\nContent-Length: 9\r\n\r\n").await.unwrap();
        stalled.push(stream);
    }
    eventually("the room for forms to fill", async || answered(503).await).await;
    assert_eq!(form.clone().send().await.alerts("very busy").header("retry-after"), "5");
    browser.open("/sign-in").await.has_status(200);

    drop(stalled);
    eventually("forms to be taken again", async || answered(200).await).await;
    drop(server);
    app.finish().await;
}
