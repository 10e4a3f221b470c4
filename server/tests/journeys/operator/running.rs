//! Starting, stopping, upgrading and restoring.

use super::doctor::{failing, finds};
use super::machine::{Server, file, lock, outcome, postgres_program, says};
use crate::harness::*;

#[tokio::test]
async fn sigterm_refuses_new_connections_and_lets_a_request_finish() {
    let app = App::stopped().await;
    let mut server = Server::launch(&app, app.command(&["serve"]));
    let address = server.address().await;
    let form = app.browser().through(address).staying().open("/sign-up").await;
    let held = lock(&app, "accounts").await;
    let request = tokio::spawn(form.sign_up(ADA, PASSWORD));
    let waiting = "pg_locks WHERE NOT granted AND relation = 'accounts'::regclass
                   AND pid IN (SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND query LIKE '%email_key%')";
    eventually("the request to wait", async || (app.count(waiting).await > 0).then_some(())).await;

    server.terminate();
    eventually("the port to close", async || tokio::net::TcpStream::connect(address).await.err()).await;
    assert!(server.process.try_wait().unwrap().is_none() && !request.is_finished());
    held.rollback().await.unwrap();
    request.await.unwrap().has_status(303);
    assert!(server.process.wait().await.unwrap().success());
    says(&server.log(), &["\"draining\"", "\"stopped\""]);
    assert_eq!(app.count("challenges").await, 1);
    app.finish().await;
}

#[tokio::test]
async fn replicas_start_and_migrate_at_the_same_moment() {
    let app = App::stopped().await;
    for mut server in [(); 4].map(|()| Server::launch(&app, app.command(&["serve"]))) {
        app.browser().through(server.address().await).open("/readyz").await.has_status(200);
        server.terminate();
        assert!(server.process.wait().await.unwrap().success());
    }
    let migrations =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../migrations")).unwrap().count();
    assert_eq!(app.count("_sqlx_migrations WHERE success").await, migrations as i64);
    app.finish().await;
}

#[tokio::test]
async fn an_older_executable_refuses_a_newer_schema() {
    let mut app = App::start().await;
    app.stop().await;
    app.sql("INSERT INTO _sqlx_migrations VALUES (9999, 'from the future', now(), true, '', 0)").await;
    says(&app.run(&["serve"]).await.failure(), &["schema version 9999, from a newer release", "restore"]);
    finds(&failing(&app).await, "fail  Postgres", "newer release", "upgrade");
    app.finish().await;
}

#[tokio::test]
async fn a_start_that_cannot_succeed_names_the_key_to_look_at() {
    let mut app = App::stopped().await;
    app.configure(&format!("listen = '{}'", app.setting("public_url").trim_start_matches("http://")));
    says(&app.run(&["serve"]).await.failure(), &["cannot listen on", "(listen)"]);
    app.configure("database_url = 'postgres://ada:hunter2@127.0.0.1:1/site'");
    let error = app.run(&["serve"]).await.failure();
    assert!(error.contains("(database_url)") && !error.contains("hunter2"), "{error}");
    app.finish().await;
}

#[tokio::test]
async fn the_sweep_removes_what_has_expired_and_nothing_else() {
    let mut app = App::start().await;
    let (ada, bob) = (app.sign_up(ADA).await, app.sign_up(BOB).await);
    let (_, key) = ada.subscribe("starter").await;
    ada.begin_order("unlimited").await;
    app.browser().open("/sign-up").await.sign_up("eve@example.com", PASSWORD).await;
    app.drain().await;
    app.stop().await;
    app.sql(
        "UPDATE sessions SET last_seen_at = now() - interval '13 hours'
             WHERE account_id = (SELECT id FROM accounts WHERE email LIKE 'ada%');
         UPDATE challenges SET expires_at = now() - interval '2 hours';
         UPDATE throttles SET forget_at = now(), wait_until = now();
         UPDATE orders SET updated_at = now() - interval '91 days';
         UPDATE audit_events SET at = now() - interval '401 days' WHERE id = 1",
    )
    .await;
    let events = app.count("audit_events").await;

    app.restart_with("").await;
    eventually("the sweep", async || (app.count("challenges").await == 0).then_some(())).await;
    for (table, left) in [("sessions", 1), ("throttles", 0), ("orders", 1), ("audit_events", events - 1)] {
        assert_eq!(app.count(table).await, left, "{table}");
    }
    assert!(bob.is_signed_in().await && app.key_works(&key).await);
    app.finish().await;
}

#[tokio::test]
async fn a_dump_restored_into_an_empty_database_serves_the_same_accounts() {
    let (mut app, empty) = (App::start().await, App::stopped().await);
    let ada = app.sign_up(ADA).await;
    ada.begin_order("unlimited").await.submit(&[("subscription_name", "Engine")]).await;
    app.drain().await;
    app.stop().await;
    let (dump, restored) = (file(&app, "backup"), empty.setting("database_url"));
    for (program, arguments) in [
        ("pg_dump", ["--dbname", &app.setting("database_url"), "--format=custom", "--file"]),
        ("pg_restore", ["--dbname", &restored, "--no-owner", "--exit-on-error"]),
    ] {
        assert_eq!(
            outcome(postgres_program(program).args(arguments).arg(&dump)).await,
            (Some(0), String::new())
        );
    }
    app.sql("DROP SCHEMA public CASCADE").await;

    app.db = empty.db.clone();
    app.restart_with(&format!("database_url = '{restored}'")).await;
    assert!(ada.is_signed_in().await);
    app.second_device(ADA).await.open("/account").await.shows("Engine");
    app.sign_up(BOB).await.subscribe("starter").await;
    assert_eq!(app.user_in_azure(ADA).await["id"], ada.id);
    app.finish().await;
    empty.finish().await;
}
