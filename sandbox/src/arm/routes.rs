//! Which function answers which method and path.

use super::{
    call::{Call, stored_id},
    groups, operations, products,
    reply::{Outcome, Problem},
    settings, subscriptions, users,
};
use crate::{service::Service, switches::Switches};

pub fn read(service: &Service, switches: &Switches, call: &Call) -> Outcome {
    let path = stored_path(service, call);
    let is_head = call.method == "HEAD";
    match path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["users" | "portalrevisions", _] if call.parameter("asyncId").is_some() => {
            operations::poll(service, call)
        }
        ["tenant", "operationResults", id] => operations::status(service, id),
        [] => Ok(settings::service(call, switches)),
        ["providers", provider, "permissions"]
            if provider.eq_ignore_ascii_case("Microsoft.Authorization") =>
        {
            Ok(settings::permissions(switches))
        }
        ["users"] => users::list(service, call),
        ["users", id] => users::get(service, id),
        ["users", id, "identities"] => users::identities(service, id),
        ["users", id, "groups"] => groups::of_user(service, call, id),
        ["users", id, "subscriptions"] => subscriptions::of_user(service, call, id),
        ["users", id, "subscriptions", sid] => subscriptions::get_of_user(service, id, sid),
        ["subscriptions"] => subscriptions::list(service, call),
        ["subscriptions", sid] => subscriptions::get(service, sid),
        ["products"] => products::list(service, call),
        ["products", id] => products::get(service, id),
        ["products", id, "subscriptions"] => subscriptions::of_product(service, call, id),
        ["products", id, "groups"] => products::groups(service, call, id),
        ["products", id, "groups", group] if is_head => products::has_group(service, id, group),
        ["groups"] => groups::list(service, call),
        ["groups", id] => groups::get(service, id),
        ["groups", id, "users"] => users::of_group(service, call, id),
        ["groups", id, "users", user] if is_head => groups::has_member(service, id, user),
        ["portalsettings", "delegation"] => Ok(settings::delegation(service)),
        ["portalconfigs"] => Ok(settings::configs(service)),
        ["portalconfigs", "default"] => Ok(settings::config(service)),
        ["portalrevisions"] => operations::revisions(service, call),
        ["portalrevisions", id] => operations::revision(service, id),
        _ => Err(unknown()),
    }
}

/// The POSTs that change nothing, and so need not have the state saved.
pub fn ask(service: &Service, call: &Call) -> Option<Outcome> {
    let path = stored_path(service, call);
    Some(match (call.method.as_str(), &path.iter().map(String::as_str).collect::<Vec<_>>()[..]) {
        ("POST", ["users", id, "token"]) => users::token(service, call, id),
        ("POST", ["users", id, "generatessourl"]) => users::sso_url(service, id),
        ("POST", ["subscriptions", sid, "listsecrets"]) => subscriptions::secrets(service, sid),
        ("POST", ["portalsettings", "delegation", "listsecrets"]) => Ok(settings::secrets(service)),
        _ => return None,
    })
}

pub fn write(service: &mut Service, call: &Call) -> Outcome {
    let path = stored_path(service, call);
    match (call.method.as_str(), &path.iter().map(String::as_str).collect::<Vec<_>>()[..]) {
        ("PUT" | "PATCH", ["users", id]) => users::save(service, call, id),
        ("DELETE", ["users", id]) => users::delete(service, call, id),
        ("PUT" | "PATCH", ["subscriptions", sid]) => subscriptions::save(service, call, sid),
        ("DELETE", ["subscriptions", sid]) => subscriptions::delete(service, call, sid),
        ("POST", ["subscriptions", sid, "regenerateprimarykey"]) => {
            subscriptions::regenerate(service, sid, |subscription| &mut subscription.primary_key)
        }
        ("POST", ["subscriptions", sid, "regeneratesecondarykey"]) => {
            subscriptions::regenerate(service, sid, |subscription| &mut subscription.secondary_key)
        }
        ("PUT" | "PATCH", ["products", id]) => products::save(service, call, id),
        ("DELETE", ["products", id]) => products::delete(service, call, id),
        ("PUT", ["products", id, "groups", group]) => products::add_group(service, id, group),
        ("DELETE", ["products", id, "groups", group]) => products::remove_group(service, id, group),
        ("PUT" | "PATCH", ["groups", id]) => groups::save(service, call, id),
        ("DELETE", ["groups", id]) => groups::delete(service, call, id),
        ("PUT", ["groups", id, "users", user]) => users::join(service, id, user),
        ("DELETE", ["groups", id, "users", user]) => users::leave(service, id, user),
        ("PUT" | "PATCH", ["portalsettings", "delegation"]) => settings::save_delegation(service, call),
        ("PUT" | "PATCH", ["portalconfigs", "default"]) => settings::save_config(service, call),
        ("PUT", ["portalrevisions", id]) => operations::publish(service, call, id),
        _ => Err(unknown()),
    }
}

/// ARM finds an entity by its id in any case.
fn stored_path(service: &Service, call: &Call) -> Vec<String> {
    let mut path = call.segments.clone();
    for pair in path.chunks_mut(2) {
        let [collection, id] = pair else { continue };
        let stored = match collection.as_str() {
            "users" => stored_id(&service.users, id),
            "subscriptions" => stored_id(&service.subscriptions, id),
            "products" => stored_id(&service.products, id),
            "groups" => stored_id(&service.groups, id),
            _ => None,
        };
        if let Some(stored) = stored {
            id.clone_from(stored);
        }
    }
    path
}

/// Not a 404, which a client would take to mean that an entity is gone.
fn unknown() -> Problem {
    Problem::new(400, "UnsupportedOperation", "The sandbox does not have this operation.")
}
