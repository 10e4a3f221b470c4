//! Cancelling a subscription, and renewing one.

use crate::harness::*;

async fn state(app: &App, id: &str) -> Value {
    app.in_azure(&format!("subscriptions/{id}")).await["state"].clone()
}

async fn cancel_link(person: &Person, id: &str) -> Page {
    person.open_portal(&format!("/delegation-unsubscribe?subscriptionId={id}")).await
}

async fn renew_link(person: &Person, id: &str) -> Page {
    person.open_portal(&format!("/delegation-renew?subscriptionId={id}")).await
}

#[tokio::test]
async fn a_person_cancels_after_confirming_and_renews_under_either_name() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let (id, key) = ada.subscribe("starter").await;
    for operation in ["Renew", "RenewSubscription"] {
        let question = cancel_link(&ada, &id).await;
        assert!(app.key_works(&key).await);
        for _twice in 0..2 {
            question.submit(&[]).await.is_portal_for(Some(ADA));
        }
        assert_eq!(state(&app, &id).await, "cancelled");

        let renewal = ada.open(&app.link(operation, &[("subscriptionId", &id)])).await;
        renewal.submit(&[]).await.faults("accept_terms", "Accept the terms");
        assert!(!app.key_works(&key).await);
        for _twice in 0..2 {
            renewal.confirm().await.shows("Active");
        }
    }
    assert!(app.key_works(&key).await);
    app.finish().await;
}

#[tokio::test]
async fn the_owner_is_checked_in_apim_when_the_form_is_sent() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let (id, key) = ada.subscribe("unlimited").await;
    let question = cancel_link(&ada, &id).await;
    app.arm("PATCH", &format!("subscriptions/{id}"), json!({ "ownerId": "/users/early-adopter" })).await;
    question.submit(&[]).await.has_status(403);
    assert!(app.key_works(&key).await);

    app.arm("PUT", "subscriptions/master", json!({ "scope": "/apis", "displayName": "All access" })).await;
    cancel_link(&ada, "master").await.has_status(403).lacks("All access");
    cancel_link(&ada, "nothing").await.has_status(404).alerts("does not exist");
    app.finish().await;
}

#[tokio::test]
async fn what_an_owner_suspended_rejected_or_cancelled_is_never_renewed() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    for decision in ["suspended", "rejected", "cancelled"] {
        let (id, _) = ada.subscribe("unlimited").await;
        let cancelling = cancel_link(&ada, &id).await;
        app.set_state("subscriptions", &id, "expired").await;
        let renewing = renew_link(&ada, &id).await;
        app.set_state("subscriptions", &id, decision).await;

        // Cancelling it oneself must not turn it into one that may be renewed.
        cancelling.submit(&[]).await;
        renewing.submit(&[]).await.has_status(403);
        renew_link(&ada, &id).await.has_status(403).alerts("cannot be changed that way");
        app.drain().await;
        assert_eq!(state(&app, &id).await, decision);
    }
    app.finish().await;
}

#[tokio::test]
async fn a_renewal_passes_the_checks_of_a_new_subscription() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let (id, _) = ada.subscribe("trial").await;
    app.set_state("subscriptions", &id, "expired").await;
    let renewal = renew_link(&ada, &id).await;

    app.set_state("products", "trial", "notPublished").await;
    renewal.submit(&[]).await.alerts("not available");
    app.set_state("products", "trial", "published").await;
    let (successor, _) = ada.subscribe("trial").await;
    renewal.submit(&[]).await.alerts("limit");
    assert_eq!(state(&app, &id).await, "expired");

    cancel_link(&ada, &successor).await.submit(&[]).await;
    app.arm("PATCH", "products/trial", json!({ "approvalRequired": true })).await;
    renewal.submit(&[]).await.shows("Waiting for approval");
    assert_eq!(state(&app, &id).await, "submitted");
    app.finish().await;
}

#[tokio::test]
async fn withdrawing_a_request_and_renewing_it_does_not_skip_approval() {
    let app = App::start().await;
    app.import_flow("version = 1\nproduct = 'unlimited'\napproval = 'owner'").await;
    let ada = app.sign_up(ADA).await;
    let id = ada.begin_order("unlimited").await.confirm().await.parameter("id");
    cancel_link(&ada, &id).await.submit(&[]).await;
    assert_eq!(state(&app, &id).await, "cancelled");
    renew_link(&ada, &id).await.submit(&[]).await;
    assert_eq!(state(&app, &id).await, "submitted");
    app.finish().await;
}
