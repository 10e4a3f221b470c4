//! A TOML tree in which each value remembers where it came from.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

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
    pub fn parse(text: &str) -> Result<Self, Vec<super::Mistake>> {
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line_of = |offset: usize| breaks.partition_point(|at| *at < offset) + 1;
        let (table, errors) = DeTable::parse_recoverable(text);
        if errors.is_empty() {
            return Ok(Self { origin: Origin::Nowhere, value: table_value(table.get_ref(), &line_of) });
        }
        let mut mistakes: Vec<_> = errors
            .iter()
            .map(|error| {
                let line = error.span().map_or(1, |span| line_of(span.start));
                let source = text.lines().nth(line - 1).unwrap_or_default();
                let key = source.split_once('=').map_or("", |(key, _)| key.trim());
                let advice = if source.contains(['“', '”', '„', '‘', '’']) {
                    "; use straight quotes (\")"
                } else if source.contains('\u{a0}') {
                    "; the line holds a non-breaking space"
                } else {
                    ""
                };
                let problem = format!("not valid TOML: {}{advice}", error.message());
                super::Mistake { origin: Origin::Line(line), key: key.to_owned(), problem }
            })
            .collect();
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

fn table_value(table: &DeTable<'_>, line_of: &impl Fn(usize) -> usize) -> Value {
    let entries =
        table.iter().map(|(key, value)| (key.get_ref().to_string(), Node::from_toml(value, line_of)));
    Value::Table(entries.collect())
}
