//! Past each stated limit comes a clear refusal, and the site goes on.

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::harness::*;
use crate::operator::machine::{in_shell, lock, outcome, says};

/// 512 MiB, and 20 seconds of processor time, which a busy machine does not use up sooner.
const CAPPED: &str = "ulimit -v 524288; ulimit -t 20; MALLOC_ARENA_MAX=1 TOKIO_WORKER_THREADS=2 exec \"$@\"";

async fn capped_refusal(app: &App, arguments: &[&str]) -> String {
    let (code, output) = outcome(&mut in_shell(CAPPED, &app.command(arguments))).await;
    assert!(code == Some(1) && output.len() < 500_000, "{code:?}: {output:.500}");
    output
}

/// Sends the start of a request, and waits until the site hangs up.
async fn stall(app: &App, start: &str) -> String {
    let mut stream =
        TcpStream::connect(app.setting("public_url").trim_start_matches("http://")).await.unwrap();
    stream.write_all(start.as_bytes()).await.unwrap();
    let mut reply = String::new();
    let end = tokio::time::timeout(std::time::Duration::from_secs(90), stream.read_to_string(&mut reply));
    end.await.expect("the connection is still open").unwrap();
    reply
}

#[tokio::test]
async fn a_query_body_or_field_past_its_limit_is_refused() {
    let app = App::start().await;
    let (browser, long) = (app.browser(), |length| "x".repeat(length));
    browser.open(&format!("/sign-in?{}", long(16 * 1024))).await.has_status(200);
    browser.open(&format!("/sign-in?{}", long(16 * 1024 + 1))).await.has_status(414).alerts("too much");
    browser.open(&app.link("SignIn", &[("returnUrl", &long(5000))])).await.has_status(200);
    let link = browser.open(&app.link("SignIn", &[("returnUrl", &long(6 * 1024))])).await;
    says(&app.cause_of(link.has_status(400)), &["longer than 6144 bytes"]);

    let head = format!("GET /sign-in HTTP/1.1\r\nHost: site\r\nCookie: {}", long(128 * 1024));
    assert!(stall(&app, &head[..128 * 1024]).await.starts_with("HTTP/1.1 431"));

    let form = browser.open("/sign-up").await.form();
    form.clone().fill(&[("first_name", &long(256 * 1024))]).send().await.has_status(413).alerts("too much");
    form.clone().alter(&vec![("a", ""); 5000]).send().await.has_status(413).alerts("too much");
    let email = long(250) + "@example.com";
    let page =
        form.fill(&[("first_name", &long(101)), ("email", &email), ("password", &long(257))]).send().await;
    page.faults("first_name", "100").faults("email", "address").faults("password", "256");
    assert_eq!(app.count("challenges").await, 0);
    app.finish().await;
}

#[tokio::test]
async fn a_request_that_stalls_is_ended() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    app.drain().await;
    let held = lock(&app, "sessions").await;
    let (page, body, head) = tokio::join!(
        ada.open("/account"),
        stall(&app, "POST /sign-in HTTP/1.1\r\nHost: site\r\nContent-Length: 100\r\n\r\nemail="),
        stall(&app, "GET /sign-in HTTP/1.1\r\nHost: "),
    );
    page.has_status(503).alerts("on our side");
    assert!(matches!(body.get(9..12), Some("408" | "503")) && head.is_empty(), "{body:.100} {head:.100}");
    held.rollback().await.unwrap();
    assert!(ada.is_signed_in().await);
    app.finish().await;
}

#[tokio::test]
async fn a_flow_that_is_huge_or_deep_is_refused_under_a_cap_on_memory_and_time() {
    let app = App::stopped().await;
    let many = |count: usize, pattern: &str| -> String {
        (0..count).map(|number| pattern.replace('#', &number.to_string())).collect()
    };
    let fields = many(15_000, "{id='f#',kind='text',label='x',pattern='a+'},");
    for (rest, expected) in [
        ("#".repeat(1024 * 1024), "larger than 1 MiB"),
        (format!("a = {}{}", "[".repeat(100_000), "]".repeat(100_000)), "nested too deeply"),
        (format!("a = {}1{}", "{a=".repeat(100_000), "}".repeat(100_000)), "nested too deeply"),
        (format!("{}a = 1", "a.".repeat(100_000)), "nested too deeply"),
        ("=\n".repeat(100_000), "line 3: not valid TOML"),
        (many(50_000, "k#=1\n"), "at most 1000 keys"),
        (many(31, "[[steps]]\nkind='external'\nurl='http://localhost/#'\n"), "at most 30 steps"),
        (format!("[[steps]]\nkind='questions'\nfields=[{fields}]"), "at most 200 fields"),
    ] {
        app.write("flow.toml", format!("version = 1\nproduct = 'pro'\n{rest}"));
        says(&capped_refusal(&app, &["flows", "check", "flow.toml"]).await, &[expected]);
    }
    says(&capped_refusal(&app, &["flows", "check", "/dev/zero"]).await, &["larger than 1 MiB"]);
    app.finish().await;
}

#[tokio::test]
async fn a_list_of_users_with_an_endless_line_is_refused_under_the_same_cap() {
    let app = App::stopped().await;
    app.write("people.csv", format!("email,first name,last name\n\"{}", "x".repeat(4 << 20)));
    says(&capped_refusal(&app, &["users", "import", "people.csv", "--dry-run"]).await, &["64 KiB"]);
    app.finish().await;
}
