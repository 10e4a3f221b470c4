//! A plain SMTP server that puts every message in the inbox and relays nothing.

use std::{io, mem, sync::Arc, time::Duration};

use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
};

use crate::{mail::Message, world::World};

const MAX_MESSAGE: usize = 1 << 20;
const MAX_RECIPIENTS: usize = 100;
const INBOX_CAPACITY: usize = 1000;
const IDLE_LIMIT: Duration = Duration::from_secs(300);
const DOWN: &str = "421 The mail server is switched off";

pub async fn serve(mut listener: TcpListener, world: Arc<World>) {
    loop {
        let (stream, _) = tokio::select! {
            // axum's accept waits out passing errors, such as a lack of file descriptors.
            accepted = axum::serve::Listener::accept(&mut listener) => accepted,
            () = world.stopped() => return,
        };
        let world = world.clone();
        tokio::spawn(async move {
            tokio::select! {
                outcome = converse(Peer(BufReader::new(stream)), &world) => {
                    if let Err(error) = outcome {
                        tracing::debug!(%error, "an SMTP connection ended early");
                    }
                }
                () = world.stopped() => {}
            }
        });
    }
}

async fn converse(mut peer: Peer, world: &World) -> io::Result<()> {
    if world.switches.current().smtp_down {
        return peer.say(DOWN).await;
    }
    peer.say("220 sandbox ESMTP").await?;
    let mut has_sender = false;
    let mut recipients = Vec::new();
    loop {
        let line = String::from_utf8_lossy(&peer.line().await?).into_owned();
        // Clients keep connections open, so the switch has to reach those too.
        if world.switches.current().smtp_down {
            return peer.say(DOWN).await;
        }
        let verb = line.split_whitespace().next().unwrap_or_default().to_ascii_uppercase();
        if matches!(verb.as_str(), "EHLO" | "HELO" | "RSET" | "MAIL") {
            has_sender = false;
            recipients.clear();
        }
        let reply = match (verb.as_str(), address(&line)) {
            ("EHLO", _) => &format!("250-sandbox\r\n250-8BITMIME\r\n250-SMTPUTF8\r\n250 SIZE {MAX_MESSAGE}"),
            ("HELO" | "RSET" | "NOOP", _) => "250 OK",
            ("MAIL" | "RCPT", None) => "501 Put the address in angle brackets",
            ("MAIL", Some(_)) => {
                has_sender = true;
                "250 OK"
            }
            ("RCPT", _) if !has_sender => "503 Send MAIL first",
            ("RCPT", _) if recipients.len() == MAX_RECIPIENTS => "452 Too many recipients",
            ("RCPT", Some(address)) => {
                recipients.push(address.to_owned());
                "250 OK"
            }
            ("DATA", _) if recipients.is_empty() => "503 Send RCPT first",
            ("DATA", _) => {
                peer.say("354 End with a full stop on a line of its own").await?;
                has_sender = false;
                deliver(world, mem::take(&mut recipients), peer.message().await?)
            }
            ("QUIT", _) => return peer.say("221 Goodbye").await,
            _ => "502 Unknown command",
        };
        peer.say(reply).await?;
    }
}

fn address(line: &str) -> Option<&str> {
    Some(line.split_once('<')?.1.rsplit_once('>')?.0)
}

fn deliver(world: &World, recipients: Vec<String>, raw: Option<Vec<u8>>) -> &'static str {
    let Some(raw) = raw else { return "552 The message is too large" };
    let Ok(message) = Message::parse(recipients, &raw) else { return "554 The message is malformed" };
    world.store.write(|service| {
        if service.inbox.len() == INBOX_CAPACITY {
            service.inbox.pop_front();
        }
        service.inbox.push_back(message);
    });
    "250 Delivered"
}

struct Peer(BufReader<TcpStream>);

impl Peer {
    async fn say(&mut self, reply: &str) -> io::Result<()> {
        self.0.write_all(format!("{reply}\r\n").as_bytes()).await
    }

    async fn line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        let mut bounded = (&mut self.0).take(MAX_MESSAGE as u64);
        tokio::time::timeout(IDLE_LIMIT, bounded.read_until(b'\n', &mut line)).await??;
        if line.ends_with(b"\n") { Ok(line) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    /// Reads to the end even when the message is too large, so that the refusal is heard.
    async fn message(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut raw = Vec::new();
        loop {
            let line = self.line().await?;
            if line == b".\r\n" {
                return Ok((raw.len() <= MAX_MESSAGE).then_some(raw));
            }
            if raw.len() <= MAX_MESSAGE {
                raw.extend_from_slice(line.strip_prefix(b".").unwrap_or(&line));
            }
        }
    }
}
