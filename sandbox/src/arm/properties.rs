//! Reads the fields of a request body within their limits. A null counts as absent.

use std::ops::RangeInclusive;

use chrono::{DateTime, Utc};
use serde_json::Value;

use super::reply::Problem;

pub const ANY_LENGTH: RangeInclusive<usize> = 0..=usize::MAX;

type Field<T> = Result<Option<T>, Problem>;

#[derive(Clone, Copy)]
pub struct Properties<'a>(pub &'a Value);

impl<'a> Properties<'a> {
    pub fn nested(self, name: &str) -> Self {
        Self(&self.0[name])
    }

    /// Whether the field was sent at all: an explicit null clears an optional field.
    pub fn mentions(self, name: &str) -> bool {
        self.0.get(name).is_some()
    }

    pub fn require(self, names: &[&str]) -> Result<(), Problem> {
        match names.iter().find(|name| self.0[**name].is_null()) {
            Some(name) => Err(Problem::invalid_field(name, format!("'{name}' is required."))),
            None => Ok(()),
        }
    }

    pub fn text(self, name: &str, length: RangeInclusive<usize>) -> Field<String> {
        let expected = match *length.end() {
            usize::MAX => "text".to_owned(),
            most => format!("text of {} to {most} characters", length.start()),
        };
        // .NET counts UTF-16 units.
        self.read(name, &expected, |value| {
            value.as_str().filter(|text| length.contains(&text.encode_utf16().count())).map(String::from)
        })
    }

    pub fn choice(self, name: &str, choices: &[&str]) -> Field<String> {
        self.read(name, &format!("one of {}", choices.join(", ")), |value| {
            value.as_str().filter(|text| choices.contains(text)).map(String::from)
        })
    }

    pub fn flag(self, name: &str) -> Field<bool> {
        self.read(name, "true or false", Value::as_bool)
    }

    pub fn count(self, name: &str) -> Field<u32> {
        self.read(name, "a whole number", |value| value.as_u64()?.try_into().ok())
    }

    pub fn time(self, name: &str) -> Field<DateTime<Utc>> {
        self.read(name, "an ISO 8601 time with its zone", |value| value.as_str()?.parse().ok())
    }

    pub fn read<T>(self, name: &str, expected: &str, parse: impl FnOnce(&'a Value) -> Option<T>) -> Field<T> {
        match &self.0[name] {
            Value::Null => Ok(None),
            value => parse(value)
                .map(Some)
                .ok_or_else(|| Problem::invalid_field(name, format!("'{name}' must be {expected}."))),
        }
    }
}
