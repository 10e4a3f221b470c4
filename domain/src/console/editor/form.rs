//! Between one part's keys and its form's inputs. Only a key whose inputs were changed is written again.

use rules::Answers;
use toml::{Table, Value};

use super::place::Place;

/// Keeps the editor's inputs apart from those of the preview beside it.
pub const PREFIX: &str = "_edit.";
const TRANSLATED: [&str; 5] = ["name", "title", "description", "label", "help"];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Word,
    Number,
    Flag,
    List,
    Text,
    Condition,
    Options,
}

fn keys(place: Place) -> &'static [(&'static str, Shape)] {
    use Shape::*;
    match place {
        Place::Settings => &[("approval", Word), ("silent", Flag)],
        Place::Plan(_) => &[
            ("id", Word),
            ("name", Text),
            ("description", Text),
            ("price", Word),
            ("currency", Word),
            ("interval", Word),
            ("trial_days", Number),
            ("payment", List),
        ],
        Place::Step(_) => &[("title", Text), ("description", Text), ("url", Word), ("when", Condition)],
        Place::Field(..) | Place::Option(..) => &[
            ("id", Word),
            ("kind", Word),
            ("label", Text),
            ("help", Text),
            ("required", Flag),
            ("min_length", Number),
            ("max_length", Number),
            ("pattern", Word),
            ("min", Number),
            ("max", Number),
            ("options", Options),
            ("when", Condition),
        ],
    }
}

pub fn input_name(path: &[&str]) -> String {
    format!("{PREFIX}{}", path.join("."))
}

pub(super) fn languages_in(table: &Table) -> Vec<String> {
    let within = |(key, value): (&String, &Value)| match value {
        Value::Table(texts) if TRANSLATED.contains(&key.as_str()) => texts.keys().cloned().collect(),
        Value::Table(part) => languages_in(part),
        Value::Array(parts) => parts.iter().filter_map(Value::as_table).flat_map(languages_in).collect(),
        _ => Vec::new(),
    };
    table.iter().flat_map(within).collect()
}

fn plain(value: &Value) -> Vec<String> {
    match value {
        Value::String(text) => vec![text.clone()],
        Value::Array(items) => items.iter().flat_map(plain).collect(),
        other => vec![other.to_string()],
    }
}

fn show(name: &str, shape: Shape, value: &Value, languages: &[String], into: &mut Answers) {
    let mut set = |suffix: &str, values: Vec<String>| drop(into.insert(format!("{name}{suffix}"), values));
    match (shape, value) {
        (Shape::Flag, Value::Boolean(false)) => {}
        (Shape::Text, Value::Table(texts)) => {
            texts.iter().for_each(|(language, text)| set(&format!(".{language}"), plain(text)))
        }
        (Shape::Text, text) => set(&format!(".{}", languages[0]), plain(text)),
        (Shape::Condition, condition) => {
            let test = if condition.get("is_not").is_some() { "is_not" } else { "is" };
            set(".field", condition.get("field").map(plain).unwrap_or_default());
            set(".test", vec![test.to_owned()]);
            set(".values", vec![condition.get(test).map(plain).unwrap_or_default().join(", ")]);
        }
        (Shape::Options, options) => {
            for (index, option) in
                options.as_array().map_or(std::slice::from_ref(options), Vec::as_slice).iter().enumerate()
            {
                for (key, shape) in [("id", Shape::Word), ("label", Shape::Text)] {
                    option.get(key).into_iter().for_each(|value| {
                        show(&format!("{name}.{index}.{key}"), shape, value, languages, into)
                    });
                }
            }
        }
        _ => set("", plain(value)),
    }
}

pub(super) fn values(table: &Table, place: Place, languages: &[String]) -> Answers {
    let mut values = Answers::new();
    for (key, shape) in keys(place) {
        table
            .get(*key)
            .into_iter()
            .for_each(|value| show(&input_name(&[key]), *shape, value, languages, &mut values));
    }
    values
}

/// `None` leaves the key out.
fn read(name: &str, shape: Shape, typed: &Answers, languages: &[String]) -> Option<Value> {
    let get = |suffix: &str| {
        let text = typed.get(&format!("{name}{suffix}"))?.first()?.trim().replace("\r\n", "\n");
        Some(text).filter(|text| !text.is_empty())
    };
    match shape {
        Shape::Word => get("").map(Value::from),
        Shape::Number => {
            get("").map(|text| text.parse().map_or_else(|_| text.clone().into(), Value::Integer))
        }
        Shape::Flag => get("").map(|_| true.into()),
        Shape::List => typed.get(name).cloned().map(Value::from),
        Shape::Text => {
            let texts: Table = languages
                .iter()
                .filter_map(|language| Some((language.clone(), get(&format!(".{language}"))?.into())))
                .collect();
            match texts.get(&languages[0]) {
                Some(only) if texts.len() == 1 => Some(only.clone()),
                _ => (!texts.is_empty()).then(|| texts.into()),
            }
        }
        Shape::Condition => {
            let listed = get(".values").unwrap_or_default();
            let value = |text: &str| text.parse().map_or_else(|_| text.into(), Value::Boolean);
            let values = match listed.split(',').map(str::trim).collect::<Vec<_>>()[..] {
                [one] => value(one),
                ref several => several.to_vec().into(),
            };
            let test = if get(".test").as_deref() == Some("is_not") { "is_not" } else { "is" };
            Some(
                Table::from_iter([("field".to_owned(), get(".field")?.into()), (test.to_owned(), values)])
                    .into(),
            )
        }
        Shape::Options => {
            let option = |index: usize| {
                let label = read(&format!("{name}.{index}.label"), Shape::Text, typed, languages);
                let id = get(&format!(".{index}.id"))
                    .or_else(|| label.as_ref().map(|label| id_for(label, index)))?;
                Some(
                    Table::from_iter(
                        [("id".to_owned(), id.into())]
                            .into_iter()
                            .chain(label.map(|label| ("label".to_owned(), label))),
                    )
                    .into(),
                )
            };
            let rows = (0..).take_while(|index| typed.contains_key(&format!("{name}.{index}.id")));
            Some(rows.filter_map(option).collect::<Vec<Value>>())
                .filter(|options| !options.is_empty())
                .map(Value::from)
        }
    }
}

/// An id for an option that was given only a label.
fn id_for(label: &Value, index: usize) -> String {
    let text = label
        .as_table()
        .and_then(|texts| texts.values().next())
        .unwrap_or(label)
        .as_str()
        .unwrap_or_default()
        .to_lowercase();
    let words: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).take(4).collect();
    if words.is_empty() {
        format!("option_{}", index + 1)
    } else {
        words.join("_").chars().take(40).collect()
    }
}

/// What the form shows, and so sends, for a key that the file leaves out.
fn is_default(key: &str, value: &Value) -> bool {
    match key {
        "approval" => plain(value) == ["auto"],
        "payment" => plain(value) == ["invoice"],
        _ => false,
    }
}

pub(super) fn apply(table: &mut Table, place: Place, typed: &Answers, languages: &[String]) {
    let shown = values(table, place, languages);
    for (key, shape) in keys(place) {
        let name = input_name(&[key]);
        let new = read(&name, *shape, typed, languages)
            .filter(|value| table.contains_key(*key) || !is_default(key, value));
        if new != read(&name, *shape, &shown, languages) {
            match new {
                Some(value) => table.insert((*key).to_owned(), value),
                None => table.remove(*key),
            };
        }
    }
    // The form hides what does not apply to a field's kind, so nobody could clear it.
    let kind = table.get("kind").and_then(Value::as_str).unwrap_or_default().to_owned();
    let applies = |key: &str| match key {
        "options" => matches!(kind.as_str(), "choice" | "multi-choice"),
        "min" | "max" => matches!(kind.as_str(), "number" | "date" | "multi-choice"),
        "min_length" | "max_length" | "pattern" => {
            matches!(kind.as_str(), "text" | "long-text" | "email" | "url")
        }
        _ => true,
    };
    table.retain(|key, _| applies(key));
}
