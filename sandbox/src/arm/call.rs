//! A request addressed to the service, in the right API version, with its path taken apart.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::{
    API_VERSION, PERMISSIONS_API_VERSION, PERMISSIONS_PATH, RESOURCE_ID,
    properties::Properties,
    reply::{Problem, etag},
};
use crate::{calls::Record, service::Version, world::Addresses};

pub struct Call<'a> {
    pub method: String,
    /// Decoded, after the resource id. Names of collections and actions are in lower case.
    pub segments: Vec<String>,
    pub addresses: &'a Addresses,
    path: String,
    query: BTreeMap<String, String>,
    if_match: Option<String>,
    body: Option<Value>,
}

impl<'a> Call<'a> {
    pub fn parse(record: &Record, addresses: &'a Addresses) -> Result<Self, Problem> {
        let query: BTreeMap<_, _> = form_urlencoded::parse(record.query.as_bytes()).into_owned().collect();
        let is_permissions =
            within_service(&record.path).is_some_and(|rest| rest.eq_ignore_ascii_case(PERMISSIONS_PATH));
        let served = if is_permissions { PERMISSIONS_API_VERSION } else { API_VERSION };
        match query.get("api-version").map(String::as_str) {
            Some(version) if version == served => {}
            Some(_) => {
                let message = format!("The sandbox serves this in api-version {served} only.");
                return Err(Problem::new(400, "InvalidApiVersionParameter", message));
            }
            None => return Err(Problem::new(400, "MissingApiVersionParameter", "api-version is required.")),
        }
        let rest = within_service(&record.path).ok_or_else(|| Problem::not_found("Service"))?;
        let segments = rest.split('/').skip(1).enumerate().map(|(index, segment)| {
            let segment = percent_decode_str(segment).decode_utf8_lossy();
            if index % 2 == 0 { segment.to_ascii_lowercase() } else { segment.into_owned() }
        });
        Ok(Self {
            method: record.method.clone(),
            segments: segments.collect(),
            addresses,
            path: record.path.clone(),
            query,
            if_match: record.if_match.clone(),
            body: record.request.clone(),
        })
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.query.get(name).map(String::as_str)
    }

    pub fn flag(&self, name: &str) -> bool {
        self.parameter(name).is_some_and(|value| value.eq_ignore_ascii_case("true"))
    }

    /// This call's address, ready for more query parameters.
    pub fn own_url(&self) -> String {
        format!("{}{}?api-version={API_VERSION}", self.addresses.management, self.path)
    }

    pub fn properties(&self) -> Result<Properties<'_>, Problem> {
        let properties = self.body.as_ref().and_then(|body| body.get("properties"));
        properties.filter(|properties| properties.is_object()).map(Properties).ok_or_else(|| {
            Problem::invalid_field("properties", "The body must be JSON with a properties object.")
        })
    }

    pub fn require_if_match(&self) -> Result<(), Problem> {
        self.if_match.as_ref().map(drop).ok_or_else(|| Problem::invalid("The If-Match header is required."))
    }

    /// If-Match is optional on PUT and required on PATCH and DELETE.
    pub fn check_version(&self, current: Option<Version>) -> Result<(), Problem> {
        if self.method != "PUT" {
            self.require_if_match()?;
        }
        match self.if_match.as_deref() {
            None | Some("*") => Ok(()),
            Some(sent) if current.is_some_and(|version| etag(version) == sent) => Ok(()),
            Some(_) => Err(Problem::precondition_failed()),
        }
    }
}

/// What follows the service's resource id, which ARM compares without case.
pub fn within_service(path: &str) -> Option<&str> {
    let (start, rest) = path.split_at_checked(RESOURCE_ID.len())?;
    (start.eq_ignore_ascii_case(RESOURCE_ID) && (rest.is_empty() || rest.starts_with('/'))).then_some(rest)
}

/// The id as it is stored, if it is there in any case.
pub fn stored_id<'a, T>(entities: &'a BTreeMap<String, T>, id: &str) -> Option<&'a String> {
    entities.keys().find(|stored| stored.eq_ignore_ascii_case(id))
}

pub fn check_id(id: &str, max_length: usize) -> Result<(), Problem> {
    if (1..=max_length).contains(&id.chars().count())
        && !id.contains(['*', '#', '&', '+', ':', '<', '>', '?', '/'])
    {
        return Ok(());
    }
    Err(Problem::invalid_field("id", format!("An id has 1 to {max_length} characters, none of *#&+:<>?/.")))
}
