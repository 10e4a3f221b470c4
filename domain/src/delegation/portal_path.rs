//! Where on the portal a person returns to. A [`PortalPath`] never leaves the portal, and the portal keeps it.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use url::{Position, Url};

const QUERY_VALUE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PortalPath(String);

impl PortalPath {
    pub fn home() -> Self {
        Self("/".to_owned())
    }

    /// The page that lists a person's subscriptions in the portal's default template.
    pub fn profile() -> Self {
        Self("/profile".to_owned())
    }

    /// Whatever is not a page of `portal` becomes its home page.
    pub fn parse(return_url: &str, portal: &Url) -> Self {
        let relative = match Url::parse(return_url) {
            Ok(url) if url.origin() == portal.origin() => url[Position::BeforePath..].to_owned(),
            Ok(_) => return Self::home(),
            Err(_) => return_url.to_owned(),
        };
        let (path, rest) = relative.split_at(relative.find(['?', '#']).unwrap_or(relative.len()));
        let leaves =
            !path.starts_with('/') || ["//", "..", "/.", "\\"].iter().any(|part| path.contains(part));
        if leaves || relative.contains(char::is_control) {
            return Self::home();
        }
        let path = path.strip_suffix('/').filter(|path| !path.is_empty()).unwrap_or(path);
        // These pages would send the person straight here again, or sign them out.
        if ["/signin", "/signup", "/signout", "/signin-sso"]
            .iter()
            .any(|page| path.eq_ignore_ascii_case(page))
        {
            return Self::home();
        }
        // The portal discards a whole address for any of these, in the query too. Escaped, they mean the same.
        let rest =
            rest.replace("//", "%2F%2F").replace("..", "%2E%2E").replace("/.", "/%2E").replace('\\', "%5C");
        let mut whole = format!("{path}{rest}").replace('~', "%7E");
        if whole.ends_with('.') {
            whole.replace_range(whole.len() - 1.., "%2E");
        } else if whole.len() > 1 && whole.ends_with('/') {
            whole.replace_range(whole.len() - 1.., "%2F");
        }
        Self(whole)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The portal's path that takes a token and leads on to this page, each encoded once.
    pub(crate) fn behind_sign_in(&self, token: &str) -> String {
        let encode = |value| utf8_percent_encode(value, QUERY_VALUE);
        format!("/signin-sso?token={}&returnUrl={}", encode(token), encode(&self.0))
    }
}
