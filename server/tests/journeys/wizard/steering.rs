//! Moving through the wizard, and what the server does not let a browser decide.

use super::{BILLING, INVOICED, orders, review_invoiced, with_flow};
use crate::harness::*;

#[tokio::test]
async fn back_loses_nothing_not_even_what_is_unfinished() {
    let (app, ada) = with_flow(INVOICED).await;
    let plan = ada.begin_order("pro").await;
    assert_eq!(plan.shows("Step 1 of 4").text_of("[aria-current=step]"), "Choose a plan");
    let questions = plan.submit(&[("plan", "yearly")]).await;
    let billing = questions.submit(&[("use_case", "other"), ("details", "A loom")]).await;
    let half_done = billing.form_of("Back").fill(&[("company", "Engi"), ("vat_id", "DE12")]);

    let questions = half_done.send().await;
    assert_eq!(questions.shows("Step 2 of 4").form().value("details"), "A loom");
    let plan = questions.press("Back").await;
    assert_eq!(plan.form().value("plan"), "yearly");
    let billing = plan.submit(&[]).await.submit(&[]).await;
    assert_eq!([billing.form().value("company"), billing.form().value("vat_id")], ["Engi", "DE12"]);

    let review = billing.form().fill(&BILLING).fill(&[("vat_id", "")]).send().await;
    let billing = review.form_of("Back").fill(&[("subscription_name", "Jacquard")]).send().await;
    assert_eq!(billing.submit(&[]).await.form().value("subscription_name"), "Jacquard");
    app.finish().await;
}

#[tokio::test]
async fn an_order_is_resumed_on_another_device_or_discarded() {
    let (app, ada) = with_flow(INVOICED).await;
    let questions = ada.begin_order("pro").await.submit(&[("plan", "yearly")]).await;
    assert_eq!(questions.reload().await.text(), questions.text());
    let phone = app.second_device(ADA).await;
    assert_eq!(phone.begin_order("pro").await.text(), questions.text());
    let resumed = phone.open("/account").await.click("Resume your order Pro").await;
    resumed.submit(&[("use_case", "internal")]).await.submit(&BILLING).await.shows("€490.00 per year");

    ada.begin_order("pro").await.shows("Check your order").press("Discard this order").await;
    assert_eq!(phone.begin_order("pro").await.form().value("plan"), "");
    app.finish().await;
}

#[tokio::test]
async fn the_review_links_to_each_step_and_is_returned_to() {
    let (app, ada) = with_flow(INVOICED).await;
    let review = review_invoiced(&ada, "monthly").await;
    for step in ["Choose a plan", "About your project", "Billing details"] {
        assert_eq!(review.click(&format!("Edit {step}")).await.text_of("h2"), step);
    }
    let review = review.click("Edit Choose a plan").await.submit(&[("plan", "yearly")]).await;
    review.shows("Check your order").shows("€490.00 per year").shows("Engines Ltd");
    app.finish().await;
}

#[tokio::test]
async fn a_step_cannot_be_skipped() {
    let (app, ada) = with_flow(INVOICED).await;
    let plan = ada.begin_order("pro").await;
    let id = plan.parameter("id");
    for step in ["2", "3", "review", "0", "99", "-1"] {
        assert_eq!(ada.open(&format!("/order?id={id}&step={step}")).await.text_of("h2"), "Choose a plan");
    }
    let early = plan.form().alter(&BILLING).alter(&[("subscription_name", "Free"), ("accept_terms", "true")]);
    for action in [format!("/order?id={id}&step=3"), format!("/order/confirm?id={id}")] {
        assert_eq!(early.clone().to(&action).send().await.text_of("h2"), "Choose a plan");
    }
    assert!(!app.dump().await.contains("Engines Ltd"));

    // Going back keeps a wrong answer, which must not then count as given.
    let review = review_invoiced(&ada, "monthly").await;
    review.click("Edit Billing details").await.form_of("Back").fill(&[("company", "")]).send().await;
    assert_eq!(review.confirm().await.text_of("h2"), "Billing details");
    assert!(app.subscriptions_of(&ada).await.is_empty());
    app.finish().await;
}

#[tokio::test]
async fn an_altered_price_or_plan_gets_nowhere() {
    let (app, ada) = with_flow(INVOICED).await;
    let plan = ada.begin_order("pro").await.form();
    plan.clone().alter(&[("plan", "free")]).send().await.faults("plan", "options shown");
    let altered = [
        ("price", "0.01"),
        ("currency", "JPY"),
        ("plan", "monthly"),
        ("payment", "card"),
        ("trial_days", "99"),
    ];
    let review = review_invoiced(&ada, "yearly").await;
    review.form().fill(&[("accept_terms", "true")]).alter(&altered).send().await.shows("You are subscribed");

    plan.fill(&[("plan", "monthly")]).send().await.shows("You are subscribed");
    let agreed = json!({ "id": "yearly", "price": "490.00", "currency": "EUR", "interval": "year", "trial_days": 0, "payment": "invoice" });
    assert_eq!(orders(&ada).await[0]["plan"], agreed);
    ada.open("/account").await.shows("Yearly · €490.00 per year");
    app.finish().await;
}

#[tokio::test]
async fn nobody_agrees_to_a_price_that_their_page_did_not_show() {
    let (app, ada) = with_flow(INVOICED).await;
    let review = review_invoiced(&ada, "monthly").await;
    review.click("Edit Choose a plan").await.submit(&[("plan", "yearly")]).await;
    review.confirm().await.alerts("have changed").shows("€490.00");
    assert!(app.subscriptions_of(&ada).await.is_empty());
    app.finish().await;
}

#[tokio::test]
async fn somebody_elses_order_cannot_be_seen_changed_placed_or_discarded() {
    let (app, ada) = with_flow(INVOICED).await;
    let bob = app.sign_up(BOB).await;
    let review = review_invoiced(&ada, "monthly").await;
    let (id, before) = (review.parameter("id"), app.rows("SELECT * FROM orders").await);
    bob.open(&format!("/order?id={id}")).await.has_status(404).lacks("Engines");
    let token = bob.open("/account/profile").await.form().value("_token");
    let form =
        review.form().alter(&[("_token", &token), ("accept_terms", "true"), ("plan", "yearly")]).by(&bob);
    for action in ["/order?step=1&", "/order/confirm?"] {
        form.clone().to(&format!("{action}id={id}")).send().await.has_status(404);
    }
    form.to(&format!("/order/discard?id={id}")).send().await;
    assert_eq!(app.rows("SELECT * FROM orders").await, before);

    let result = review.confirm().await;
    bob.open(result.url.as_str()).await.has_status(404).lacks(&result.primary_key());
    app.finish().await;
}
