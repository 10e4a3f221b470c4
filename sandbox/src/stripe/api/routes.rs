//! Which function answers which method and path, and `expand`, which any of them takes.

use serde_json::Value;

use super::{checkout, customers, params::Params, subscriptions};
use crate::stripe::{account::Account, problem::Problem, shapes};

pub fn read(account: &Account, path: &str, mut params: Params, origin: &str) -> Result<Value, Problem> {
    let (object, id, expandable): (_, _, &[&str]) = match segments(path)[..] {
        ["customers"] => return customers::list(account, params),
        ["subscriptions"] => return subscriptions::list(account, params),
        ["customers", id] => ("customer", id, &[]),
        ["checkout", "sessions", id] => ("checkout.session", id, &["customer", "invoice", "subscription"]),
        ["subscriptions", id] => ("subscription", id, &["customer", "latest_invoice"]),
        ["invoices", id] => ("invoice", id, &["customer"]),
        _ => return Err(unknown("GET", path)),
    };
    let expand = params.list("expand").unwrap_or_default();
    params.finish()?;
    let found = find(account, id, origin).filter(|found| found["object"] == object);
    let mut found = found.ok_or_else(|| Problem::missing(object, id))?;
    for field in expand {
        if !expandable.contains(&field.as_str()) {
            return Err(Problem::invalid("expand", format!("The sandbox cannot expand {field}.")));
        }
        if let Some(whole) = found[&field].as_str().and_then(|id| find(account, id, origin)) {
            found[&field] = whole;
        }
    }
    Ok(found)
}

pub fn write(
    account: &mut Account,
    method: &str,
    path: &str,
    params: Params,
    origin: &str,
) -> Result<Value, Problem> {
    Ok(match (method, &segments(path)[..]) {
        ("POST", ["customers"]) => shapes::customer(&customers::create(account, params)?),
        ("POST", ["customers", id]) => shapes::customer(&customers::update(account, id, params)?),
        ("POST", ["checkout", "sessions"]) => shapes::session(&checkout::create(account, params)?, origin),
        ("POST", ["checkout", "sessions", id, "expire"]) => {
            params.finish()?;
            shapes::session(&account.expire_session(id)?, origin)
        }
        ("POST", ["subscriptions", id]) => shapes::subscription(&subscriptions::update(account, id, params)?),
        ("DELETE", ["subscriptions", id]) => {
            shapes::subscription(&subscriptions::cancel(account, id, params)?)
        }
        ("POST", ["billing_portal", "sessions"]) => {
            shapes::portal_session(&customers::open_portal(account, params)?, origin)
        }
        _ => return Err(unknown(method, path)),
    })
}

fn find(account: &Account, id: &str, origin: &str) -> Option<Value> {
    match id.split('_').next()? {
        "cus" => account.customers.iter().find(|it| it.id == id).map(shapes::customer),
        "cs" => account.sessions.iter().find(|it| it.id == id).map(|it| shapes::session(it, origin)),
        "sub" => account.subscriptions.iter().find(|it| it.id == id).map(shapes::subscription),
        "in" => account.invoices.iter().find(|it| it.id == id).map(shapes::invoice),
        _ => None,
    }
}

fn segments(path: &str) -> Vec<&str> {
    path.split('/').skip(2).collect()
}

/// Without the code `resource_missing`, which a client would take to mean that an object is gone.
fn unknown(method: &str, path: &str) -> Problem {
    Problem::new(404, format!("Unrecognized request URL ({method}: {path}). The sandbox does not have it."))
}
