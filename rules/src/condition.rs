//! A `when`: shows a field or a step only for certain earlier answers.

use serde::{Deserialize, Serialize};

use crate::Answers;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Condition {
    pub field: String,
    pub values: Vec<String>,
    /// Holds when the answer is none of `values`, or absent.
    pub negated: bool,
}

impl Condition {
    pub fn holds(&self, answers: &Answers) -> bool {
        let answer = answers.get(&self.field).map_or(&[][..], Vec::as_slice);
        answer.iter().any(|value| self.values.contains(value)) != self.negated
    }
}
