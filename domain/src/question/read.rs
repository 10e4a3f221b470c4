//! Reads a question and its condition from TOML.

use rules::{Condition, Decimal, Field, Kind};

use super::{Question, Text};
use crate::document::{Entry, Table};

pub const KINDS: [(&str, Kind); 9] = [
    ("text", Kind::Text),
    ("long-text", Kind::LongText),
    ("number", Kind::Number),
    ("email", Kind::Email),
    ("url", Kind::Url),
    ("date", Kind::Date),
    ("choice", Kind::Choice),
    ("multi-choice", Kind::MultiChoice),
    ("checkbox", Kind::Checkbox),
];
const MAX_FIELDS: usize = 200;
const MAX_OPTIONS: usize = 300;

/// The fields so far, which a condition may name and a new field may not repeat.
#[derive(Default)]
pub struct Scope {
    /// The field is `None` where it had a mistake: what refers to it is then not blamed as well.
    fields: Vec<(String, Option<Field>)>,
    reserved: Vec<&'static str>,
}

impl Scope {
    pub fn reserving(ids: &[&'static str]) -> Self {
        Self { fields: Vec::new(), reserved: ids.to_vec() }
    }

    /// Returns whether the id was free.
    pub(crate) fn declare(&mut self, id: &str, field: Option<Field>) -> bool {
        let free = self.fields.iter().all(|(known, _)| known != id);
        self.fields.push((id.to_owned(), field));
        free
    }
}

pub fn read_id(entry: Entry<'_>) -> Option<String> {
    entry.parse("an id of up to 64 letters, digits, _ and -, starting with a letter or digit", |id| {
        let allowed = id.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
        (allowed && id.len() <= 64 && id.starts_with(|c: char| c.is_ascii_alphanumeric()))
            .then(|| id.to_owned())
    })
}

pub fn read_question(entry: Entry<'_>, scope: &mut Scope) -> Option<Question> {
    let table = entry.table()?;
    let id = table.required("id", read_id);
    let kind = table.required("kind", |entry| entry.one_of(&KINDS));
    let label = table.required("label", Text::read);
    let help = table.optional("help", Text::read);
    let options = match kind {
        Some(Kind::Choice | Kind::MultiChoice) => table.required("options", read_options),
        None => table.optional("options", read_options),
        Some(_) => table
            .optional("options", |entry| entry.reject("only choice and multi-choice have options"))
            .or(Some(Vec::new())),
    };
    let complete = kind.is_some() && options.is_some();
    let (option_ids, option_labels) = options.unwrap_or_default().into_iter().unzip();
    let mut field = Field {
        id: id.clone().unwrap_or_default(),
        kind: kind.unwrap_or_default(),
        required: table.optional("required", |entry| entry.flag()).unwrap_or(false),
        options: option_ids,
        when: table.optional("when", |entry| read_condition(entry, scope)),
        ..Field::default()
    };
    read_limits(&table, kind, &mut field);

    let id = id?;
    if scope.reserved.contains(&id.as_str()) {
        table.reject::<()>(
            "id",
            format!("\"{id}\" is the name of one of the page's own inputs; choose another id"),
        );
    } else if !scope.declare(&id, complete.then(|| field.clone())) {
        table.reject::<()>("id", format!("\"{id}\" is used by an earlier field; expected an id of its own"));
    } else if scope.fields.len() == MAX_FIELDS + 1 {
        entry.reject::<()>(format!("expected at most {MAX_FIELDS} fields"));
    }
    Some(Question { field, label: label?, help, option_labels, autocomplete: None })
}

fn read_options(entry: Entry<'_>) -> Option<Vec<(String, Text)>> {
    let mut seen = std::collections::HashSet::new();
    let options = entry.list(|option| {
        let table = option.table()?;
        let (id, label) = (table.required("id", read_id), table.required("label", Text::read));
        match id? {
            id if seen.insert(id.clone()) => Some((id, label?)),
            id => table
                .reject("id", format!("\"{id}\" is used by an earlier option; expected an id of its own")),
        }
    })?;
    match options.len() {
        1..=MAX_OPTIONS => Some(options),
        _ => entry.reject(format!("expected from 1 to {MAX_OPTIONS} options")),
    }
}

fn read_limits(table: &Table<'_>, kind: Option<Kind>, field: &mut Field) {
    let typed = |name: &str| match kind {
        None | Some(Kind::Text | Kind::LongText | Kind::Email | Kind::Url) => table.get(name),
        Some(_) => table.get(name)?.reject("applies only to text, long-text, email and url"),
    };
    field.min_length = typed("min_length").and_then(|entry| entry.number(0..=Field::LONGEST));
    field.max_length = typed("max_length").and_then(|entry| entry.number(1..=Field::LONGEST));
    field.pattern =
        typed("pattern").and_then(|entry| match (entry.text()?, rules::pattern_error(entry.text()?)) {
            (_, Some(error)) => entry.reject(format!("expected a regular expression: {error}")),
            (pattern, None) => Some(pattern.to_owned()),
        });
    if field.min_length.is_some_and(|shortest| shortest > field.longest()) {
        table.reject::<()>(
            "min_length",
            format!("expected at most {}, the field's max_length", field.longest()),
        );
    }

    let count = field.options.len().max(1) as u32;
    let bound = |entry: Entry<'_>| match kind? {
        Kind::Number => {
            entry.parse_literal("a number such as 10 or 0.5", |text| Some(Decimal::parse(text)?.to_string()))
        }
        Kind::Date => entry
            .parse_literal("a date such as 2027-01-31", |text| rules::is_date(text).then(|| text.to_owned())),
        Kind::MultiChoice => entry.number(0..=count).map(|number| number.to_string()),
        _ => {
            entry.reject("applies only to number, date and multi-choice; text has min_length and max_length")
        }
    };
    (field.min, field.max) = (table.optional("min", bound), table.optional("max", bound));
    if let (Some(min), Some(max)) = (&field.min, &field.max)
        && (Decimal::parse(min), min) > (Decimal::parse(max), max)
    {
        table.reject::<()>("min", format!("expected at most {max}, the field's max"));
    }
}

pub fn read_condition(entry: Entry<'_>, scope: &Scope) -> Option<Condition> {
    let table = entry.table()?;
    let named = table.required("field", |entry| {
        let id = entry.text()?;
        let found = scope.fields.iter().find(|(known, _)| known == id);
        found.or_else(|| {
            entry.reject(format!("\"{id}\" is not asked before this; expected the id of an earlier field"))
        })
    });
    let (test, negated) = match (table.get("is"), table.get("is_not")) {
        (Some(test), None) => (test, false),
        (None, Some(test)) => (test, true),
        _ => return entry.reject("expected either is or is_not"),
    };
    let (id, field) = named?;
    let field = field.as_ref()?;
    if field.kind == Kind::Checkbox {
        let ticked =
            if test.is_flag() { test.flag() } else { test.one_of(&[("true", true), ("false", false)]) }?;
        return Some(Condition {
            field: id.clone(),
            values: vec![Field::TICKED.to_owned()],
            negated: negated == ticked,
        });
    }
    let expected = match field.options.len() {
        1..=20 => format!("one of the options of \"{id}\": {}", field.options.join(", ")),
        _ => format!("a value that \"{id}\" accepts"),
    };
    let one_value = Field { min: None, max: None, ..field.clone() };
    let values = test.list(|value| {
        value.parse_literal(&expected, |text| {
            one_value.check(&[text.to_owned()], &Default::default()).ok()?.pop()
        })
    })?;
    if values.is_empty() {
        return test.reject("expected at least one value");
    }
    Some(Condition { field: id.clone(), values, negated })
}
