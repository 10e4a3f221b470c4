//! APIM's products, and the groups that decide who sees them.

use reqwest::Method;
use serde::Deserialize;

use super::client::{Apim, Entity};
use super::error::ApimError;

#[derive(Debug, Clone)]
pub struct Product {
    pub id: String,
    pub name: String,
    description: String,
    pub terms: Option<String>,
    pub published: bool,
    pub needs_subscription: bool,
    pub needs_approval: bool,
    /// For each user.
    pub limit: Option<usize>,
}

impl Product {
    /// The description with only formatting and links left in it, safe to put in a page as it is.
    pub fn description_html(&self) -> String {
        let tags =
            ["a", "b", "blockquote", "br", "code", "em", "i", "li", "ol", "p", "pre", "strong", "u", "ul"];
        ammonia::Builder::default()
            .tags(tags.into())
            .url_schemes(["http", "https", "mailto"].into())
            .url_relative(ammonia::UrlRelative::Deny)
            .clean(&self.description)
            .to_string()
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ProductProperties {
    display_name: Option<String>,
    description: Option<String>,
    terms: Option<String>,
    state: Option<String>,
    subscription_required: Option<bool>,
    approval_required: Option<bool>,
    subscriptions_limit: Option<usize>,
}

impl From<Entity<ProductProperties>> for Product {
    fn from(Entity { name, properties }: Entity<ProductProperties>) -> Self {
        Self {
            name: properties.display_name.unwrap_or_else(|| name.clone()),
            id: name,
            description: properties.description.unwrap_or_default(),
            terms: properties.terms.filter(|terms| !terms.trim().is_empty()),
            published: properties.state.as_deref() == Some("published"),
            needs_subscription: properties.subscription_required.unwrap_or(true),
            needs_approval: properties.approval_required.unwrap_or(false),
            limit: properties.subscriptions_limit,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Group {
    pub id: String,
    pub is_administrators: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct GroupProperties {
    display_name: Option<String>,
    built_in: Option<bool>,
}

impl Apim {
    pub async fn product(&self, id: &str) -> Result<Option<Product>, ApimError> {
        let reply = self.find(&self.call(Method::GET, &["products", id])).await?;
        reply.map(|reply| reply.json::<Entity<ProductProperties>>().map(Product::from)).transpose()
    }

    pub async fn products(&self) -> Result<Vec<Product>, ApimError> {
        let products = self.list::<ProductProperties>(self.call(Method::GET, &["products"])).await?;
        Ok(products.into_iter().map(Product::from).collect())
    }

    pub async fn product_groups(&self, id: &str) -> Result<Vec<Group>, ApimError> {
        self.groups_at(&["products", id, "groups"]).await
    }

    pub(super) async fn groups_at(&self, path: &[&str]) -> Result<Vec<Group>, ApimError> {
        let groups = self.list::<GroupProperties>(self.call(Method::GET, path)).await?;
        let group = |Entity { name, properties }: Entity<GroupProperties>| {
            // A built-in group's id is its name on some services and a hex number on others.
            let built_in_name = properties.display_name.filter(|_| properties.built_in != Some(false));
            let is_administrators = [Some(&name), built_in_name.as_ref()]
                .into_iter()
                .flatten()
                .any(|name| name.eq_ignore_ascii_case("administrators"));
            Group { id: name.to_lowercase(), is_administrators }
        };
        Ok(groups.into_iter().map(group).collect())
    }
}
