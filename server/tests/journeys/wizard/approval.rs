//! Subscriptions that wait for an owner, and decisions that are made in Azure's portal.

use crate::harness::*;

const OWNERS: [&str; 2] = ["olga@example.com", "omar@example.com"];

async fn start() -> (App, Person) {
    let app = App::with(&format!("owners = {OWNERS:?}\napim.poll_seconds = 1")).await;
    let ada = app.sign_up(ADA).await;
    (app, ada)
}

#[tokio::test]
async fn a_request_waits_and_is_mailed_to_the_person_and_each_owner() {
    let (app, ada) = start().await;
    app.import_flow("version = 1\nproduct = 'unlimited'\napproval = 'owner'").await;
    app.import_flow("version = 1\nproduct = 'enterprise'\napproval = 'auto'").await;
    for product in ["Unlimited", "Enterprise"] {
        let review = ada.begin_order(&product.to_lowercase()).await;
        let result =
            review.shows("reviews each request").submit(&[("subscription_name", "<b>Mine</b>")]).await;
        let keys = app
            .arm("POST", &format!("subscriptions/{}/listSecrets", result.parameter("id")), json!({}))
            .await;
        let key = keys["primaryKey"].as_str().unwrap();
        result.shows("waiting for approval").lacks(key);
        assert!(!app.key_works(key).await);

        app.mail(ADA, &format!("We have your request for {product}")).await;
        for owner in OWNERS {
            let mail = app.mail(owner, &format!("{product} needs approval")).await;
            assert!(
                mail.text.contains(ADA)
                    && mail.text.contains("<b>Mine</b>")
                    && !mail.html.contains("<b>Mine")
            );
        }
    }
    app.finish().await;
}

#[tokio::test]
async fn asking_again_and_again_does_not_flood_the_owners() {
    let (app, ada) = start().await;
    let id = ada.begin_order("enterprise").await.confirm().await.parameter("id");
    let form = ada.open(&format!("/account/subscription/cancel?id={id}")).await.form().by(&ada.staying());
    for _ in 0..11 {
        form.clone().send().await.has_status(303);
        form.clone().to(&form.action.replace("cancel", "renew")).send().await.has_status(303);
    }
    app.drain().await;
    assert_eq!(app.mails_to(OWNERS[0]).await.len(), 10);
    app.finish().await;
}

#[tokio::test]
async fn an_approval_in_azure_is_noticed_and_mailed_once() {
    let (mut app, ada) = start().await;
    app.add_replica().await;
    let result = ada.begin_order("enterprise").await.confirm().await;
    app.set_state("subscriptions", &result.parameter("id"), "active").await;

    let mail = app.mail(ADA, "is approved").await;
    let link = mail.text.split_whitespace().find(|word| word.starts_with("http")).unwrap();
    let key = ada.open(link).await.primary_key();
    assert!(app.key_works(&key).await && !mail.text.contains(&key));
    app.drain().await;
    assert_eq!(app.mails_to(ADA).await.iter().filter(|mail| mail.subject.contains("approved")).count(), 1);
    app.finish().await;
}

#[tokio::test]
async fn a_rejection_in_azure_is_mailed_with_its_reason() {
    let (app, ada) = start().await;
    let result = ada.begin_order("enterprise").await.confirm().await;
    let decision = json!({ "state": "rejected", "stateComment": "No capacity <yet>" });
    app.arm("PATCH", &format!("subscriptions/{}", result.parameter("id")), decision).await;
    assert!(app.mail(ADA, "was rejected").await.text.contains("No capacity <yet>"));
    result.reload().await.shows("Rejected").shows("No capacity <yet>").lacks("Renew subscription");

    let again = ada.begin_order("enterprise").await.confirm().await;
    app.arm("DELETE", &format!("subscriptions/{}", again.parameter("id")), json!({})).await;
    app.mail(ADA, "was rejected").await;
    app.finish().await;
}

#[tokio::test]
async fn a_suspension_in_azure_is_noticed_in_time() {
    let (app, ada) = start().await;
    let (id, _) = ada.subscribe("unlimited").await;
    app.set_state("subscriptions", &id, "suspended").await;
    app.sql("UPDATE subscriptions SET changed_at = now() - interval '2 hours'").await;
    app.mail(ADA, "is suspended").await;
    assert!(
        !ada.open(&format!("/account/subscription?id={id}")).await.shows("Suspended").has("#primary-key")
    );
    app.finish().await;
}
