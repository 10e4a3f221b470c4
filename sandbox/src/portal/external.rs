//! A product owner's own page in a subscribe flow: it takes a signed order and gives a signed answer.

use axum::{http::StatusCode, response::Response};
use chrono::Utc;
use maud::html;
use url::Url;

use super::{
    layout::{page, problem},
    session::Visit,
};
use crate::crypto;

pub async fn ask(visit: Visit) -> Response {
    let refuse = |status, reason| problem(&visit, status, "This request cannot be used", reason);
    let [Some(order), Some(expires), Some(return_to), Some(signature)] =
        ["order", "expires", "return_to", "signature"].map(|name| visit.parameter(name))
    else {
        return refuse(StatusCode::BAD_REQUEST, "It needs order, expires, return_to and signature.");
    };
    let key = visit.world.store.read(|service| service.secrets.owner_key.clone());
    if !crypto::verify_sha256(&key, &format!("request\n{order}\n{expires}\n{return_to}"), signature) {
        return refuse(StatusCode::FORBIDDEN, "Its signature is wrong.");
    }
    if !expires.parse::<i64>().is_ok_and(|expires| expires > Utc::now().timestamp()) {
        return refuse(StatusCode::FORBIDDEN, "It has expired. Go back and start this step again.");
    }
    let Some(return_to) = Url::parse(return_to).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
    else {
        return refuse(StatusCode::BAD_REQUEST, "Its return_to is not a web address.");
    };

    let reference = format!("PO-{}", rand::random_range(1000..10_000));
    let answer = |result: &str| {
        let signature =
            crypto::sign_sha256(&key, &format!("answer\n{order}\n{expires}\n{result}\n{reference}"));
        let mut url = return_to.clone();
        url.query_pairs_mut()
            .extend_pairs([
                ("order", order),
                ("expires", expires),
                ("result", result),
                ("reference", &reference),
            ])
            .append_pair("signature", &signature.unwrap_or_default());
        url
    };
    let content = html! {
        p.lead { "This stands in for a product owner's own system, such as procurement or an identity check." }
        section.card {
            dl {
                dt { "Order" } dd { code { (order) } }
                dt { "Our reference" } dd data-testid="external-reference" { (reference) }
            }
            .actions {
                a.button href=(answer("accepted")) { "Approve" }
                a.button.quiet href=(answer("declined")) { "Decline" }
            }
        }
    };
    page(&visit, "Purchase approval", content)
}
