//! `vestibule users import`, with files as spreadsheets save them.

use std::fmt::Write;
use std::process::Stdio;

use crate::harness::*;

const IMPORT: [&str; 3] = ["users", "import", "users.csv"];
const HASH: &str = "$2b$04$5wIyruljBl3Wub0tXYhS1eurcaNzgcq/2N1wMR/T.VQ1snPhEvBIq";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[tokio::test]
async fn each_way_that_a_spreadsheet_saves_reads_the_same() {
    let app = App::stopped().await;
    let plain = "email,first name,last name\nzoe@example.com,Zoë,\"O’Neil, Jr\"\n";
    let tabs = "\u{feff}Email\tFirstName\tLastName\r\nzoe@example.com\tZoë\tO’Neil, Jr\r\n";
    let files: [Vec<u8>; 9] = [
        plain.into(),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        plain.trim_end().replace('\n', "\r").into(),
        utf16(tabs, u16::to_le_bytes),
        utf16(tabs, u16::to_be_bytes),
        b"E-Mail;First Name;Last Name\r\nzoe@example.com;Zo\xeb;O\x92Neil, Jr\r\n".into(),
        "sep=;\n LAST_NAME ;Notes; e-mail  Address ;first-name\nO’Neil, Jr;\"two\nlines\"; zoe@example.com ;Zoë\n".into(),
        format!("Portal users, March,,\n,,\n\n{}\n,,\n \n", plain.replacen('\n', "\n,,\n", 1)).into(),
        "\"Email\",\"First Name\",\"Last Name\",\"Password Hash\",\"APIM User ID\"\n\"zoe@example.com\",\"Zoë\",\"O’Neil, Jr\",\"\",\"\"".into(),
    ];
    for file in files {
        app.write("users.csv", &file);
        app.run(&IMPORT).await.success();
        let expected = json!({ "email": "zoe@example.com", "first_name": "Zoë", "last_name": "O’Neil, Jr" });
        let found = app.rows("SELECT email, first_name, last_name FROM accounts").await;
        assert_eq!(found, [expected], "{}", String::from_utf8_lossy(&file));
        app.sql("DELETE FROM accounts").await;
    }
    app.finish().await;
}

#[tokio::test]
async fn each_bad_row_is_named_with_its_cause_and_the_good_ones_are_imported() {
    let app = App::stopped().await;
    let rows = [
        ("ada@example.com,Ada,Lovelace,,ada", ""),
        ("not an address,A,B,,", "not an e-mail address"),
        ("c@example.com,,B,,", "first name is missing"),
        ("ADA@example.com,A,B,,", "on line 3 already"),
        ("d@example.com,A,B,,ADA", "on line 3 already"),
        ("e@example.com,A,B,my plain password,", "password hash"),
        ("f@example.com,A,B,,1", "administrator"),
        ("g@example.com,A,B,,a/b", "not an APIM user id"),
        ("h@example.com,A,B,,x,surplus", "more cells"),
        ("i@example.com,A\0,B,,", "control character"),
        ("bob@example.com,Bob,Babbage", ""),
    ];
    let body = rows.map(|(row, _)| row).join("\r\n");
    app.write(
        "users.csv",
        format!("Our users\r\nemail,first name,last name,password hash,apim user id\r\n{body}"),
    );
    let report = app.run(&IMPORT).await.failure();
    for (line, (_, cause)) in (3..).zip(rows) {
        let found = report.lines().find(|text| text.starts_with(&format!("line {line}:")));
        assert!(
            found.map_or(cause.is_empty(), |text| !cause.is_empty() && text.contains(cause)),
            "{line}: {report}"
        );
    }
    assert!(!report.contains("my plain password"));
    assert_eq!(app.count("accounts").await, 2);
    app.finish().await;
}

#[tokio::test]
async fn a_file_that_is_no_list_of_users_is_refused_with_its_cause() {
    let app = App::stopped().await;
    for (content, cause) in [
        ("", "no header row"),
        ("ada@example.com,Ada,Lovelace\n", "no header row"),
        ("email,first name\nada@example.com,Ada\n", "no column for the last name"),
        ("PK\x03\x04", "workbook"),
    ] {
        app.write("users.csv", content);
        let report = app.run(&IMPORT).await.failure();
        assert!(report.contains(cause) && report.contains("users.csv"), "{report}");
    }
    app.finish().await;
}

#[tokio::test]
async fn a_dry_run_and_a_second_run_change_nothing() {
    let app = App::start().await;
    app.sign_up(ADA).await;
    app.drain().await;
    app.write(
        "users.csv",
        format!("email,first name,last name,hash\nAda@example.com,E,V,{HASH}\n{BOB},Bob,B,{HASH}\n"),
    );
    let before = app.dump().await;
    let report = app.run(&["users", "import", "users.csv", "--dry-run"]).await.success();
    assert!(report.contains("would import 1; already here 1"), "{report}");
    assert_eq!(app.dump().await, before);

    app.run(&IMPORT).await.success();
    app.browser().sign_in(ADA, "hunter2").await.alerts("not right");
    app.browser().sign_in(BOB, "hunter2").await.is_portal_for(Some(BOB));
    app.drain().await;
    let before = app.dump().await;
    assert!(app.run(&IMPORT).await.success().contains("Imported 0; already here 2"));
    assert_eq!(app.dump().await, before);
    assert!(app.mails_to(BOB).await.is_empty());
    app.finish().await;
}

/// Imports this many rows. Gives what was reported on the way, and the most memory that it took, in KiB.
async fn import_many(app: &App, rows: usize) -> (String, u64) {
    let mut file = "email,first name,last name,password hash,apim user id\n".to_owned();
    (0..rows).for_each(|n| writeln!(file, "user{n}@example.com,First{n},Last{n},{HASH},id-{n}").unwrap());
    app.write("users.csv", file);
    let mut child = app.command(&IMPORT).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let (status, mut peak) = (format!("/proc/{}/status", child.id().unwrap()), 0);
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(&status).unwrap_or_default();
        let now = status
            .lines()
            .find_map(|line| line.strip_prefix("RssAnon:")?.trim_end_matches("kB").trim().parse().ok());
        peak = peak.max(now.unwrap_or(0));
        tokio::time::sleep(std::time::Duration::from_millis(10)).await;
    }
    let output = child.wait_with_output().await.unwrap();
    assert!(output.status.success() && peak > 0, "{output:?}");
    (String::from_utf8(output.stderr).unwrap(), peak)
}

#[tokio::test]
async fn a_hundred_thousand_rows_go_in_with_progress_and_in_flat_memory() {
    let app = App::stopped().await;
    let (_, few) = import_many(&app, 5000).await;
    let (progress, many) = import_many(&app, 100_000).await;
    assert_eq!(app.count("accounts").await, 100_000);
    assert!(progress.contains("rows read"), "{progress}");
    // The file alone has 11 MiB.
    assert!(many < few + 6 * 1024, "{few} KiB grew to {many} KiB");
    assert!(app.calls().await.is_empty());
    app.finish().await;
}
