//! One page of a list, as `limit` and `starting_after` ask for it.

use serde_json::Value;

use super::params::Params;
use crate::stripe::{problem::Problem, shapes};

/// One page of objects that are given oldest first. Stripe lists the newest first.
pub fn page(url: &str, mut objects: Vec<Value>, mut params: Params) -> Result<Value, Problem> {
    let limit = params.integer("limit", 1..=100)?.map_or(10, |limit| limit as usize);
    if let Some(last) = params.id("starting_after")? {
        let position = objects.iter().position(|object| object["id"] == last);
        objects
            .truncate(position.ok_or_else(|| Problem::missing("object", &last).in_param("starting_after"))?);
    }
    params.finish()?;
    let has_more = objects.len() > limit;
    Ok(shapes::list(url, objects.into_iter().rev().take(limit).collect(), has_more))
}
