//! What a product owner shapes: flows, hooks, brand and language.

mod approval;
mod brand;
mod external;
mod flow_files;
mod keys;
mod languages;
mod plans;
mod questions;
mod silent;
mod steering;
mod validation_hook;
mod webhooks;

use crate::harness::*;

/// For `pro`: a plan, questions with a condition, and billing.
const INVOICED: &str = include_str!("invoiced.toml");
const BILLING: [(&str, &str); 3] =
    [("company", "Engines Ltd"), ("address", "1 Mill Lane\r\nLondon"), ("country", "GB")];

async fn with_flow(flow: &str) -> (App, Person) {
    let app = App::start().await;
    app.import_flow(flow).await;
    let ada = app.sign_up(ADA).await;
    (app, ada)
}

/// Takes [`INVOICED`] as far as its review.
async fn review_invoiced(person: &Person, plan: &str) -> Page {
    let page = person.begin_order("pro").await.submit(&[("plan", plan)]).await;
    page.submit(&[("use_case", "internal")]).await.submit(&BILLING).await
}

/// The person's orders as their own download has them, oldest first.
async fn orders(person: &Person) -> Value {
    serde_json::from_str::<Value>(&person.open("/account/data.json").await.body).unwrap()["orders"].take()
}
