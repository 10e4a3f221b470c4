//! Approving, rejecting, suspending, resuming and cancelling. APIM follows, unless it was decided there first.

use super::{OWNER, decide, owner, site};
use crate::harness::*;

async fn state(app: &App, id: &str) -> Value {
    app.in_azure(&format!("subscriptions/{id}")).await["state"].clone()
}

#[tokio::test]
async fn a_request_shows_its_answers_and_is_rejected_with_a_reason_or_approved() {
    let app = site().await;
    app.import_flow(include_str!("../../../demo/enterprise.toml")).await;
    let (olive, ada) = (owner(&app).await, app.sign_up(ADA).await);
    let ask = async || {
        let answers = [("organisation", "<b>Engines</b>"), ("purpose", "Tables")];
        ada.begin_order("enterprise").await.submit(&answers).await.confirm().await
    };
    let id = ask().await.parameter("id");
    app.mail(OWNER, "needs approval").await;
    let list = olive.open("/console/approvals").await;
    let question =
        list.shows("<b>Engines</b>").lacks("<b>").shows("Tables").click(&format!("Reject {ADA}")).await;
    question.submit(&[("reason", " ")]).await.faults("reason", "Give a reason");
    question.submit(&[("reason", &"x".repeat(1001))]).await.faults("reason", "characters");
    question.submit(&[("reason", "Not this year")]).await.shows("No request is waiting");
    assert!(app.mail(ADA, "was rejected").await.text.contains("Not this year"));
    list.press(&format!("Approve {ADA}")).await.alerts("changed meanwhile");
    assert_eq!(state(&app, &id).await, "rejected");

    let id = ask().await.parameter("id");
    let list = list.reload().await;
    app.set_state("subscriptions", &id, "rejected").await;
    list.press(&format!("Approve {ADA}")).await.alerts("changed meanwhile");
    assert_eq!(state(&app, &id).await, "rejected");

    let request = ask().await;
    list.reload().await.press(&format!("Approve {ADA}")).await.shows("No request is waiting");
    app.mail(ADA, "is approved").await;
    assert!(app.key_works(&request.reload().await.primary_key()).await);
    app.finish().await;
}

#[tokio::test]
async fn an_owner_suspends_resumes_and_cancels() {
    let app = site().await;
    let (olive, ada) = (owner(&app).await, app.sign_up(ADA).await);
    let (id, key) = ada.subscribe("unlimited").await;
    for (decision, reason, expected, subject) in [
        ("suspend", "Too many calls", "suspended", "is suspended"),
        ("resume", "", "active", "active again"),
        ("cancel", "The contract is over", "cancelled", "has ended"),
    ] {
        decide(&olive, &id, decision, reason).await.is_at("/console/order");
        assert_eq!(state(&app, &id).await, expected);
        assert_eq!(app.key_works(&key).await, expected == "active");
        assert!(app.mail(ADA, subject).await.text.contains(reason));
    }
    decide(&olive, &id, "resume", "").await.alerts("changed meanwhile");
    ada.open(&format!("/account/subscription/renew?id={id}")).await.has_status(403);
    app.finish().await;
}
