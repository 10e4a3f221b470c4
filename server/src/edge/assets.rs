//! Styles, WebAssembly and pictures. A path changes with its content, so browsers may keep each for good.

use axum::extract::{Path, State};
use axum::http::header::{
    ACCEPT_ENCODING, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_SECURITY_POLICY, CONTENT_TYPE, VARY,
};
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use domain::Services;
use domain::brand::Asset;

const FOR_GOOD: &str = "public, max-age=31536000, immutable";

struct Embedded {
    name: &'static str,
    plain: &'static [u8],
    brotli: &'static [u8],
}

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

pub async fn embedded(Path((build, name)): Path<(String, String)>, headers: HeaderMap) -> Response {
    let is_ours = PATH.rsplit('/').next() == Some(&build);
    // During an upgrade, another replica's page is better off with our styles than with none. Scripts must match.
    let Some(asset) =
        EMBEDDED.iter().find(|asset| asset.name == name && (is_ours || !name.starts_with("frontend")))
    else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let content_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("wasm") => "application/wasm",
        _ => "image/svg+xml",
    };
    let common = [
        (CONTENT_TYPE, content_type),
        (CACHE_CONTROL, if is_ours { FOR_GOOD } else { "no-store" }),
        (VARY, "accept-encoding"),
    ];
    let accepted = headers.get(ACCEPT_ENCODING).and_then(|value| value.to_str().ok()).unwrap_or_default();
    if accepted
        .split(',')
        .map(str::trim)
        .any(|coding| coding == "br" || (coding.starts_with("br;") && !coding.ends_with("=0")))
    {
        (common, [(CONTENT_ENCODING, "br")], asset.brotli).into_response()
    } else {
        (common, asset.plain).into_response()
    }
}

pub async fn brand(State(services): State<Services>, uri: Uri) -> Response {
    match services.settings.brand.assets().find(|asset| asset.href() == uri.path()) {
        Some(Asset::File { content_type, bytes, .. }) => {
            // An SVG may style itself, and must not run anything.
            let policy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox";
            (
                [(CONTENT_TYPE, *content_type), (CACHE_CONTROL, FOR_GOOD), (CONTENT_SECURITY_POLICY, policy)],
                bytes.clone(),
            )
                .into_response()
        }
        _ => StatusCode::NOT_FOUND.into_response(),
    }
}
