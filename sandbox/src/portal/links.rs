//! Addresses with a query, encoded as the real portal's script encodes them.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// What JavaScript's `encodeURIComponent` escapes.
const COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');

pub fn link(path: &str, parameters: &[(&str, &str)]) -> String {
    let pairs =
        parameters.iter().map(|(name, value)| format!("{name}={}", utf8_percent_encode(value, COMPONENT)));
    format!("{path}{}{}", if path.contains('?') { '&' } else { '?' }, pairs.collect::<Vec<_>>().join("&"))
}

pub fn sign_in_link(return_url: &str) -> String {
    link("/signin", &[("returnUrl", return_url)])
}
