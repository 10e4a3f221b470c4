//! An owner's questions, in a flow or on the sign-up page: a field's rules together with its wording.

mod read;
mod text;

pub use read::{KINDS, Scope, read_condition, read_id, read_question};
use rules::{Answers, Field, Kind};
use serde_json::{Map, Value};
pub use text::Text;

#[derive(Debug, Clone, PartialEq)]
pub struct Question {
    pub field: Field,
    pub label: Text,
    pub help: Option<Text>,
    /// One for each of the field's options.
    pub option_labels: Vec<Text>,
    pub autocomplete: Option<&'static str>,
}

impl Question {
    pub fn options(&self) -> impl Iterator<Item = (&str, &Text)> {
        self.field.options.iter().map(String::as_str).zip(&self.option_labels)
    }
}

/// Answers as other systems get them: a list for a multiple choice, true for a ticked checkbox, else text.
pub(crate) fn to_json<'a>(questions: impl IntoIterator<Item = &'a Question>, answers: &Answers) -> Value {
    let entry = |Question { field, .. }: &Question| {
        let values = answers.get(&field.id)?;
        let value = match field.kind {
            Kind::MultiChoice => values.clone().into(),
            Kind::Checkbox => true.into(),
            _ => values.first()?.clone().into(),
        };
        Some((field.id.clone(), value))
    };
    Value::Object(questions.into_iter().filter_map(entry).collect::<Map<_, _>>())
}
