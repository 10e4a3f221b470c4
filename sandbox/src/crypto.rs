//! Random values and the two HMACs in use: SHA-512 for Azure's signatures, SHA-256 for the owner's page and Stripe.

use base64::{Engine, engine::general_purpose::STANDARD};
use hmac::{Hmac, KeyInit, Mac};
use sha2::{Sha256, Sha512};

pub fn random_hex<const BYTES: usize>() -> String {
    hex::encode(rand::random::<[u8; BYTES]>())
}

pub fn random_base64<const BYTES: usize>() -> String {
    STANDARD.encode(rand::random::<[u8; BYTES]>())
}

pub fn sign_sha512(base64_key: &str, message: &str) -> Option<String> {
    Some(STANDARD.encode(mac::<Hmac<Sha512>>(base64_key, message)?.finalize().into_bytes()))
}

pub fn verify_sha512(base64_key: &str, message: &str, signature: &str) -> bool {
    let signed = mac::<Hmac<Sha512>>(base64_key, message).zip(STANDARD.decode(signature).ok());
    signed.is_some_and(|(mac, signature)| mac.verify_slice(&signature).is_ok())
}

pub fn sign_sha256(base64_key: &str, message: &str) -> Option<String> {
    Some(hex::encode(mac::<Hmac<Sha256>>(base64_key, message)?.finalize().into_bytes()))
}

/// Stripe takes its secret as it is written, prefix and all.
pub fn sign_sha256_with_text(secret: &str, message: &str) -> Option<String> {
    sign_sha256(&STANDARD.encode(secret), message)
}

pub fn verify_sha256(base64_key: &str, message: &str, signature: &str) -> bool {
    let signed = mac::<Hmac<Sha256>>(base64_key, message).zip(hex::decode(signature).ok());
    signed.is_some_and(|(mac, signature)| mac.verify_slice(&signature).is_ok())
}

pub fn is_key(text: &str) -> bool {
    STANDARD.decode(text).is_ok_and(|key| !key.is_empty())
}

fn mac<M: Mac + KeyInit>(base64_key: &str, message: &str) -> Option<M> {
    let key = STANDARD.decode(base64_key).ok()?;
    Some(<M as KeyInit>::new_from_slice(&key).ok()?.chain_update(message))
}
