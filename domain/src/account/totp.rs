//! Time-based codes (RFC 6238) and recovery codes. The secret is sealed at rest, and keys the recovery codes' hashes.

use data_encoding::BASE32_NOPAD;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::record::Account;
use crate::error::Fault;
use crate::keys::{Key, Keyring};
use crate::services::Services;

#[derive(Serialize, Deserialize)]
pub(super) struct Secret([u8; 20]);

/// Naming the account keeps a sealed secret from being copied to another.
fn purpose(account_id: Uuid) -> String {
    format!("totp {account_id}")
}

impl Secret {
    pub fn generate() -> Self {
        Self(rand::random())
    }

    pub fn of(services: &Services, account: &Account) -> Result<Self, Fault> {
        let sealed = account.totp_secret.as_deref().unwrap_or_default();
        services.settings.secret_key.open(&purpose(account.id), sealed).ok_or_else(|| {
            Fault::internal(
                "a second factor was sealed with another secret_key; add that one to previous_secret_keys",
            )
        })
    }

    pub fn seal(&self, services: &Services, account_id: Uuid) -> Result<String, Fault> {
        services.settings.secret_key.seal(&purpose(account_id), self)
    }

    pub fn base32(&self) -> String {
        BASE32_NOPAD.encode(&self.0)
    }

    /// The 30-second step that a code is from. One step either way allows for a phone's clock and for typing.
    pub fn step_of(&self, code: &str) -> Option<i64> {
        let totp = totp_rs::Builder::new().with_secret(self.0.to_vec()).with_skew(1).build_noncompliant();
        totp.check(code, chrono::Utc::now().timestamp().try_into().ok()?)?.try_into().ok()
    }

    pub fn recovery_hash(&self, code: &str) -> Option<[u8; 32]> {
        Some(Key::new(&self.0.repeat(2))?.hash("recovery", &tidy(code)))
    }
}

/// A code as typed, without the spaces and dashes that make it readable.
pub(super) fn tidy(code: &str) -> String {
    code.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_uppercase()
}

/// 120 random bits, in groups.
pub(super) fn recovery_code() -> String {
    let code = BASE32_NOPAD.encode(&rand::random::<[u8; 15]>()).to_lowercase();
    [&code[..6], &code[6..12], &code[12..18], &code[18..]].join("-")
}

/// Seals anew, with the current key, each secret that a previous key sealed. Returns how many no key opens.
pub(crate) async fn reseal(services: &Services) -> Result<usize, Fault> {
    let keys = &services.settings.secret_key;
    let (mut after, mut unreadable) = (Uuid::nil(), 0);
    loop {
        let batch = sqlx::query_as(
            "SELECT id, totp_secret FROM accounts WHERE totp_secret IS NOT NULL AND id > $1 ORDER BY id LIMIT 1000",
        );
        let batch: Vec<(Uuid, String)> = batch.bind(after).fetch_all(&services.db).await?;
        let Some((last, _)) = batch.last() else { return Ok(unreadable) };
        after = *last;
        for (id, sealed) in
            batch.iter().filter(|(id, sealed)| keys.current.open::<Secret>(&purpose(*id), sealed).is_none())
        {
            let Some(secret) = keys.open::<Secret>(&purpose(*id), sealed) else {
                unreadable += 1;
                continue;
            };
            let update =
                sqlx::query("UPDATE accounts SET totp_secret = $3 WHERE id = $1 AND totp_secret = $2");
            update.bind(id).bind(sealed).bind(secret.seal(services, *id)?).execute(&services.db).await?;
        }
    }
}

/// How many of these sealed secrets only a previous key opens, and how many no key does.
pub(crate) fn count_by_key(keys: &Keyring, sealed: &[(Uuid, String)]) -> (usize, usize) {
    let older =
        sealed.iter().filter(|(id, sealed)| keys.current.open::<Secret>(&purpose(*id), sealed).is_none());
    let (opened, lost): (Vec<_>, Vec<_>) =
        older.partition(|(id, sealed)| keys.open::<Secret>(&purpose(*id), sealed).is_some());
    (opened.len(), lost.len())
}
