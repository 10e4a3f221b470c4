//! The `Stripe-Signature` header: `t=` a time, and one `v1=` for each secret that the endpoint has.

use hmac::{Hmac, KeyInit, Mac};
use secrecy::{ExposeSecret, SecretString};
use sha2::Sha256;

const TOLERANCE_SECONDS: u64 = 300;
const MOST_SIGNATURES: usize = 16;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum SignatureError {
    #[error("the Stripe-Signature header is missing or malformed")]
    Malformed,
    #[error("the signature matches none of stripe.webhook_secrets")]
    Mismatch,
    #[error("the signature's time is more than five minutes from ours")]
    Stale,
}

/// `body` is the request's, byte for byte. `now` is in seconds since 1970.
pub fn verify(header: &str, body: &[u8], secrets: &[SecretString], now: i64) -> Result<(), SignatureError> {
    let values =
        |name: &'static str| header.split(',').filter_map(move |item| item.trim().strip_prefix(name));
    let [time] = values("t=").collect::<Vec<_>>()[..] else { return Err(SignatureError::Malformed) };
    let seconds: i64 = time.parse().map_err(|_| SignatureError::Malformed)?;
    let signatures: Vec<Vec<u8>> =
        values("v1=").take(MOST_SIGNATURES).filter_map(|signature| hex::decode(signature).ok()).collect();
    let signed_with = |secret: &SecretString| {
        Hmac::<Sha256>::new_from_slice(secret.expose_secret().as_bytes()).is_ok_and(|mac| {
            let mac = mac.chain_update(time).chain_update(".").chain_update(body);
            signatures.iter().any(|signature| mac.clone().verify_slice(signature).is_ok())
        })
    };
    if !secrets.iter().any(signed_with) {
        Err(SignatureError::Mismatch)
    } else if seconds.abs_diff(now) > TOLERANCE_SECONDS {
        Err(SignatureError::Stale)
    } else {
        Ok(())
    }
}
