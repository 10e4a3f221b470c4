//! Our cookies. All are HttpOnly and, over https, Secure and bound to the host.
//!
//! They are SameSite=Lax, because Strict would withhold them from a browser that arrives from the portal.

use axum::http::header::COOKIE;
use axum::http::{HeaderMap, HeaderValue};
use cookie::SameSite;
use cookie::time::Duration;
use domain::apim::Keys;
use domain::settings::Settings;
use domain::wording::Message;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cookie {
    Session,
    /// A random name for the browser.
    Browser,
    Language,
    Flash,
    /// What a sign-in at a provider needs when the browser comes back.
    Provider,
}

/// Something for the page after a redirect. It travels sealed, and is shown once.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Flash {
    Notice(Message),
    Subscribed { subscription_id: String, keys: Keys },
}

impl Cookie {
    fn name(self, settings: &Settings) -> String {
        let prefix = if is_secure(settings) { "__Host-" } else { "" };
        format!(
            "{prefix}vestibule-{}",
            ["session", "browser", "language", "flash", "provider"][self as usize]
        )
    }

    pub fn read(self, settings: &Settings, headers: &HeaderMap) -> Option<String> {
        let name = self.name(settings);
        // Another site's cookie with bytes beyond ASCII must not hide ours.
        let lines = headers.get_all(COOKIE).into_iter().map(|line| String::from_utf8_lossy(line.as_bytes()));
        let mut cookies = lines.flat_map(cookie::Cookie::split_parse).flatten();
        cookies
            .find(|cookie| cookie.name() == name && !cookie.value().is_empty())
            .map(|cookie| cookie.value().to_owned())
    }

    /// An empty value removes the cookie.
    pub fn header(self, settings: &Settings, value: &str) -> Option<HeaderValue> {
        let lifetime = match self {
            _ if value.is_empty() => Duration::ZERO,
            Self::Session => settings.session_lifetime.try_into().ok()?,
            Self::Browser | Self::Language => Duration::days(400),
            Self::Flash => Duration::minutes(1),
            Self::Provider => Duration::minutes(15),
        };
        let cookie =
            cookie::Cookie::build((self.name(settings), value)).path("/").http_only(true).max_age(lifetime);
        cookie.secure(is_secure(settings)).same_site(SameSite::Lax).to_string().parse().ok()
    }
}

/// Plain http is accepted on loopback only, where not every browser takes a Secure cookie.
fn is_secure(settings: &Settings) -> bool {
    settings.public_url.scheme() == "https"
}
