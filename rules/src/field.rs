//! One field's rules, and the check of an answer against them.

use serde::{Deserialize, Serialize};

use crate::formats::{self, Decimal};
use crate::{Answers, Condition, vat};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Kind {
    #[default]
    Text,
    LongText,
    Number,
    Email,
    Url,
    Date,
    Choice,
    MultiChoice,
    Checkbox,
    /// Of the billing step; read together with its `country`.
    VatId,
}

#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Field {
    pub id: String,
    pub kind: Kind,
    pub required: bool,
    pub min_length: Option<u32>,
    pub max_length: Option<u32>,
    /// A number, a date, or how many options of a multiple choice.
    pub min: Option<String>,
    pub max: Option<String>,
    /// A regular expression that the whole answer must match.
    pub pattern: Option<String>,
    pub options: Vec<String>,
    pub when: Option<Condition>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Violation {
    Missing,
    TooShort,
    TooLong,
    TooLow,
    TooHigh,
    /// Not a value of the field's kind.
    Malformed,
    Mismatch,
    Unprintable,
}

impl Field {
    /// The longest answer that any field takes, in characters.
    pub const LONGEST: u32 = 10_000;
    /// A ticked checkbox's value.
    pub const TICKED: &str = "true";

    pub fn longest(&self) -> u32 {
        self.max_length.unwrap_or(match self.kind {
            Kind::LongText => 5000,
            Kind::Url => 2000,
            _ => 254,
        })
    }

    /// The violations that an answer to this field can have, so that an island can be handed their wording.
    pub fn possible_violations(&self) -> impl Iterator<Item = Violation> {
        let typed = !matches!(self.kind, Kind::Choice | Kind::MultiChoice | Kind::Checkbox);
        [
            (Violation::Missing, self.required),
            (Violation::TooShort, self.min_length.is_some()),
            (Violation::TooLong, typed),
            (Violation::TooLow, self.min.is_some()),
            (Violation::TooHigh, self.max.is_some()),
            (Violation::Malformed, typed && !matches!(self.kind, Kind::Text | Kind::LongText)),
            (Violation::Mismatch, self.pattern.is_some()),
            (Violation::Unprintable, typed),
        ]
        .into_iter()
        .filter_map(|(violation, possible)| possible.then_some(violation))
    }

    /// Returns the answer in its stored form, which is empty for no answer.
    pub fn check(&self, given: &[String], known: &Answers) -> Result<Vec<String>, Violation> {
        let given: Vec<&str> =
            given.iter().map(|value| value.trim()).filter(|value| !value.is_empty()).collect();
        match (self.kind, &given[..]) {
            (_, []) if self.required => Err(Violation::Missing),
            (_, []) => Ok(Vec::new()),
            (Kind::MultiChoice, _) => self.check_several(&given),
            (_, [value]) => self.check_one(&value.replace("\r\n", "\n"), known).map(|value| vec![value]),
            _ => Err(Violation::Malformed),
        }
    }

    fn check_several(&self, given: &[&str]) -> Result<Vec<String>, Violation> {
        if !given.iter().all(|value| self.options.iter().any(|option| option == value)) {
            return Err(Violation::Malformed);
        }
        let chosen: Vec<String> =
            self.options.iter().filter(|option| given.contains(&option.as_str())).cloned().collect();
        self.check_range(&chosen.len(), |bound| bound.parse().ok())?;
        Ok(chosen)
    }

    fn check_one(&self, value: &str, known: &Answers) -> Result<String, Violation> {
        let length = value.chars().count();
        if length > self.longest() as usize {
            return Err(Violation::TooLong);
        }
        if value
            .contains(|c: char| c.is_control() && c != '\t' && !(c == '\n' && self.kind == Kind::LongText))
        {
            return Err(Violation::Unprintable);
        }
        if self.min_length.is_some_and(|shortest| length < shortest as usize) {
            return Err(Violation::TooShort);
        }
        let well_formed = |ok: bool| if ok { Ok(value.to_owned()) } else { Err(Violation::Malformed) };
        let value = match self.kind {
            Kind::Text | Kind::LongText | Kind::MultiChoice => value.to_owned(),
            Kind::Email => well_formed(formats::is_email(value))?,
            Kind::Url => well_formed(formats::is_url(value))?,
            Kind::Choice => well_formed(self.options.iter().any(|option| option == value))?,
            // A browser sends "on" for a checkbox without a value.
            Kind::Checkbox => {
                well_formed(value == Self::TICKED || value == "on").map(|_| Self::TICKED.to_owned())?
            }
            Kind::VatId => {
                let country = known.get("country").and_then(|values| values.first());
                vat::tidy(value, country.map_or("", String::as_str)).ok_or(Violation::Malformed)?
            }
            Kind::Date => {
                let date = well_formed(formats::is_date(value))?;
                self.check_range(&date, |bound| Some(bound.to_owned()))?;
                date
            }
            Kind::Number => {
                let number = Decimal::parse(value).ok_or(Violation::Malformed)?;
                self.check_range(&number, Decimal::parse)?;
                number.to_string()
            }
        };
        match &self.pattern {
            Some(pattern) if !formats::matches(pattern, &value) => Err(Violation::Mismatch),
            _ => Ok(value),
        }
    }

    fn check_range<T: Ord>(&self, value: &T, parse: impl Fn(&str) -> Option<T>) -> Result<(), Violation> {
        if self.min.as_deref().and_then(&parse).is_some_and(|min| *value < min) {
            Err(Violation::TooLow)
        } else if self.max.as_deref().and_then(&parse).is_some_and(|max| *value > max) {
            Err(Violation::TooHigh)
        } else {
            Ok(())
        }
    }
}
