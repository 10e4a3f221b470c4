//! `vestibule flows check`, `import` and `export`.

use super::{INVOICED, with_flow};
use crate::harness::*;

const MISTAKEN: &str = r#"version = 1
product = "pro"
approval = "boss"
sillent = true
[[plans]]
id = "monthly"
name = "Monthly"
price = "49.005"
currency = "EUR"
interval = "week"
payment = ["card"]
[[steps]]
kind = "questions"
[[steps.fields]]
id = "size"
kind = "slider"
label = "Size"
[[steps.fields]]
id = "code"
kind = "text"
label = "Code"
pattern = "("
required = "perhaps"
when = { field = "later", is = "x" }
[[steps]]
kind = "external"
url = "http://billing.example.com"
"#;

fn saved_on_windows(text: &str) -> [Vec<u8>; 4] {
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    [text[3..].into(), text.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[tokio::test]
async fn every_mistake_is_reported_in_one_run_and_nothing_is_imported() {
    let app = App::stopped().await;
    app.import_flow(INVOICED).await;
    app.write("bad.toml", MISTAKEN);
    for command in ["check", "import"] {
        let report = app.run(&["flows", command, "bad.toml"]).await.failure();
        for (line, key, expected) in [
            (3, "approval", "owner"),
            (4, "sillent", "silent"),
            (8, "price", "2 decimals"),
            (10, "interval", "month"),
            (11, "payment", "Stripe"),
            (16, "kind", "multi-choice"),
            (22, "pattern", "regular expression"),
            (23, "required", "true"),
            (24, "when", "earlier field"),
            (27, "url", "https"),
        ] {
            let found =
                report.lines().find(|text| text.contains(&format!("line {line}:"))).unwrap_or_default();
            assert!(found.contains(key) && found.contains(expected), "line {line} in {report}");
        }
        assert!(report.contains("10 mistakes"), "{report}");
    }
    assert_eq!(app.run(&["flows", "export", "pro"]).await.success(), INVOICED);
    app.finish().await;
}

#[tokio::test]
async fn a_file_that_is_no_flow_is_refused_with_its_cause() {
    let app = App::stopped().await;
    let silent = INVOICED.replace("silent = false", "silent = true");
    let yen = INVOICED.replace("EUR", "JPY").replace("49.00", "49.50");
    for (content, cause) in [
        (&b""[..], "product"),
        (b"version = 2\nproduct = 'pro'", "line 1: version"),
        (b"version = 1\nproduct = \"pro\n", "line 2"),
        (b"version = 1\nproduct = 'J\xe4hrlich'", "line 2"),
        (silent.as_bytes(), "line 4: silent"),
        (yen.as_bytes(), "JPY has no decimals"),
    ] {
        app.write("bad.toml", content);
        let report = app.run(&["flows", "check", "bad.toml"]).await.failure();
        assert!(report.contains(cause), "{cause} in {report}");
    }
    assert!(app.run(&["flows", "check", "absent.toml"]).await.failure().contains("absent.toml"));
    assert!(app.run(&["flows", "export", "pro"]).await.failure().contains("has no flow"));
    app.finish().await;
}

#[tokio::test]
async fn a_flow_round_trips_and_only_a_change_makes_a_version() {
    let app = App::stopped().await;
    app.write("flow.toml", INVOICED);
    assert!(app.run(&["flows", "check", "flow.toml"]).await.success().contains("valid"));
    assert!(app.run(&["flows", "import", "flow.toml"]).await.success().contains("version 1"));
    app.write("flow.toml", app.run(&["flows", "export", "pro"]).await.success());
    assert!(app.run(&["flows", "import", "flow.toml"]).await.success().contains("unchanged"));

    let dearer = INVOICED.replace("49.00", "59.00");
    app.write("flow.toml", &dearer);
    assert!(app.run(&["flows", "import", "flow.toml"]).await.success().contains("version 2"));
    assert_eq!(app.run(&["flows", "export", "PRO"]).await.success(), dearer);
    assert_eq!(app.count("flow_versions").await, 2);
    app.finish().await;
}

#[tokio::test]
async fn files_saved_on_windows_read_the_same() {
    let app = App::stopped().await;
    app.write("bad.toml", MISTAKEN);
    let report = app.run(&["flows", "check", "bad.toml"]).await.failure();
    for (good, bad) in saved_on_windows(INVOICED).into_iter().zip(saved_on_windows(MISTAKEN)) {
        app.write("flow.toml", good);
        app.run(&["flows", "import", "flow.toml"]).await.success();
        app.write("bad.toml", bad);
        assert_eq!(app.run(&["flows", "check", "bad.toml"]).await.failure(), report);
    }
    assert_eq!(app.rows("SELECT source FROM flow_versions").await, [json!({ "source": INVOICED })]);
    app.finish().await;
}

#[tokio::test]
async fn the_star_flow_serves_each_product_without_its_own_and_needs_no_restart() {
    let (app, ada) = with_flow(INVOICED).await;
    ada.begin_order("unlimited").await.shows("Subscription name");
    app.import_flow("version = 1\nproduct = '*'\n[[steps]]\nkind = 'billing'").await;
    ada.begin_order("unlimited").await.shows("Billing details");
    assert_eq!(ada.begin_order("pro").await.text_of("h2"), "Choose a plan");
    app.finish().await;
}
