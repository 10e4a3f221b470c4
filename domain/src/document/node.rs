//! A TOML tree in which each value remembers where it came from.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Mistake;

const MOST_SYNTAX_ERRORS: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Line(usize),
    Variable(String),
    Nowhere,
}

pub(super) struct Node {
    pub origin: Origin,
    pub value: Value,
}

pub(super) enum Value {
    Text(String),
    /// A number as it was written, so that a decimal never passes through a float.
    Number(String),
    Flag(bool),
    Date(String),
    /// A variable's text, which has no type of its own, and its reading as a list.
    Untyped(String, Vec<Node>),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

impl Node {
    pub fn parse(text: &str) -> Result<Self, Vec<Mistake>> {
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line_of = |offset: usize| breaks.partition_point(|at| *at < offset) + 1;
        let (table, errors) = DeTable::parse_recoverable(text);
        if errors.is_empty() {
            return Ok(Self { origin: Origin::Nowhere, value: table_value(table.get_ref(), &line_of) });
        }
        let lines: Vec<&str> = text.lines().collect();
        let mistake = |error: &toml::de::Error| {
            let line = error.span().map(|span| line_of(span.start));
            let source = line.and_then(|line| lines.get(line - 1)).copied().unwrap_or_default();
            Mistake {
                origin: line.map_or(Origin::Nowhere, Origin::Line),
                key: key_of(source).unwrap_or_default().to_owned(),
                problem: syntax_problem(error.message(), source),
            }
        };
        let mut mistakes: Vec<_> = errors.iter().take(MOST_SYNTAX_ERRORS).map(mistake).collect();
        mistakes.sort_by(|a, b| a.origin.cmp(&b.origin));
        mistakes.dedup_by(|a, b| a.origin == b.origin);
        Err(mistakes)
    }

    pub fn set(&mut self, path: &[String], variable: &str, text: &str) {
        let origin = Origin::Variable(variable.to_owned());
        let Some((key, rest)) = path.split_first() else {
            let items = text.trim().trim_start_matches('[').trim_end_matches(']').split(',');
            let items = items
                .map(|item| item.trim().trim_matches(['"', '\'']))
                .filter(|item| !item.is_empty())
                .map(|item| Self {
                    origin: origin.clone(),
                    value: Value::Untyped(item.to_owned(), Vec::new()),
                });
            *self = Self { value: Value::Untyped(text.to_owned(), items.collect()), origin };
            return;
        };
        // Items are counted from 1, as in a mistake.
        if let Value::List(items) = &mut self.value
            && let Some(item) =
                key.parse::<usize>().ok().and_then(|place| items.get_mut(place.checked_sub(1)?))
        {
            return item.set(rest, variable, text);
        }
        if !matches!(self.value, Value::Table(_)) {
            self.value = Value::Table(Vec::new());
        }
        if let Value::Table(entries) = &mut self.value {
            let at = entries.iter().position(|(name, _)| name == key).unwrap_or_else(|| {
                entries.push((key.clone(), Self { origin, value: Value::Table(Vec::new()) }));
                entries.len() - 1
            });
            entries[at].1.set(rest, variable, text);
        }
    }

    fn from_toml(value: &Spanned<DeValue<'_>>, line_of: &impl Fn(usize) -> usize) -> Self {
        let origin = Origin::Line(line_of(value.span().start));
        let value = match value.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(number) => Value::Number(
                i128::from_str_radix(number.as_str(), number.radix())
                    .map_or_else(|_| number.as_str().to_owned(), |number| number.to_string()),
            ),
            DeValue::Float(number) => Value::Number(number.as_str().to_owned()),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(date) => Value::Date(date.to_string()),
            DeValue::Array(items) => {
                Value::List(items.iter().map(|item| Self::from_toml(item, line_of)).collect())
            }
            DeValue::Table(table) => table_value(table, line_of),
        };
        Self { origin, value }
    }
}

/// What stands before the first `=` is not always a key: base64 ends in one, and a URL with a password may hold one.
fn key_of(line: &str) -> Option<&str> {
    let key = line.split_once('=')?.0.trim();
    let is_plain = key.chars().all(|c| c.is_ascii_lowercase() || c == '_' || c == '.');
    (is_plain && key.len() <= 40).then_some(key)
}

fn syntax_problem(message: &str, line: &str) -> String {
    if message.contains("recursion") {
        return "nested too deeply; expected at most 80 levels".to_owned();
    }
    let advice = if line.contains(['“', '”', '„', '‘', '’']) {
        "; use straight quotes (\")"
    } else if line.contains('\u{a0}') {
        "; the line holds a non-breaking space"
    } else {
        ""
    };
    format!("not valid TOML: {message}{advice}")
}

fn table_value(table: &DeTable<'_>, line_of: &impl Fn(usize) -> usize) -> Value {
    let entries =
        table.iter().map(|(key, value)| (key.get_ref().to_string(), Node::from_toml(value, line_of)));
    Value::Table(entries.collect())
}
