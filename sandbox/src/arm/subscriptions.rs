//! Subscriptions and their keys. Of a product's rules only the limit is enforced: the rest are the caller's.

use serde_json::{Value, json};

use super::{
    RESOURCE_ID,
    call::{Call, check_id, stored_id, within_service},
    paging::page,
    products,
    properties::{ANY_LENGTH, Properties},
    reply::{Outcome, Problem, Reply, entity, timestamp},
    users,
};
use crate::{
    crypto,
    service::{Service, Subscription, Version},
};

const STATES: &[&str] = &["active", "submitted", "suspended", "rejected", "cancelled", "expired"];
const FILTER_FIELDS: &[&str] =
    &["name", "displayName", "stateComment", "ownerId", "scope", "userId", "productId", "state"];

fn find<'a>(service: &'a Service, sid: &str) -> Result<&'a Subscription, Problem> {
    service.subscriptions.get(sid).ok_or_else(|| Problem::not_found("Subscription"))
}

pub fn get(service: &Service, sid: &str) -> Outcome {
    let subscription = find(service, sid)?;
    Ok(Reply::ok(render("subscriptions", sid, subscription)).version(subscription.version))
}

pub fn get_of_user(service: &Service, user_id: &str, sid: &str) -> Outcome {
    let subscription = find(service, sid)?;
    if !subscription.is_owned_by(user_id) {
        return Err(Problem::not_found("Subscription"));
    }
    let body = render(&format!("users/{user_id}/subscriptions"), sid, subscription);
    Ok(Reply::ok(body).version(subscription.version))
}

pub fn list(service: &Service, call: &Call) -> Outcome {
    list_where(service, call, "subscriptions", |_| true)
}

pub fn of_user(service: &Service, call: &Call, id: &str) -> Outcome {
    users::find(service, id)?;
    list_where(service, call, &format!("users/{id}/subscriptions"), |held| held.is_owned_by(id))
}

pub fn of_product(service: &Service, call: &Call, id: &str) -> Outcome {
    products::find(service, id)?;
    list_where(service, call, &format!("products/{id}/subscriptions"), |held| held.product() == Some(id))
}

fn list_where(
    service: &Service,
    call: &Call,
    collection: &str,
    keep: impl Fn(&Subscription) -> bool,
) -> Outcome {
    let kept = service.subscriptions.iter().filter(|(_, subscription)| keep(subscription));
    page(call, FILTER_FIELDS, kept.map(|(sid, subscription)| render(collection, sid, subscription)))
}

/// The owner named by a subscription PUT. Two at once for one owner collide in Azure.
pub fn contended_owner(call: &Call) -> Option<String> {
    if call.method != "PUT" || call.segments.first()? != "subscriptions" {
        return None;
    }
    Some(relative(call.properties().ok()?.0["ownerId"].as_str()?).to_lowercase())
}

pub fn save(service: &mut Service, call: &Call, sid: &str) -> Outcome {
    check_id(sid, 256)?;
    let sent = call.properties()?;
    let is_put = call.method == "PUT";
    if is_put {
        sent.require(&["scope", "displayName"])?;
    } else {
        find(service, sid)?;
    }
    let existing = service.subscriptions.get(sid);
    call.check_version(existing.map(|subscription| subscription.version))?;
    let mut subscription = existing.cloned().unwrap_or_default();
    apply(service, sent, &mut subscription)?;
    check_limit(service, existing, &subscription)?;

    let mut body = render("subscriptions", sid, &subscription);
    if is_put {
        let properties = &mut body["properties"];
        properties["primaryKey"] = json!(subscription.primary_key);
        properties["secondaryKey"] = json!(subscription.secondary_key);
        properties["user"] =
            json!(subscription.owner.as_ref().map(|id| json!({ "id": format!("/users/{id}") })));
    }
    let reply = Reply::saved(existing.is_none(), body).version(subscription.version);
    service.subscriptions.insert(sid.to_owned(), subscription);
    Ok(reply)
}

fn apply(service: &Service, sent: Properties, subscription: &mut Subscription) -> Result<(), Problem> {
    let scope = |value: &Value| match relative(value.as_str()?) {
        scope @ ("/apis" | "/apis/echo") => Some(scope.to_owned()),
        scope => {
            Some(format!("/products/{}", stored_id(&service.products, scope.strip_prefix("/products/")?)?))
        }
    };
    if let Some(scope) = sent.read("scope", "/apis, or an existing product or API", scope)? {
        subscription.scope = scope;
    }
    let owner = |value: &Value| stored_id(&service.users, relative(value.as_str()?).strip_prefix("/users/")?);
    if let Some(owner) = sent.read("ownerId", "an existing user, as /users/{id}", owner)? {
        subscription.owner = Some(owner.clone());
    }
    if let Some(name) = sent.text("displayName", 1..=100)? {
        subscription.display_name = Some(name);
    }
    if let Some(state) = sent.choice("state", STATES)? {
        subscription.state = state;
    }
    let keys =
        [("primaryKey", &mut subscription.primary_key), ("secondaryKey", &mut subscription.secondary_key)];
    for (name, field) in keys {
        if let Some(key) = sent.text(name, 1..=256)? {
            *field = key;
        }
    }
    if sent.mentions("stateComment") {
        subscription.state_comment = sent.text("stateComment", ANY_LENGTH)?;
    }
    if sent.mentions("expirationDate") {
        subscription.expires = sent.time("expirationDate")?;
    }
    subscription.allow_tracing = sent.flag("allowTracing")?.unwrap_or(subscription.allow_tracing);
    subscription.version = Version::default();
    Ok(())
}

fn check_limit(
    service: &Service,
    before: Option<&Subscription>,
    after: &Subscription,
) -> Result<(), Problem> {
    let counts = |held: &Subscription| {
        held.counts_towards_limit()
            && held.owner.is_some()
            && held.owner == after.owner
            && held.scope == after.scope
    };
    let limit = after.product().and_then(|id| service.products.get(id)?.limit);
    let held = service.subscriptions.values().filter(|held| counts(held)).count();
    if counts(after) && !before.is_some_and(counts) && limit.is_some_and(|limit| held >= limit as usize) {
        return Err(Problem::invalid("Subscriptions limit reached for same user"));
    }
    Ok(())
}

pub fn delete(service: &mut Service, call: &Call, sid: &str) -> Outcome {
    call.require_if_match()?;
    if let Some(subscription) = service.subscriptions.get(sid) {
        call.check_version(Some(subscription.version))?;
    }
    Ok(Reply::deleted(service.subscriptions.remove(sid).is_some()))
}

pub fn secrets(service: &Service, sid: &str) -> Outcome {
    let subscription = find(service, sid)?;
    let keys = json!({ "primaryKey": subscription.primary_key, "secondaryKey": subscription.secondary_key });
    Ok(Reply::ok(keys).version(subscription.version))
}

pub fn regenerate(service: &mut Service, sid: &str, key: fn(&mut Subscription) -> &mut String) -> Outcome {
    let subscription =
        service.subscriptions.get_mut(sid).ok_or_else(|| Problem::not_found("Subscription"))?;
    *key(subscription) = crypto::random_hex::<16>();
    subscription.version = Version::default();
    Ok(Reply::empty(204))
}

/// Callers send short paths and full ids alike.
fn relative(path: &str) -> &str {
    within_service(path).unwrap_or(path)
}

fn render(collection: &str, sid: &str, subscription: &Subscription) -> Value {
    let properties = json!({
        "ownerId": subscription.owner.as_ref().map(|id| format!("{RESOURCE_ID}/users/{id}")),
        "scope": format!("{RESOURCE_ID}{}", subscription.scope),
        "displayName": subscription.display_name,
        "state": subscription.state,
        "createdDate": timestamp(subscription.created),
        "startDate": null,
        "expirationDate": subscription.expires.map(timestamp),
        "endDate": null,
        "notificationDate": null,
        "stateComment": subscription.state_comment,
        "allowTracing": subscription.allow_tracing,
    });
    entity(collection, sid, properties)
}
