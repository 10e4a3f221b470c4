//! What a new sandbox holds: an administrator, a user from before delegation, and a product for each rule.

use std::collections::BTreeMap;

use chrono::{TimeDelta, Utc};
use serde_json::json;

use crate::{
    crypto,
    service::{
        ADMINISTRATOR, ADMINISTRATORS, DEVELOPERS, Delegation, GUESTS, Group, Product, Secrets, Service,
        Subscription, User, Version,
    },
};

pub fn delegation_url(site: &str) -> String {
    format!("{site}/apimdelegation")
}

pub fn service(site: &str) -> Service {
    Service {
        site: site.to_owned(),
        secrets: Secrets {
            user_token_key: crypto::random_base64::<64>(),
            owner_key: crypto::random_base64::<32>(),
            identity_header: crypto::random_hex::<16>(),
            identity_token: crypto::random_hex::<32>(),
            control_token: crypto::random_hex::<32>(),
        },
        delegation: Delegation {
            url: delegation_url(site),
            key: crypto::random_base64::<64>(),
            registration: true,
            subscriptions: true,
            version: Version::default(),
        },
        portal_config: json!({
            "enableBasicAuth": true,
            "signin": { "require": false },
            "signup": { "termsOfService": { "text": null, "requireConsent": false } },
            "csp": { "mode": "disabled", "reportUri": [], "allowedSources": [] },
            "cors": { "allowedOrigins": [] },
        }),
        users: users(),
        groups: groups(),
        products: products(),
        subscriptions: subscriptions(),
        revisions: BTreeMap::new(),
        current_revision: None,
        operations: BTreeMap::new(),
        inbox: Default::default(),
        stripe: Default::default(),
    }
}

fn by_id<T, const N: usize>(entries: [(&str, T); N]) -> BTreeMap<String, T> {
    entries.into_iter().map(|(id, entry)| (id.to_owned(), entry)).collect()
}

fn users() -> BTreeMap<String, User> {
    let user = |email: &str, first_name: &str, last_name: &str| User {
        email: email.into(),
        first_name: first_name.into(),
        last_name: last_name.into(),
        state: "active".into(),
        registered: Utc::now() - TimeDelta::days(400),
        ..User::default()
    };
    let administrator = User {
        identities: vec![("Azure".into(), "admin@example.com".into())],
        groups: [ADMINISTRATORS.into()].into(),
        ..user("admin@example.com", "Administrator", "")
    };
    by_id([
        (ADMINISTRATOR, administrator),
        ("early-adopter", user("early.adopter@example.com", "Early", "Adopter")),
    ])
}

fn groups() -> BTreeMap<String, Group> {
    let group = |name: &str, description: &str, built_in| Group {
        display_name: name.into(),
        description: Some(description.into()),
        built_in,
        version: Version::default(),
    };
    by_id([
        (ADMINISTRATORS, group("Administrators", "People who manage the service.", true)),
        (DEVELOPERS, group("Developers", "Everybody who is signed in.", true)),
        (GUESTS, group("Guests", "Visitors who are not signed in.", true)),
        ("partners", group("Partners", "Companies with a partner agreement.", false)),
    ])
}

fn products() -> BTreeMap<String, Product> {
    let product = |name: &str, description: &str| Product {
        display_name: name.into(),
        description: Some(description.into()),
        subscription_required: true,
        published: true,
        groups: [ADMINISTRATORS, DEVELOPERS, GUESTS].map(String::from).into(),
        ..Product::default()
    };
    let starter = Product {
        limit: Some(1),
        terms: Some(
            "For evaluation and personal projects. Keep your keys secret, and do not resell access.".into(),
        ),
        ..product(
            "Starter",
            "<p>Everything you need for a <strong>first project</strong>.</p>\
             <ul><li>5 calls a minute.</li><li>100 calls a week.</li></ul>",
        )
    };
    let pro = Product {
        terms: Some(
            "Billed in advance. You may cancel at any time, with effect from the end of the period.".into(),
        ),
        ..product("Pro", "Production quotas, with support on working days.")
    };
    let enterprise = Product {
        approval_required: true,
        limit: Some(1),
        ..product("Enterprise", "Dedicated capacity and a service level agreement. We review each request.")
    };
    let partners = Product {
        groups: ["partners".into()].into(),
        ..product("Partners", "Order and stock feeds for contracted partners.")
    };
    by_id([
        ("starter", starter),
        ("unlimited", product("Unlimited", "No quota, and as many subscriptions as you like.")),
        ("trial", Product { limit: Some(1), ..product("Trial", "A key in one click, to try things out.") }),
        ("insights", product("Insights", "Usage analytics and forecasts for your applications.")),
        ("pro", pro),
        ("marketplace", product("Marketplace", "Bought through your company's procurement system.")),
        ("premium", product("Premium", "Higher quotas, paid by card.")),
        ("enterprise", enterprise),
        ("partners", partners),
        (
            "preview",
            Product { published: false, ..product("Preview", "The next version, not yet released.") },
        ),
        ("open", Product { subscription_required: false, ..product("Open Data", "Public data sets.") }),
    ])
}

fn subscriptions() -> BTreeMap<String, Subscription> {
    let subscription = Subscription {
        owner: Some("early-adopter".into()),
        scope: "/products/starter".into(),
        display_name: Some("First project".into()),
        state: "active".into(),
        ..Subscription::default()
    };
    by_id([("early-adopter-starter", subscription)])
}
