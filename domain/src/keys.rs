//! Everything made from `secret_key`: keyed hashes and sealed values. Each purpose gets a key of its own.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use chacha20poly1305::aead::Aead;
use chacha20poly1305::{XChaCha20Poly1305, XNonce};
use hmac::{Hmac, KeyInit, Mac};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::Sha256;

use crate::error::Fault;

const NONCE_BYTES: usize = 24;

/// 256 random bits, safe in a cookie or a URL.
pub fn random_token() -> String {
    URL_SAFE_NO_PAD.encode(rand::random::<[u8; 32]>())
}

/// An HMAC-SHA256 key.
#[derive(Clone)]
pub struct Key(Hmac<Sha256>);

impl Key {
    /// `None` for fewer than 24 bytes.
    pub fn new(bytes: &[u8]) -> Option<Self> {
        Hmac::new_from_slice(bytes).ok().filter(|_| bytes.len() >= 24).map(Self)
    }

    pub(crate) fn sign(&self, message: &[u8]) -> [u8; 32] {
        self.0.clone().chain_update(message).finalize().into_bytes().into()
    }

    /// Compares in constant time.
    pub(crate) fn verifies(&self, message: &[u8], signature: &[u8]) -> bool {
        self.0.clone().chain_update(message).verify_slice(signature).is_ok()
    }

    pub fn hash(&self, purpose: &str, value: &str) -> [u8; 32] {
        self.sign(format!("hash\0{purpose}\0{value}").as_bytes())
    }

    pub fn hash_matches(&self, purpose: &str, value: &str, hash: &[u8]) -> bool {
        self.verifies(format!("hash\0{purpose}\0{value}").as_bytes(), hash)
    }

    fn cipher(&self, purpose: &str) -> XChaCha20Poly1305 {
        XChaCha20Poly1305::new(&self.sign(format!("seal\0{purpose}").as_bytes()).into())
    }

    /// Encrypts and authenticates a value, as text that is safe in a cookie.
    pub fn seal<T: Serialize>(&self, purpose: &str, value: &T) -> Result<String, Fault> {
        let nonce: [u8; NONCE_BYTES] = rand::random();
        let plain = serde_json::to_vec(value).map_err(Fault::internal)?;
        let sealed =
            self.cipher(purpose).encrypt(&nonce.into(), plain.as_slice()).map_err(Fault::internal)?;
        Ok(URL_SAFE_NO_PAD.encode([&nonce[..], &sealed].concat()))
    }

    pub(crate) fn open<T: DeserializeOwned>(&self, purpose: &str, sealed: &str) -> Option<T> {
        let bytes = URL_SAFE_NO_PAD.decode(sealed).ok()?;
        let (nonce, sealed) = bytes.split_first_chunk::<NONCE_BYTES>()?;
        let plain = self.cipher(purpose).decrypt(&XNonce::from(*nonce), sealed).ok()?;
        serde_json::from_slice(&plain).ok()
    }
}

/// `secret_key` with the keys that it replaced. Those only open what they sealed.
pub struct Keyring {
    pub current: Key,
    pub previous: Vec<Key>,
}

impl Keyring {
    pub fn open<T: DeserializeOwned>(&self, purpose: &str, sealed: &str) -> Option<T> {
        std::iter::once(&self.current).chain(&self.previous).find_map(|key| key.open(purpose, sealed))
    }
}

impl std::ops::Deref for Keyring {
    type Target = Key;

    fn deref(&self) -> &Key {
        &self.current
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sealed_value_opens_only_with_its_key_and_purpose() {
        let (key, other) = (Key::new(&[1; 32]).unwrap(), Key::new(&[2; 32]).unwrap());
        let sealed = key.seal("mail", &"12345678").unwrap();
        assert_eq!(key.open::<String>("mail", &sealed).unwrap(), "12345678");
        assert_eq!(key.open::<String>("flash", &sealed), None);
        assert_eq!(other.open::<String>("mail", &sealed), None);
    }
}
