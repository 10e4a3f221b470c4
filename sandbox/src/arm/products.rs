//! Products, and the groups that may see them.

use serde_json::{Value, json};

use super::{
    call::{Call, check_id},
    groups,
    paging::page,
    properties::{ANY_LENGTH, Properties},
    reply::{Outcome, Problem, Reply, entity},
};
use crate::service::{ADMINISTRATORS, Product, Service, Version};

pub fn find<'a>(service: &'a Service, id: &str) -> Result<&'a Product, Problem> {
    service.products.get(id).ok_or_else(|| Problem::not_found("Product"))
}

pub fn get(service: &Service, id: &str) -> Outcome {
    let product = find(service, id)?;
    Ok(Reply::ok(render(id, product)).version(product.version))
}

pub fn list(service: &Service, call: &Call) -> Outcome {
    let products = service.products.iter().map(|(id, product)| {
        let mut body = render(id, product);
        if call.flag("expandGroups") {
            body["properties"]["groups"] = groups::inline(service, |group| product.groups.contains(group));
        }
        body
    });
    page(call, &["name", "displayName", "description", "terms", "state"], products)
}

pub fn save(service: &mut Service, call: &Call, id: &str) -> Outcome {
    check_id(id, 256)?;
    let sent = call.properties()?;
    let existing = service.products.get(id);
    let mut product = if call.method == "PUT" {
        sent.require(&["displayName"])?;
        let groups =
            existing.map_or_else(|| [ADMINISTRATORS.into()].into(), |product| product.groups.clone());
        Product { subscription_required: true, groups, ..Product::default() }
    } else {
        find(service, id)?.clone()
    };
    call.check_version(existing.map(|product| product.version))?;
    apply(sent, &mut product)?;
    let reply = Reply::saved(existing.is_none(), render(id, &product)).version(product.version);
    service.products.insert(id.to_owned(), product);
    Ok(reply)
}

fn apply(sent: Properties, product: &mut Product) -> Result<(), Problem> {
    if let Some(name) = sent.text("displayName", 1..=300)? {
        product.display_name = name;
    }
    if sent.mentions("description") {
        product.description = sent.text("description", 0..=1000)?;
    }
    if sent.mentions("terms") {
        product.terms = sent.text("terms", ANY_LENGTH)?;
    }
    if sent.mentions("subscriptionsLimit") {
        product.limit = sent.count("subscriptionsLimit")?;
    }
    if let Some(state) = sent.choice("state", &["published", "notPublished"])? {
        product.published = state == "published";
    }
    product.subscription_required =
        sent.flag("subscriptionRequired")?.unwrap_or(product.subscription_required);
    product.approval_required = sent.flag("approvalRequired")?.unwrap_or(product.approval_required);
    product.version = Version::default();
    Ok(())
}

pub fn delete(service: &mut Service, call: &Call, id: &str) -> Outcome {
    call.check_version(service.products.get(id).map(|product| product.version))?;
    if !call.flag("deleteSubscriptions")
        && service.subscriptions.values().any(|held| held.product() == Some(id))
    {
        return Err(Problem::invalid("The product has subscriptions. Send deleteSubscriptions=true."));
    }
    service.subscriptions.retain(|_, subscription| subscription.product() != Some(id));
    Ok(Reply::deleted(service.products.remove(id).is_some()))
}

pub fn groups(service: &Service, call: &Call, id: &str) -> Outcome {
    let product = find(service, id)?;
    groups::list_where(service, call, &format!("products/{id}/groups"), |group| {
        product.groups.contains(group)
    })
}

pub fn has_group(service: &Service, id: &str, group_id: &str) -> Outcome {
    Ok(Reply::empty(if find(service, id)?.groups.contains(group_id) { 204 } else { 404 }))
}

pub fn add_group(service: &mut Service, id: &str, group_id: &str) -> Outcome {
    let body = groups::render(&format!("products/{id}/groups"), group_id, groups::find(service, group_id)?);
    let product = service.products.get_mut(id).ok_or_else(|| Problem::not_found("Product"))?;
    Ok(Reply::saved(product.groups.insert(group_id.to_owned()), body))
}

pub fn remove_group(service: &mut Service, id: &str, group_id: &str) -> Outcome {
    let product = service.products.get_mut(id).ok_or_else(|| Problem::not_found("Product"))?;
    Ok(Reply::deleted(product.groups.remove(group_id)))
}

fn render(id: &str, product: &Product) -> Value {
    let properties = json!({
        "displayName": product.display_name,
        "description": product.description,
        "terms": product.terms,
        "subscriptionRequired": product.subscription_required,
        "approvalRequired": product.subscription_required.then_some(product.approval_required),
        "subscriptionsLimit": product.limit,
        "state": if product.published { "published" } else { "notPublished" },
    });
    entity("products", id, properties)
}
