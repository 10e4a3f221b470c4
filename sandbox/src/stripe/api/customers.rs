//! Customers, and their way into the customer portal.

use serde_json::Value;

use super::{
    paging::page,
    params::{Params, required},
};
use crate::stripe::{
    account::{Account, Customer, DAY, PortalSession, new_id, now},
    problem::Problem,
    shapes,
};

const PORTAL_LOCALES: &str = "auto bg cs da de el en en-AU en-CA en-GB en-IE en-IN en-NZ en-SG es es-419 et fi \
                              fil fr fr-CA hr hu id it ja ko lt lv ms mt nb nl pl pt pt-BR ro ru sk sl sv th tr \
                              vi zh zh-HK zh-TW";

pub fn create(account: &mut Account, params: Params) -> Result<Customer, Problem> {
    let customer = changed(Customer { id: new_id("cus"), created: now(), ..Customer::default() }, params)?;
    account.customers.push(customer.clone());
    Ok(customer)
}

pub fn update(account: &mut Account, id: &str, params: Params) -> Result<Customer, Problem> {
    let customer = account.customer(id)?;
    *customer = changed(customer.clone(), params)?;
    Ok(customer.clone())
}

pub fn list(account: &Account, mut params: Params) -> Result<Value, Problem> {
    let email = params.email("email")?;
    let customers = account.customers.iter().filter(|customer| email.is_none() || customer.email == email);
    page("/v1/customers", customers.map(shapes::customer).collect(), params)
}

pub fn open_portal(account: &mut Account, mut params: Params) -> Result<PortalSession, Problem> {
    let session = PortalSession {
        id: new_id("bps"),
        created: now(),
        customer: required("customer", |name| params.id(name))?,
        return_url: params.url("return_url")?,
        locale: params.choice("locale", PORTAL_LOCALES)?,
    };
    params.finish()?;
    account.customer(&session.customer).map_err(|problem| problem.in_param("customer"))?;
    account.portal_sessions.retain(|earlier| now() - earlier.created < DAY);
    account.portal_sessions.push(session.clone());
    Ok(session)
}

fn changed(mut customer: Customer, mut params: Params) -> Result<Customer, Problem> {
    if params.mentions("email") {
        customer.email = params.email("email")?;
    }
    if params.mentions("name") {
        customer.name = params.text("name", 256)?;
    }
    if let Some(locales) = params.list("preferred_locales") {
        customer.preferred_locales = locales;
    }
    customer.metadata = params.metadata("metadata", customer.metadata)?;
    params.finish()?;
    Ok(customer)
}
