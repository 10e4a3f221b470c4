//! Imported password hashes, each made by another implementation, and an imported person's first sign-in.

use super::{EARLY, early_adopters_key, reset_password};
use crate::harness::*;

const APPLES: &str = "grüne Äpfel 9";
/// By Python's bcrypt 5.1.0, of "hunter2".
const HUNTER: &str = "$2b$04$5wIyruljBl3Wub0tXYhS1eurcaNzgcq/2N1wMR/T.VQ1snPhEvBIq";

/// Each row has an address, a hash and an APIM user id.
fn write_file(app: &App, rows: &[[&str; 3]]) {
    let rows: Vec<String> =
        rows.iter().map(|[email, hash, id]| format!("{email};Old;Hand;{hash};{id}")).collect();
    app.write(
        "users.csv",
        format!("email;first name;last name;password hash;APIM user id\n{}", rows.join("\n")),
    );
}

async fn import(app: &App, rows: &[[&str; 3]]) {
    write_file(app, rows);
    app.run(&["users", "import", "users.csv"]).await.success();
}

async fn each_signs_in_and_is_upgraded(password: &str, hashes: &[&str]) {
    let app = App::start().await;
    for (number, hash) in hashes.iter().enumerate() {
        let email = format!("user{number}@example.com");
        import(&app, &[[&email, hash, ""]]).await;
        app.browser().sign_in(&email, &password.to_uppercase()).await.alerts("not right");
        app.browser().sign_in(&email, password).await.is_portal_for(Some(&email));
        assert_eq!(
            app.count("accounts WHERE password_hash NOT LIKE '$argon2id$v=19$m=19456,t=2,p=1$%'").await,
            0
        );
    }
    app.browser().sign_in("user0@example.com", password).await.is_portal_for(Some("user0@example.com"));
    app.finish().await;
}

/// By argon2-cffi 25.1.0.
#[tokio::test]
async fn argon2_hashes_sign_in() {
    let hashes = [
        "$argon2id$v=19$m=4096,t=3,p=2$QbqXbp6ldHADvV9CZYgo6w$PMtUwIlg9qc6wk1wRahS8O/gprEZscT+YW8ZgEL/LFg",
        "$argon2i$v=19$m=4096,t=3,p=2$5dKKrxOKwl3E7KPVb8QbJA$SblLruyNR/vbSoJxdBqTTeAZRsUOwmsugi1Ay6btuik",
        "$argon2d$v=19$m=4096,t=3,p=2$G6e+4dnhewM+I+lpsidJJQ$EMvF/DzC0YAZR0fUrq2jCW1xh9Zkb+2DWlFJxMp3Cms",
    ];
    each_signs_in_and_is_upgraded(APPLES, &hashes).await;
}

/// By Python's bcrypt 5.1.0. The third is the second under PHP's name for the same algorithm.
#[tokio::test]
async fn bcrypt_hashes_sign_in() {
    let hashes = [
        "$2a$06$Jdq2UQcvByh3OGwF3KJEEODVaPKty/5ap7FRQlHpgYVqEBVBsPMQS",
        "$2b$06$Pp2ajLzuniFNlx/9NfnWkuqwtbcezXQ.esWdc4vCL0O0S1Ywb4yVi",
        "$2y$06$Pp2ajLzuniFNlx/9NfnWkuqwtbcezXQ.esWdc4vCL0O0S1Ywb4yVi",
    ];
    each_signs_in_and_is_upgraded(APPLES, &hashes).await;
}

/// By Python's bcrypt 5.1.0, which hashes a password as it is typed, and only its first 72 bytes.
#[tokio::test]
async fn an_old_password_may_be_decomposed_or_longer_than_bcrypt_reads() {
    let decomposed = "$2b$04$pY6p4SlNYD37bzIGLPPG4uhHtQniDYkoUw5VGBf2OryyHcVXcjJhu";
    let cut = "$2b$04$0PO2n3p6pdjiHn4d1Jh4h.M98ieCu1PnsHzLchkFMclpxfqELQOva";
    let app = App::start().await;
    import(&app, &[[ADA, decomposed, ""], [BOB, cut, ""]]).await;
    for _before_and_after_the_upgrade in 0..2 {
        app.browser().sign_in(ADA, "cafe\u{301} noir").await.is_portal_for(Some(ADA));
        app.browser().sign_in(BOB, &"0123456789".repeat(8)).await.is_portal_for(Some(BOB));
    }
    app.finish().await;
}

/// By Django 5.2's own hashers; PBKDF2 with fewer rounds than its default, which an unoptimised build is slow at.
#[tokio::test]
async fn django_hashes_sign_in() {
    let hashes = [
        "pbkdf2_sha256$20000$Qm3vXk8TzR1aLw5yNc7dHe$I8veDnz/NcF9y1tR/QcuSqHWOowa+xwD2vfS+oSJsHY=",
        "pbkdf2_sha1$10000$Qm3vXk8TzR1aLw5yNc7dHe$kuYLUY64HohJh7TM8/6qoZHOCfo=",
        "argon2$argon2id$v=19$m=102400,t=2,p=8$UW0zdlhrOFR6UjFhTHc1eU5jN2RIZQ$Z1MApDvaIRy+EirDmsXfF6EoBS6q/PojZlNXLMYnjYY",
    ];
    each_signs_in_and_is_upgraded(APPLES, &hashes).await;
}

/// Microsoft's test vectors, from `PasswordHasherTest.cs` in dotnet/aspnetcore (MIT): v2, and then v3 with
/// SHA-1, SHA-256 and SHA-512.
#[tokio::test]
async fn aspnet_identity_hashes_sign_in() {
    let hashes = [
        "ANXrDknc7fGPpigibZXXZFMX4aoqz44JveK6jQuwY3eH/UyPhvr5xTPeGYEckLxz9A==",
        "AQAAAAAAAAD6AAAAEAhftMyfTJylOlZT+eEotFXd1elee8ih5WsjXaR3PA9M",
        "AQAAAAEAACcQAAAAEAABAgMEBQYHCAkKCwwNDg+yWU7rLgUwPZb1Itsmra7cbxw2EFpwpVFIEtP+JIuUEw==",
        "AQAAAAIAAAD6AAAAIJbVi5wbMR+htSfFp8fTw8N8GOS/Sje+S/4YZcgBfU7EQuqv4OkVYmc4VJl9AGZzmRTxSkP7LtVi9IWyUxX8IAAfZ8v+ZfhjCcudtC1YERSqE1OEdXLW9VukPuJWBBjLuw==",
    ];
    each_signs_in_and_is_upgraded("my password", &hashes).await;
}

#[tokio::test]
async fn absurd_costs_and_damaged_hashes_are_refused() {
    let app = App::stopped().await;
    let argon2 =
        "$argon2id$v=19$m=4096,t=3,p=2$QbqXbp6ldHADvV9CZYgo6w$PMtUwIlg9qc6wk1wRahS8O/gprEZscT+YW8ZgEL/LFg";
    for (hash, cause) in [
        (&*HUNTER.replace("$04$", "$31$"), "bcrypt cost"),
        (&argon2.replace("4096", "4194304"), "memory cost"),
        (&argon2.replace("t=3", "t=100000"), "time cost"),
        ("pbkdf2_sha256$99999999999$salt$I8veDnz/NcF9y1tR/QcuSqHWOowa+xwD2vfS+oSJsHY=", "iteration count"),
        (
            "AQAAAAF/////AAAAEAABAgMEBQYHCAkKCwwNDg+yWU7rLgUwPZb1Itsmra7cbxw2EFpwpVFIEtP+JIuUEw==",
            "iteration count",
        ),
        // With no key at all, a careless comparison matches every password.
        ("AQAAAAEAACcQAAAAEAABAgMEBQYHCAkKCwwNDg8=", "cut short"),
        ("pbkdf2_sha256$1000$salt$", "cut short"),
        (&HUNTER[..50], "cut short"),
        ("5f4dcc3b5aa765d61d8327deb882cf99", "is not argon2"),
    ] {
        write_file(&app, &[[ADA, hash, ""]]);
        let report = app.run(&["users", "import", "users.csv"]).await.failure();
        assert!(
            report.contains("line 2:") && report.contains(cause) && !report.contains(hash),
            "{hash}: {report}"
        );
    }
    assert_eq!(app.count("accounts").await, 0);
    app.finish().await;
}

#[tokio::test]
async fn the_first_sign_in_links_the_apim_user_by_id_or_address_or_creates_one() {
    let app = App::start().await;
    let user = json!({ "email": "former@example.com", "firstName": "Old", "lastName": "Hand" });
    app.arm("PUT", "users/ada-1", user).await;
    import(
        &app,
        &[[EARLY, HUNTER, ""], [ADA, HUNTER, "ada-1"], [BOB, HUNTER, ""], ["admin@example.com", HUNTER, ""]],
    )
    .await;
    assert!(app.user_in_azure(BOB).await.is_null());

    let portal = app.browser().sign_in(EARLY, "hunter2").await;
    let keys = portal
        .is_portal_for(Some(EARLY))
        .browser
        .open("/account/subscription?id=early-adopter-starter")
        .await;
    assert_eq!(keys.primary_key(), early_adopters_key(&app).await);
    let portal = app.browser().sign_in(ADA, "hunter2").await;
    assert!(portal.trail.iter().any(|url| url.as_str().contains("token=ada-1%26")), "{portal}");
    let form = async || {
        app.browser().open_portal("/signin").await.form().fill(&[("email", BOB), ("password", "hunter2")])
    };
    assert_eq!(super::count_at_portal(&race([form().await, form().await]).await), 2);
    app.browser().sign_in("admin@example.com", "hunter2").await.alerts("Administrators");
    assert_eq!(app.list_in_azure("users").await.len(), 4);
    app.finish().await;
}

#[tokio::test]
async fn somebody_who_was_imported_without_a_hash_chooses_a_password_by_code() {
    let app = App::start().await;
    import(&app, &[[ADA, "", ""]]).await;
    app.browser().sign_in(ADA, "").await.alerts("not right");
    reset_password(&app, ADA).await.is_portal_for(Some(ADA));
    app.finish().await;
}
