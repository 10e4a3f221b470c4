//! Typed access to a document's tables and values. A value is never repeated in a mistake: it may be a secret.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use url::{Host, Url};

use super::node::{Node, Origin, Value};
use super::{Mistake, Notes};

const MAX_KEYS: usize = 1000;

/// One value, with the key that leads to it.
#[derive(Clone)]
pub struct Entry<'a> {
    node: &'a Node,
    key: String,
    notes: &'a Notes,
}

impl<'a> Entry<'a> {
    pub(super) fn root(node: &'a Node, notes: &'a Notes) -> Self {
        Self { node, key: String::new(), notes }
    }

    /// Notes a mistake in this value. Returns `None`, to stand where the value would.
    pub fn reject<T>(&self, problem: impl Into<String>) -> Option<T> {
        self.note(self.key.clone(), problem.into());
        None
    }

    fn note(&self, key: String, problem: String) {
        self.notes.mistakes.borrow_mut().push(Mistake { origin: self.node.origin.clone(), key, problem });
    }

    fn child_key(&self, name: &str) -> String {
        if self.key.is_empty() { name.to_owned() } else { format!("{}.{name}", self.key) }
    }

    /// Text, without the spaces that come along when it is pasted.
    pub fn text(&self) -> Option<&'a str> {
        match &self.node.value {
            Value::Text(text) | Value::Untyped(text, _) => Some(text.trim()),
            _ => self.reject("expected text in quotes"),
        }
    }

    /// Text that `parse` must accept; `expected` completes the sentence "expected …".
    pub fn parse<T>(&self, expected: &str, parse: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        match &self.node.value {
            Value::Text(text) | Value::Untyped(text, _) => parse(text.trim()),
            _ => return self.reject(format!("expected {expected}, in quotes")),
        }
        .or_else(|| self.reject(format!("expected {expected}")))
    }

    /// Like [`Self::parse`], for numbers and dates, which may stand with or without quotes.
    pub fn parse_literal<T>(&self, expected: &str, parse: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        match &self.node.value {
            Value::Text(text) | Value::Untyped(text, _) | Value::Number(text) | Value::Date(text) => {
                parse(text.trim())
            }
            _ => None,
        }
        .or_else(|| self.reject(format!("expected {expected}")))
    }

    pub fn one_of<T: Clone>(&self, choices: &[(&str, T)]) -> Option<T> {
        let names: Vec<String> = choices.iter().map(|(name, _)| format!("\"{name}\"")).collect();
        self.parse(&format!("one of {}", names.join(", ")), |text| {
            choices.iter().find(|(name, _)| *name == text).map(|(_, value)| value.clone())
        })
    }

    /// An address that secrets or people may be sent to.
    pub fn url(&self) -> Option<Url> {
        self.parse("an https:// address (plain http only for localhost and 127.0.0.1)", |text| {
            let url = Url::parse(text).ok()?;
            (url.scheme() == "https" || (url.scheme() == "http" && is_loopback(&url))).then_some(url)
        })
    }

    pub fn number(&self, range: RangeInclusive<u32>) -> Option<u32> {
        let expected = format!("a whole number from {} to {}", range.start(), range.end());
        self.parse_literal(&expected, |text| text.parse().ok().filter(|number| range.contains(number)))
    }

    pub fn flag(&self) -> Option<bool> {
        match &self.node.value {
            Value::Flag(flag) => Some(*flag),
            Value::Untyped(text, _) => text.trim().to_lowercase().parse().ok(),
            _ => None,
        }
        .or_else(|| self.reject("expected true or false, without quotes"))
    }

    pub fn is_flag(&self) -> bool {
        matches!(self.node.value, Value::Flag(_))
    }

    pub fn is_from_variable(&self) -> bool {
        matches!(self.node.origin, Origin::Variable(_))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.node.value, Value::Table(_))
    }

    /// Reads every item, also after a bad one. A lone value stands for a list of one.
    pub fn list<T>(&self, mut read: impl FnMut(Entry<'a>) -> Option<T>) -> Option<Vec<T>> {
        let items = match &self.node.value {
            Value::List(items) | Value::Untyped(_, items) => items,
            _ => return read(self.clone()).map(|item| vec![item]),
        };
        let entry = |(at, node)| Self { node, key: format!("{}[{}]", self.key, at + 1), notes: self.notes };
        let wanted = items.iter().enumerate().take_while(|_| self.notes.go_on());
        let read: Vec<T> = wanted.map(entry).filter_map(&mut read).collect();
        (read.len() == items.len()).then_some(read)
    }

    pub fn table(&self) -> Option<Table<'a>> {
        match &self.node.value {
            Value::Table(entries) if entries.len() > MAX_KEYS => {
                self.reject(format!("expected at most {MAX_KEYS} keys"))
            }
            Value::Table(entries) => Some(Table { entry: self.clone(), entries, asked: RefCell::default() }),
            _ => self.reject("expected a table of keys and values"),
        }
    }
}

pub struct Table<'a> {
    entry: Entry<'a>,
    entries: &'a [(String, Node)],
    asked: RefCell<Vec<String>>,
}

impl<'a> Table<'a> {
    pub fn get(&self, name: &str) -> Option<Entry<'a>> {
        self.asked.borrow_mut().push(name.to_owned());
        let (_, node) = self.entries.iter().find(|(key, _)| key == name)?;
        Some(Entry { node, key: self.entry.child_key(name), notes: self.entry.notes })
    }

    /// A key that may be left out. `None` also stands for a wrong value, which fails the whole document.
    pub fn optional<T>(&self, name: &str, read: impl FnOnce(Entry<'a>) -> Option<T>) -> Option<T> {
        self.get(name).and_then(read)
    }

    pub fn required<T>(&self, name: &str, read: impl FnOnce(Entry<'a>) -> Option<T>) -> Option<T> {
        self.get(name).or_else(|| self.reject(name, "missing; this key is required")).and_then(read)
    }

    /// A table that may be left out, in which case it reads as an empty one.
    pub fn section(&self, name: &str) -> Table<'a> {
        self.get(name).and_then(|entry| entry.table()).unwrap_or_else(|| Table {
            entry: Entry { key: self.entry.child_key(name), ..self.entry.clone() },
            entries: &[],
            asked: RefCell::default(),
        })
    }

    /// Every key, for tables whose keys the writer chooses.
    pub fn entries(&self) -> Vec<(&'a str, Entry<'a>)> {
        self.entries.iter().filter_map(|(name, _)| Some((name.as_str(), self.get(name)?))).collect()
    }

    /// Notes a mistake at a key, or at this table where the key is absent.
    pub fn reject<T>(&self, name: &str, problem: impl Into<String>) -> Option<T> {
        match self.get(name) {
            Some(entry) => entry.note(entry.key.clone(), problem.into()),
            None => self.entry.note(self.entry.child_key(name), problem.into()),
        }
        None
    }
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        let known = self.asked.take();
        let unknown = self.entries.iter().filter(|(name, _)| !known.contains(name));
        for (name, _) in unknown.take_while(|_| self.entry.notes.go_on()) {
            let likeness =
                |candidate: &&String| (strsim::jaro_winkler(&name.to_lowercase(), candidate) * 100.0) as u32;
            let problem = match known.iter().max_by_key(likeness).filter(|best| likeness(best) >= 80) {
                Some(best) => format!("unknown key; did you mean \"{best}\"?"),
                None => {
                    let names: std::collections::BTreeSet<&str> = known.iter().map(String::as_str).collect();
                    format!("unknown key; expected one of {}", Vec::from_iter(names).join(", "))
                }
            };
            self.reject::<()>(name, problem);
        }
    }
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        // Schemes that browsers do not know leave a numeric host as a name.
        Some(Host::Domain(name)) => {
            name == "localhost"
                || name.parse::<std::net::Ipv4Addr>().is_ok_and(|address| address.is_loopback())
        }
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}
