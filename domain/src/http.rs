//! The one HTTP client for all outside services. It follows no redirect, so a credential goes only where it is sent.

use std::time::Duration;

pub(crate) fn client() -> reqwest::Result<reqwest::Client> {
    reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(Duration::from_secs(5))
        .user_agent(concat!("vestibule/", env!("CARGO_PKG_VERSION")))
        .build()
}

/// Why a request failed, down to the root cause and without its URL, which may hold personal data.
pub(crate) fn cause(error: reqwest::Error) -> String {
    with_sources(&error.without_url())
}

/// An error with all that led to it. Libraries that make requests say little at the top.
pub(crate) fn with_sources(error: &dyn std::error::Error) -> String {
    let causes = std::iter::successors(Some(error), |error| error.source());
    causes.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

/// The body of a reply from somebody else's server, if it is no larger than `limit`.
pub(crate) async fn bounded_body(mut response: reqwest::Response, limit: usize) -> Result<Vec<u8>, String> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(cause)? {
        body.extend(chunk);
        if body.len() > limit {
            return Err(format!("a reply of more than {limit} bytes"));
        }
    }
    Ok(body)
}
