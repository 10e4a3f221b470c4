//! The token that signs a user in to the portal: `{userId}&{yyyyMMddHHmm}&{signature}`.

use chrono::{DateTime, NaiveDateTime, Utc};

use crate::crypto;

const EXPIRY_FORMAT: &str = "%Y%m%d%H%M";

#[derive(Debug, PartialEq)]
pub enum Refusal {
    Malformed,
    Forged,
    Expired,
}

pub fn issue(key: &str, user_id: &str, expiry: DateTime<Utc>) -> String {
    let signed = format!("{user_id}&{}", expiry.format(EXPIRY_FORMAT));
    format!("{signed}&{}", crypto::sign_sha512(key, &signed).unwrap_or_default())
}

/// Gives the id of the token's user.
pub fn verify<'a>(key: &str, token: &'a str) -> Result<&'a str, Refusal> {
    let (signed, signature) = token.rsplit_once('&').ok_or(Refusal::Malformed)?;
    let (user_id, expiry) = signed.split_once('&').ok_or(Refusal::Malformed)?;
    // ARM issues tokens for ids with other characters, and the portal then cannot parse them.
    if user_id.is_empty() || !user_id.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-') {
        return Err(Refusal::Malformed);
    }
    let expiry = NaiveDateTime::parse_from_str(expiry, EXPIRY_FORMAT).map_err(|_| Refusal::Malformed)?;
    if !crypto::verify_sha512(key, signed, signature) {
        return Err(Refusal::Forged);
    }
    if expiry.and_utc() <= Utc::now() {
        return Err(Refusal::Expired);
    }
    Ok(user_id)
}
