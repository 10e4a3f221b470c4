//! Long-running operations: the 202, both ways to poll it, and publishing the portal.

use chrono::Utc;
use serde_json::{Value, json};

use super::{
    API_VERSION, RESOURCE_ID,
    call::{Call, check_id},
    paging::page,
    reply::{Outcome, Problem, Reply, entity, timestamp},
};
use crate::service::{Revision, Service, Version, Work};

pub fn accept(service: &mut Service, call: &Call, work: Work, final_status: u16) -> Reply {
    let id = service.begin(work);
    let management = &call.addresses.management;
    let status = format!("{management}{RESOURCE_ID}/tenant/operationResults/{id}?api-version={API_VERSION}");
    come_back(call, &id, &final_status.to_string()).header("azure-asyncoperation", status)
}

fn come_back(call: &Call, id: &str, final_status: &str) -> Reply {
    Reply::empty(202).header("location", format!("{}&asyncId={id}&asyncCode={final_status}", call.own_url()))
}

fn is_pending(service: &Service, id: &str) -> Result<bool, Problem> {
    Ok(service.operations.get(id).ok_or_else(|| Problem::not_found("Operation"))?.pending.is_some())
}

/// A GET of the `Location` address.
pub fn poll(service: &Service, call: &Call) -> Outcome {
    let id = call.parameter("asyncId").unwrap_or_default();
    if is_pending(service, id)? {
        return Ok(come_back(call, id, call.parameter("asyncCode").unwrap_or_default()));
    }
    match &call.segments[..] {
        [collection, id] if collection == "portalrevisions" => {
            let mut reply = revision(service, id)?;
            reply.status = 201;
            Ok(reply)
        }
        _ => Ok(Reply::empty(204)),
    }
}

/// A GET of the `Azure-AsyncOperation` address.
pub fn status(service: &Service, id: &str) -> Outcome {
    let status = if is_pending(service, id)? { "InProgress" } else { "Succeeded" };
    Ok(Reply::ok(json!({ "id": id, "status": status })))
}

pub fn publish(service: &mut Service, call: &Call, id: &str) -> Outcome {
    check_id(id, 256)?;
    let sent = call.properties()?;
    let description = sent.text("description", 0..=2000)?;
    let make_current = sent.flag("isCurrent")?.unwrap_or(false);
    let revision =
        Revision { description, completed: false, created: Utc::now(), version: Version::default() };
    service.revisions.insert(id.to_owned(), revision);
    Ok(accept(service, call, Work::Publish { revision: id.to_owned(), make_current }, 201))
}

pub fn revision(service: &Service, id: &str) -> Outcome {
    let revision = service.revisions.get(id).ok_or_else(|| Problem::not_found("Portal revision"))?;
    Ok(Reply::ok(render(service, id, revision)).version(revision.version))
}

pub fn revisions(service: &Service, call: &Call) -> Outcome {
    let revisions = service.revisions.iter().map(|(id, revision)| render(service, id, revision));
    let mut reply = page(call, &["name", "description"], revisions)?;
    // Unlike the other lists, this one has no total in the specification.
    if let Some(Value::Object(list)) = &mut reply.body {
        list.remove("count");
    }
    Ok(reply)
}

fn render(service: &Service, id: &str, revision: &Revision) -> Value {
    let properties = json!({
        "description": revision.description,
        "status": if revision.completed { "completed" } else { "publishing" },
        "statusDetails": null,
        "provisioningState": if revision.completed { "Succeeded" } else { "InProgress" },
        "isCurrent": service.current_revision.as_deref() == Some(id),
        "createdDateTime": timestamp(revision.created),
        "updatedDateTime": timestamp(revision.created),
    });
    entity("portalRevisions", id, properties)
}
