//! Subscribing to a product that has no flow. ARM enforces only the limit, so each other rule is the site's.

use crate::harness::*;

#[tokio::test]
async fn the_review_asks_for_a_name_and_the_terms_and_ends_on_the_key() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let review = ada.begin_order("starter").await;
    review.shows("Subscribe to Starter").shows("do not resell access");
    assert_eq!(review.text_of(".prose strong"), "first project");
    assert_eq!(review.form().value("subscription_name"), "Starter");
    let unticked = review.submit(&[("subscription_name", "Engine <1>")]).await;
    unticked.faults("accept_terms", "Accept the terms");
    for (name, error) in [(String::new(), "Fill this in"), ("😀".repeat(51), "no more than 100")] {
        let page = review.submit(&[("subscription_name", &name), ("accept_terms", "true")]).await;
        page.faults("subscription_name", error);
    }
    assert!(app.subscriptions_of(&ada).await.is_empty());

    let result = unticked.confirm().await;
    assert!(app.key_works(&result.primary_key()).await);
    assert!(result.texts_of("button").contains(&"Copy".to_owned()));
    assert_eq!(result.header("cache-control"), "no-store");
    assert_eq!(result.reload().await.primary_key(), result.primary_key());
    result.click("Back to the portal").await.is_portal_for(Some(ADA));
    let held = app.subscriptions_of(&ada).await;
    assert_eq!([&held[0]["displayName"], &held[0]["state"]], ["Engine <1>", "active"]);
    app.finish().await;
}

#[tokio::test]
async fn a_product_that_is_unpublished_hidden_or_unknown_cannot_be_ordered() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    for product in ["preview", "partners", "nothing"] {
        ada.begin_order(product).await.has_status(403).alerts("not available");
        ada.open(&format!("/subscribe?product={product}")).await.has_status(403);
    }
    ada.begin_order("open").await.alerts("No subscription is needed");
    assert_eq!(app.count("orders").await, 0);

    app.arm("PUT", &format!("groups/partners/users/{}", ada.id), json!({})).await;
    assert!(app.key_works(&ada.subscribe("partners").await.1).await);
    app.finish().await;
}

#[tokio::test]
async fn the_rules_are_read_again_when_the_order_is_confirmed() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    let member = format!("groups/partners/users/{}", ada.id);
    app.arm("PUT", &member, json!({})).await;
    let mut reviews = Vec::new();
    for product in ["unlimited", "partners", "pro", "insights", "trial"] {
        reviews.push(ada.begin_order(product).await);
    }
    app.set_state("products", "unlimited", "notPublished").await;
    app.arm("DELETE", &member, json!({})).await;
    app.arm("PATCH", "products/pro", json!({ "terms": "Your first-born." })).await;
    app.arm("PATCH", "products/insights", json!({ "approvalRequired": true })).await;

    reviews[0].confirm().await.alerts("not available");
    reviews[1].confirm().await.alerts("not available");
    let changed = reviews[2].confirm().await;
    assert_eq!(changed.alerts("have changed").shows("Your first-born.").form().value("accept_terms"), "");
    reviews[3].confirm().await.shows("waiting for approval");
    app.set_state("users", &ada.id, "blocked").await;
    reviews[4].confirm().await.alerts("blocked");
    let held = app.subscriptions_of(&ada).await;
    assert_eq!(held.iter().map(|held| &held["state"]).collect::<Vec<_>>(), ["submitted"]);
    app.finish().await;
}

#[tokio::test]
async fn the_limit_counts_active_and_waiting_subscriptions() {
    let app = App::start().await;
    let ada = app.sign_up(ADA).await;
    ada.subscribe("starter").await;
    let waiting = ada.begin_order("enterprise").await.confirm().await;
    assert!(!waiting.shows("waiting for approval").has("#primary-key"));
    assert_eq!(
        app.in_azure(&format!("subscriptions/{}", waiting.parameter("id"))).await["state"],
        "submitted"
    );
    for product in ["starter", "enterprise"] {
        ada.begin_order(product).await.alerts("reached this product's limit");
    }
    assert_eq!(app.calls_to("PUT", "contoso/subscriptions/").await.len(), 2);
    app.finish().await;
}

#[tokio::test]
async fn a_double_submit_makes_one_subscription() {
    let mut app = App::start().await;
    let (replica, ada) = (app.add_replica().await, app.sign_up(ADA).await);
    app.switches(json!({ "delay_ms": 50 })).await;
    for (made, product) in [(1, "unlimited"), (2, "trial")] {
        let form = ada.begin_order(product).await.form();
        let elsewhere = form.clone().by(&ada.through(replica));
        let mut pages = race([form.clone(), elsewhere.clone(), form.clone(), elsewhere]).await;
        pages.push(form.send().await);
        assert!(pages.iter().all(|page| page.primary_key() == pages[0].primary_key()));
        assert_eq!(app.subscriptions_of(&ada).await.len(), made);
    }
    app.finish().await;
}

#[tokio::test]
async fn a_renewal_and_an_order_that_race_keep_to_the_limit() {
    let mut app = App::start().await;
    let (replica, ada) = (app.add_replica().await, app.sign_up(ADA).await);
    let (id, _) = ada.subscribe("trial").await;
    app.set_state("subscriptions", &id, "expired").await;
    let renewal = ada.open(&format!("/account/subscription/renew?id={id}")).await.form();
    let order = ada.through(replica).begin_order("trial").await.form();
    app.switches(json!({ "delay_ms": 100 })).await;

    let pages = race([renewal, order]).await;
    app.drain().await;
    assert_eq!(pages.iter().filter(|page| page.text().contains("reached this product's limit")).count(), 1);
    assert_eq!(app.subscriptions_of(&ada).await.iter().filter(|held| held["state"] == "active").count(), 1);
    assert!(app.calls().await.iter().all(|call| call["status"] != 400), "it was ARM that kept the limit");
    app.finish().await;
}

#[tokio::test]
async fn a_hostile_product_is_shown_harmlessly() {
    let app = App::start().await;
    let description = "<p onclick='x()' style='position:fixed'>Fast <b>APIs</b></p><script>x()</script>\
        <img src=x onerror=x()><a href='javascript:x()'>more</a><iframe src=/></iframe><svg onload=x()></svg>\
        <form action=/steal><input name=password></form><style>main{display:none}</style>\
        <a id=primary-key role=alert>key</a><leptos-island data-component=x></leptos-island>";
    let name = "<img src=x onerror=x()>";
    let product =
        json!({ "displayName": name, "description": description, "terms": "</div><script>x()</script>" });
    app.arm("PATCH", "products/unlimited", product).await;
    let ada = app.sign_up(ADA).await;
    let review = ada.begin_order("unlimited").await;
    review.shows(name).shows("</div><script>x()</script>");
    for page in [review.clone(), ada.open("/account").await] {
        assert_eq!(page.text_of(".prose b"), "APIs");
        for hostile in [
            "main script, main style, main iframe, main svg, [onclick], [onerror], [onload], [href^=javascript]",
            ".prose form, .prose input, .prose leptos-island, .prose [style], .prose [id], .prose [role]",
        ] {
            assert!(!page.has(hostile), "{}", page.body);
        }
    }
    assert!(!review.confirm().await.shows(name).has("[onerror]"));
    app.finish().await;
}
