//! Answers, violations and conditions in words.

use domain::question::Question;
use domain::wording::Message;
use rules::{Field, Kind, Violation};

use crate::site::ui::text::{t, visit};
use crate::site::web::Visit;

/// A number or a date as the reader's language writes it.
fn written(visit: &Visit, kind: Kind, value: &str) -> String {
    let (wording, language) = (&visit.services().wording, &visit.client.language);
    match (kind, value.parse()) {
        (Kind::Number, _) => wording.number(language, value),
        (Kind::Date, Ok(date)) => wording.date(language, date),
        _ => value.to_owned(),
    }
}

pub(crate) fn violation_message(visit: &Visit, field: &Field, violation: Violation) -> Message {
    let kind = match field.kind {
        Kind::Text | Kind::LongText => "text",
        Kind::Number => "number",
        Kind::Email => "email",
        Kind::Url => "url",
        Kind::Date => "date",
        Kind::Choice => "choice",
        Kind::MultiChoice => "multi-choice",
        Kind::Checkbox => "checkbox",
        Kind::VatId => "vat-id",
    };
    let bound = |bound: &Option<String>| written(visit, field.kind, bound.as_deref().unwrap_or_default());
    match violation {
        Violation::Missing => Message::new("answer-missing"),
        Violation::TooShort => {
            Message::new("answer-too-short").count("minimum", field.min_length.unwrap_or(0) as usize)
        }
        Violation::TooLong => Message::new("answer-too-long").count("maximum", field.longest() as usize),
        Violation::TooLow => Message::new("answer-too-low").with("bound", bound(&field.min)),
        Violation::TooHigh => Message::new("answer-too-high").with("bound", bound(&field.max)),
        Violation::Malformed => Message::new("answer-malformed"),
        Violation::Mismatch => Message::new("answer-mismatch"),
        Violation::Unprintable => Message::new("answer-unprintable"),
    }
    .with("kind", kind)
}

pub(crate) fn answer_text(question: &Question, values: &[String]) -> String {
    let visit = visit();
    let one = |value: &String| match question.field.kind {
        Kind::Checkbox => t("yes"),
        kind @ (Kind::Number | Kind::Date) => written(&visit, kind, value),
        _ => question
            .options()
            .find(|(id, _)| id == value)
            .map_or_else(|| value.clone(), |(_, label)| visit.owners_text(label)),
    };
    values.iter().map(one).collect::<Vec<_>>().join(", ")
}

/// When a question applies, if that hangs on another one of the same page.
pub(super) fn condition_hint(question: &Question, all: &[Question]) -> Option<String> {
    let condition = question.field.when.as_ref()?;
    let parent = all.iter().find(|other| other.field.id == condition.field)?;
    let message = Message::new(if condition.negated { "only-unless" } else { "only-if" });
    Some(t(message
        .with("question", visit().owners_text(&parent.label))
        .with("answer", answer_text(parent, &condition.values))))
}
