//! Mail goes in by SMTP and comes out decoded.

use serde_json::json;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use crate::client::Azure;

/// Says everything at once, and gives the code of each reply.
async fn converse(azure: &Azure, script: &str) -> String {
    let mut stream =
        TcpStream::connect(azure.sandbox.smtp_url().trim_start_matches("smtp://")).await.unwrap();
    stream.write_all(script.replace('\n', "\r\n").as_bytes()).await.unwrap();
    let mut replies = String::new();
    stream.read_to_string(&mut replies).await.unwrap();
    replies.lines().filter(|line| &line[3..4] == " ").map(|line| &line[..3]).collect::<Vec<_>>().join(" ")
}

pub async fn post(azure: &Azure, message: &str) -> String {
    let envelope = "EHLO test\nMAIL FROM:<site@example.com>\nRCPT TO:<Ada@Example.com>";
    converse(azure, &format!("{envelope}\nDATA\n{message}\n.\nQUIT\n")).await
}

#[tokio::test]
async fn a_multipart_message_is_decoded_and_its_html_is_kept_apart() {
    let azure = Azure::start().await;
    let message = "Subject: =?utf-8?q?Gr=C3=BC=C3=9Fe?=\nContent-Type: multipart/alternative; boundary=b\n\n\
                   --b\nContent-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: quoted-printable\n\n\
                   1234=\n5678 <i>\n..dot\n--b\nContent-Type: text/html\n\n<script>1</script>\n--b--";
    assert_eq!(post(&azure, message).await, "220 250 250 250 354 250 221");

    let mail = &azure.get("/_sandbox/api/mail?to=ada@example.COM").await.json()[0];
    assert_eq!(mail["subject"], "Grüße");
    assert_eq!(mail["text"].as_str().unwrap().trim_end(), "12345678 <i>\n.dot");
    assert_eq!(azure.get("/_sandbox/api/mail?to=bob@example.com").await.json(), json!([]));
    let inbox = azure.get("/_sandbox/inbox").await.body;
    assert!(inbox.contains("12345678 &lt;i&gt;") && !inbox.contains("<script>"));
    let html = azure.get(&format!("/_sandbox/inbox/{}", mail["id"].as_str().unwrap())).await;
    assert!(
        html.body.contains("<script>") && html.headers["content-security-policy"].starts_with("sandbox;")
    );
}

#[tokio::test]
async fn an_oversized_message_is_refused() {
    let azure = Azure::start().await;
    let message = format!("Subject: big\n\n{}", format!("{}\n", "x".repeat(900)).repeat(1200));
    assert_eq!(post(&azure, &message).await, "220 250 250 250 354 552 221");
    assert_eq!(azure.get("/_sandbox/api/mail").await.json(), json!([]));
}

#[tokio::test]
async fn commands_out_of_order_are_refused() {
    let azure = Azure::start().await;
    assert_eq!(converse(&azure, "RCPT TO:<a@b>\nDATA\nMAIL\nWHAT\nQUIT\n").await, "220 503 503 501 502 221");
}

#[tokio::test]
async fn a_server_that_is_switched_off_turns_clients_away() {
    let azure = Azure::start().await;
    azure.switch(json!({ "smtp_down": true })).await;
    assert_eq!(converse(&azure, "").await, "421");
}
