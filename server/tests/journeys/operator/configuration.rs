//! Reading the configuration: its mistakes, its encodings, and secrets from files and variables.

use std::collections::BTreeMap;

use axum::extract::Query;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::machine::{file, in_shell, outcome, read, says};
use crate::harness::*;

/// Reads the whole configuration, calls nobody, and prints `signing_secret`.
pub const READ: &[&str] = &["flows", "secret"];

#[tokio::test]
async fn every_mistake_is_named_in_one_run_and_no_value_is_repeated() {
    let mut app = App::stopped().await;
    app.write(
        "vestibule.toml",
        "listen = 3000\npublic_ulr = 'hunter2'\ndatabase_url = 'mysql://ada:hunter2@localhost'\n\
         secret_key = 'hunter2'\n[apim]\nresource_id = 'contoso'\nportal_url = 'http://localhost/signin'\n\
         validation_keys = ['hunter2!']\ncredential = 'managed'\n[mial]\n[stripe]\nsecret_key = 'pk_hunter2'",
    );
    app.variables.insert("VESTIBULE_LOG__LEVLE".into(), "hunter2".into());
    let error = app.run(READ).await.failure();
    says(
        &error,
        &[
            "has 15 mistakes",
            "line 1: listen: expected an address and a port",
            "line 2: public_ulr: unknown key; did you mean \"public_url\"?",
            "line 3: database_url: expected a URL",
            "line 4: secret_key: expected base64 of 32",
            "line 6: apim.resource_id: expected",
            "line 7: apim.portal_url: expected nothing after the host",
            "line 8: apim.validation_keys[1]: expected",
            "line 9: apim.credential: expected one of \"managed-identity\"",
            "line 10: mial: unknown key; did you mean \"mail\"?",
            "line 12: stripe.secret_key: expected a secret key",
            "variable VESTIBULE_LOG__LEVLE: log.levle: unknown key; did you mean \"level\"?",
            "mail.from: missing",
        ],
    );
    assert!(!error.contains("hunter2"), "{error}");
    app.finish().await;
}

#[tokio::test]
async fn a_line_that_is_not_toml_is_named_without_its_secret() {
    let app = App::stopped().await;
    for (text, expected) in [
        ("secret_key = “Hunter2”", "line 1: secret_key: not valid TOML"),
        ("listen = ''\ndatabase_url: postgres://ada:Hunter2@localhost/db?sslmode=require", "line 2: "),
        ("validation_keys = [\n  Hunter2+Hunter2==,\n]", "line 2: "),
    ] {
        app.write("vestibule.toml", text);
        let error = app.run(READ).await.failure();
        assert!(error.contains(expected) && !error.contains("Hunter2"), "{error}");
    }
    app.finish().await;
}

#[tokio::test]
async fn a_file_that_was_saved_on_windows_reads_the_same() {
    let app = App::stopped().await;
    let text = read(&app, "vestibule.toml").replace('\n', "\r\n");
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        text.into_bytes(),
    ] {
        app.write("vestibule.toml", bytes);
        assert_eq!(app.run(READ).await.success().trim(), app.sandbox.signing_secret());
    }
    app.finish().await;
}

#[tokio::test]
async fn trailing_slashes_and_stray_spaces_are_forgiven() {
    let mut app = App::stopped().await;
    let sandbox = &app.sandbox;
    let pasted = [
        ("public_url", app.setting("public_url") + "/"),
        ("database_url", app.setting("database_url")),
        ("apim.resource_id", sandbox.resource_id() + "/"),
        ("apim.portal_url", sandbox.portal_url() + "/"),
        ("apim.management_url", sandbox.management_url() + "/"),
        ("apim.validation_keys", sandbox.validation_key()),
        ("mail.smtp_url", sandbox.smtp_url() + "/"),
    ];
    app.restart_with(&pasted.map(|(key, value)| format!("{key} = ' {value}\t '\n")).concat()).await;
    says(&app.run(&["doctor"]).await.success(), &["pass  Delegation URL", "pass  Portal host"]);
    app.sign_up(ADA).await;
    app.finish().await;
}

#[tokio::test]
async fn each_secret_can_stand_in_a_file() {
    let mut app = App::stopped().await;
    let (sandbox, spare) = (&app.sandbox, STANDARD.encode([1; 32]));
    for (name, secret) in [
        ("key", app.setting("secret_key")),
        ("spare", spare.clone()),
        ("database", app.setting("database_url")),
        ("validation", format!("{}\r\n{spare}", sandbox.validation_key())),
        ("smtp", sandbox.smtp_url()),
        ("stripe", sandbox.stripe_secret_key()),
        ("hook", sandbox.stripe_webhook_secret()),
    ] {
        app.write(name, format!("\u{feff}{secret}\r\n"));
    }
    let config = format!(
        "public_url = '{}'\nsecret_key_file = 'key'\nprevious_secret_keys_file = 'spare'
         signing_secret_file = 'spare'\ndatabase_url_file = 'database'
         validation = {{ url = 'http://127.0.0.1:1', secret_file = 'spare' }}
         webhooks = [{{ url = 'http://127.0.0.1:1', secret_file = 'spare' }}]
         mail = {{ smtp_url_file = 'smtp', from = 'api@example.com' }}
         stripe = {{ api_url = '{}', secret_key_file = 'stripe', webhook_secrets_file = 'hook' }}
         [apim]\nresource_id = '{}'\nportal_url = '{}'\nmanagement_url = '{}'
         credential = 'managed-identity'\nvalidation_keys_file = 'validation'",
        app.setting("public_url"),
        sandbox.stripe_url(),
        sandbox.resource_id(),
        sandbox.portal_url(),
        sandbox.management_url(),
    );
    app.write("vestibule.toml", &config);
    let report = app.run(&["doctor"]).await.success();
    says(&report, &["pass  Postgres", "pass  Validation key", "pass  SMTP", "pass  Stripe"]);
    says(&app.run(READ).await.success(), &[&spare]);

    let provider =
        "id = 'a'\nname = 'A'\nissuer = 'http://127.0.0.1:1'\nclient_id = 'a'\nclient_secret_file = 'gone'";
    app.write("vestibule.toml", format!("secret_key = '{spare}'\n{config}\n[[providers]]\n{provider}"));
    says(
        &app.run(READ).await.failure(),
        &["not both", "providers[1].client_secret_file: gone: cannot be read"],
    );
    app.variables.insert("VESTIBULE_SECRET_KEY_FILE".into(), "key".into());
    app.variables.insert("VESTIBULE_PROVIDERS__1__CLIENT_SECRET".into(), "from a variable".into());
    app.run(READ).await.success();
    app.finish().await;
}

#[tokio::test]
async fn variables_override_the_file_or_stand_in_for_it() {
    let mut app = App::stopped().await;
    let mut variables = vec![("VESTIBULE_PORT".to_owned(), "tcp://127.0.0.1:80".to_owned())];
    for (key, value) in read(&app, "vestibule.toml").parse::<toml::Table>().unwrap() {
        let inner =
            value.as_table().into_iter().flatten().map(|(name, value)| (format!("{key}__{name}"), value));
        for (name, value) in inner.chain((!value.is_table()).then_some((key.clone(), &value))) {
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            variables.push((format!("VESTIBULE_{}", name.to_uppercase()), text));
        }
    }
    app.variables.extend(variables);
    app.restart_with("mail.smtp_url = 'smtp://127.0.0.1:1'\napim.validation_keys = []").await;
    app.sign_up(ADA).await;

    std::fs::remove_file(file(&app, "vestibule.toml")).unwrap();
    let (code, report) = outcome(&mut in_shell("exec \"$1\" doctor", &app.command(&[]))).await;
    assert!(code == Some(0) && report.contains("pass  Running site"), "{report}");
    app.finish().await;
}

#[tokio::test]
async fn the_token_is_asked_for_the_cloud_that_management_url_names() {
    let app = App::stopped().await;
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let endpoint = format!("http://{}/", listener.local_addr().unwrap());
    let (record, mut asked) = tokio::sync::mpsc::unbounded_channel();
    let refuse = async move |Query(query): Query<BTreeMap<String, String>>| {
        record.send(query).unwrap();
        axum::http::StatusCode::FORBIDDEN
    };
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(refuse)).into_future());
    outcome(app.command(&["doctor"]).env("IDENTITY_ENDPOINT", endpoint).env("AZURE_CLIENT_ID", "site")).await;
    let query = asked.try_recv().unwrap();
    assert_eq!(query["resource"], app.sandbox.management_url());
    assert_eq!(query["client_id"], "site");
    app.finish().await;
}
