//! The checks on answers to an owner's questions. The server and the islands run this same code; only the
//! server's verdict counts. It is compiled to WebAssembly, so it takes no heavy dependency.

mod condition;
mod field;
mod formats;
mod vat;

use std::collections::BTreeMap;

pub use condition::Condition;
pub use field::{Field, Kind, Violation};
pub use formats::{Decimal, is_date, pattern_error};

/// Values by field id. Only a multiple choice has more than one, and an unanswered field has no entry.
pub type Answers = BTreeMap<String, Vec<String>>;

/// What became of one field's answer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    /// Its condition does not hold, so whatever was sent for it does not count.
    Hidden,
    Accepted,
    Refused(Violation),
}

/// Checks `given` field by field. Each accepted answer joins `known`, tidied, for later conditions to see.
pub fn check_all<'a>(
    fields: impl IntoIterator<Item = &'a Field>,
    given: &Answers,
    known: &mut Answers,
) -> Vec<Verdict> {
    let verdict = |field: &Field| {
        if field.when.as_ref().is_some_and(|condition| !condition.holds(known)) {
            return Verdict::Hidden;
        }
        match field.check(given.get(&field.id).map_or(&[], Vec::as_slice), known) {
            Ok(values) if values.is_empty() => Verdict::Accepted,
            Ok(values) => {
                known.insert(field.id.clone(), values);
                Verdict::Accepted
            }
            Err(violation) => Verdict::Refused(violation),
        }
    };
    fields.into_iter().map(verdict).collect()
}
