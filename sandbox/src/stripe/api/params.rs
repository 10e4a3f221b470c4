//! Stripe's form encoding, with its brackets. Reading a parameter removes it, so what is left is unknown.

use std::ops::RangeInclusive;

use sha2::{Digest, Sha256};
use url::Url;

use crate::stripe::{account::Metadata, problem::Problem};

pub struct Params(Vec<(String, String)>);

impl Params {
    pub fn parse(query: &str, body: &[u8]) -> Self {
        let pairs = |encoded| form_urlencoded::parse(encoded).into_owned();
        Self(pairs(query.as_bytes()).chain(pairs(body)).collect())
    }

    /// The same for the same parameters in any order.
    pub fn fingerprint(&self, path: &str) -> String {
        let mut pairs: Vec<_> = self.0.iter().collect();
        pairs.sort();
        hex::encode(Sha256::digest(format!("{path} {pairs:?}")))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.0.iter().any(|(key, _)| key == name)
    }

    /// An empty value unsets a field, so it reads as none.
    pub fn text(&mut self, name: &str, max_length: usize) -> Result<Option<String>, Problem> {
        let sent = self.0.extract_if(.., |(key, _)| key == name).last();
        match sent.map(|(_, value)| value).filter(|value| !value.is_empty()) {
            Some(value) if value.chars().count() > max_length => Err(Problem::invalid(
                name,
                format!("Invalid string: must be at most {max_length} characters"),
            )),
            value => Ok(value),
        }
    }

    pub fn id(&mut self, name: &str) -> Result<Option<String>, Problem> {
        self.text(name, 5_000)
    }

    pub fn integer(&mut self, name: &str, range: RangeInclusive<i64>) -> Result<Option<i64>, Problem> {
        let expected = format!("an integer from {} to {}", range.start(), range.end());
        self.read(name, &expected, |text| text.parse().ok().filter(|number| range.contains(number)))
    }

    pub fn flag(&mut self, name: &str) -> Result<Option<bool>, Problem> {
        self.read(name, "true or false", |text| text.parse().ok())
    }

    /// `choices` are parted by spaces.
    pub fn choice(&mut self, name: &str, choices: &str) -> Result<Option<String>, Problem> {
        let expected = format!("one of: {choices}");
        self.read(name, &expected, |text| choices.split(' ').any(|it| it == text).then_some(text))
    }

    pub fn url(&mut self, name: &str) -> Result<Option<String>, Problem> {
        self.read(name, "an absolute URL", |text| {
            let is_web = Url::parse(&text).is_ok_and(|url| matches!(url.scheme(), "http" | "https"));
            (is_web && !text.contains(char::is_control)).then_some(text)
        })
    }

    pub fn email(&mut self, name: &str) -> Result<Option<String>, Problem> {
        self.read(name, "an email address", |text| {
            let has_parts =
                text.split_once('@').is_some_and(|(user, host)| !user.is_empty() && !host.is_empty());
            (has_parts && !text.contains(' ')).then_some(text)
        })
    }

    pub fn read<T>(
        &mut self,
        name: &str,
        expected: &str,
        parse: impl FnOnce(String) -> Option<T>,
    ) -> Result<Option<T>, Problem> {
        let invalid = || Problem::invalid(name, format!("Invalid {name}: must be {expected}"));
        self.text(name, 5_000)?.map(|text| parse(text).ok_or_else(invalid)).transpose()
    }

    /// Sent as `name[]` or `name[0]`; `name=` is the empty list.
    pub fn list(&mut self, name: &str) -> Option<Vec<String>> {
        let is_emptied = self.is_emptied(name);
        let is_index = |inner: &str| inner.bytes().all(|byte| byte.is_ascii_digit());
        let items = self.0.extract_if(.., |(key, _)| member(key, name).is_some_and(is_index));
        let items: Vec<_> = items.map(|(_, value)| value).collect();
        (is_emptied || !items.is_empty()).then_some(items)
    }

    /// Merges into `current`. An empty value removes its key, and `name=` removes them all.
    pub fn metadata(&mut self, name: &str, mut current: Metadata) -> Result<Metadata, Problem> {
        if self.is_emptied(name) {
            current.clear();
        }
        for (key, value) in self.0.extract_if(.., |(key, _)| member(key, name).is_some()) {
            current.insert(member(&key, name).unwrap_or_default().to_owned(), value);
        }
        current.retain(|_, value| !value.is_empty());
        let fits = |(key, value): (&String, &String)| {
            (1..=40).contains(&key.chars().count()) && value.chars().count() <= 500
        };
        if current.len() > 50 || !current.iter().all(fits) {
            let message = "Metadata has up to 50 keys of 40 characters, with values of 500 characters.";
            return Err(Problem::invalid(name, message));
        }
        Ok(current)
    }

    /// To be called before anything is changed.
    pub fn finish(self) -> Result<(), Problem> {
        self.0.first().map_or(Ok(()), |(name, _)| {
            Err(Problem::invalid(name, format!("Received unknown parameter: {name}"))
                .code("parameter_unknown"))
        })
    }

    fn is_emptied(&mut self, name: &str) -> bool {
        self.0.extract_if(.., |(key, value)| key == name && value.is_empty()).count() > 0
    }
}

pub fn required<T>(name: &str, read: impl FnOnce(&str) -> Result<Option<T>, Problem>) -> Result<T, Problem> {
    let missing =
        || Problem::invalid(name, format!("Missing required param: {name}.")).code("parameter_missing");
    read(name)?.ok_or_else(missing)
}

/// The `inner` of `name[inner]`.
fn member<'a>(key: &'a str, name: &str) -> Option<&'a str> {
    key.strip_prefix(name)?.strip_prefix('[')?.strip_suffix(']').filter(|inner| !inner.contains(['[', ']']))
}
