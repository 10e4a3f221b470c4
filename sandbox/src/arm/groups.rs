//! Groups: the three built-in ones and the owner's own.

use serde_json::{Value, json};

use super::{
    call::{Call, check_id},
    paging::page,
    reply::{Outcome, Problem, Reply, entity},
};
use crate::service::{Group, Service, Version};

pub fn find<'a>(service: &'a Service, id: &str) -> Result<&'a Group, Problem> {
    service.groups.get(id).ok_or_else(|| Problem::not_found("Group"))
}

pub fn get(service: &Service, id: &str) -> Outcome {
    let group = find(service, id)?;
    Ok(Reply::ok(render("groups", id, group)).version(group.version))
}

pub fn list(service: &Service, call: &Call) -> Outcome {
    list_where(service, call, "groups", |_| true)
}

pub fn of_user(service: &Service, call: &Call, user_id: &str) -> Outcome {
    let user = service.users.get(user_id).ok_or_else(|| Problem::not_found("User"))?;
    list_where(service, call, &format!("users/{user_id}/groups"), |id| user.is_in(id))
}

pub fn list_where(service: &Service, call: &Call, collection: &str, keep: impl Fn(&str) -> bool) -> Outcome {
    let groups = service.groups.iter().filter(|(id, _)| keep(id));
    let fields = ["name", "displayName", "description", "externalId"];
    page(call, &fields, groups.map(|(id, group)| render(collection, id, group)))
}

/// Inside another entity a group is flat, and its `name` is the display name.
pub fn inline(service: &Service, keep: impl Fn(&str) -> bool) -> Value {
    let flat = |(id, group): (&String, &Group)| {
        json!({
            "id": id,
            "name": group.display_name,
            "description": group.description,
            "builtIn": group.built_in,
            "type": kind(group),
            "externalId": null,
        })
    };
    service.groups.iter().filter(|(id, _)| keep(id)).map(flat).collect()
}

pub fn has_member(service: &Service, id: &str, user_id: &str) -> Outcome {
    let is_member = service.users.get(user_id).is_some_and(|user| user.is_in(id));
    Ok(Reply::empty(if is_member { 204 } else { 404 }))
}

pub fn save(service: &mut Service, call: &Call, id: &str) -> Outcome {
    check_id(id, 256)?;
    let sent = call.properties()?;
    let mut group = if call.method == "PUT" {
        sent.require(&["displayName"])?;
        Group::default()
    } else {
        find(service, id)?.clone()
    };
    let is_new = !check_changeable(service, call, id)?;
    group.display_name = sent.text("displayName", 1..=300)?.unwrap_or(group.display_name);
    group.description = sent.text("description", 0..=1000)?.or(group.description);
    group.version = Version::default();
    let reply = Reply::saved(is_new, render("groups", id, &group)).version(group.version);
    service.groups.insert(id.to_owned(), group);
    Ok(reply)
}

pub fn delete(service: &mut Service, call: &Call, id: &str) -> Outcome {
    let existed = check_changeable(service, call, id)?;
    service.groups.remove(id);
    let of_users = service.users.values_mut().map(|user| &mut user.groups);
    for groups in of_users.chain(service.products.values_mut().map(|product| &mut product.groups)) {
        groups.remove(id);
    }
    Ok(Reply::deleted(existed))
}

/// Gives whether the group exists.
fn check_changeable(service: &Service, call: &Call, id: &str) -> Result<bool, Problem> {
    let existing = service.groups.get(id);
    call.check_version(existing.map(|group| group.version))?;
    if existing.is_some_and(|group| group.built_in) {
        return Err(Problem::invalid("A built-in group cannot be changed."));
    }
    Ok(existing.is_some())
}

fn kind(group: &Group) -> &'static str {
    if group.built_in { "system" } else { "custom" }
}

pub fn render(collection: &str, id: &str, group: &Group) -> Value {
    let properties = json!({
        "displayName": group.display_name,
        "description": group.description,
        "builtIn": group.built_in,
        "type": kind(group),
        "externalId": null,
    });
    entity(collection, id, properties)
}
