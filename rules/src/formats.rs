//! Numbers, dates, addresses and patterns, in the forms that browsers submit.

use std::fmt;

use regex_lite::{Regex, RegexBuilder};

const PLACES: u32 = 6;
const ONE: i64 = 10_i64.pow(PLACES);

/// An exact number of up to twelve digits before the point and six after it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Decimal(i64);

impl Decimal {
    pub fn parse(text: &str) -> Option<Self> {
        let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        if whole.len() > 12 || fraction.len() > PLACES as usize || whole.len() + fraction.len() == 0 {
            return None;
        }
        let mut digits = whole.chars().chain(fraction.chars());
        let number =
            digits.try_fold(0, |number, digit| Some(number * 10 + i64::from(digit.to_digit(10)?)))?;
        Some(Self(sign * number * 10_i64.pow(PLACES - fraction.len() as u32)))
    }

    /// The number in units of `places` decimal places, if that loses nothing.
    pub fn in_units(self, places: u32) -> Option<i64> {
        let unit = 10_i64.pow(PLACES.checked_sub(places)?);
        (self.0 % unit == 0).then_some(self.0 / unit)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let text = format!("{sign}{}.{:06}", self.0.abs() / ONE, self.0.abs() % ONE);
        f.write_str(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

/// `YYYY-MM-DD`, and a day that exists.
pub fn is_date(text: &str) -> bool {
    let part = |range| {
        text.get(range).filter(|part: &&str| part.bytes().all(|b| b.is_ascii_digit()))?.parse::<u32>().ok()
    };
    let (Some(year), Some(month), Some(day)) = (part(0..4), part(5..7), part(8..10)) else { return false };
    let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = match month {
        2 => 28 + u32::from(leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    text.len() == 10 && text.split('-').count() == 3 && (1..=days).contains(&day)
}

pub(crate) fn is_email(text: &str) -> bool {
    matches(r#"[^\s@<>(),;:"\\]+@[^\s@<>(),;:"\\.]+(\.[^\s@<>(),;:"\\.]+)+"#, text)
}

pub(crate) fn is_url(text: &str) -> bool {
    matches(r#"(?i)https?://[^\s/?#<>"\\]+([/?#]\S*)?"#, text)
}

fn whole_match(pattern: &str) -> Result<Regex, regex_lite::Error> {
    RegexBuilder::new(&["^(?:", pattern, ")$"].concat()).size_limit(64 * 1024).build()
}

pub(crate) fn matches(pattern: &str, text: &str) -> bool {
    whole_match(pattern).is_ok_and(|pattern| pattern.is_match(text))
}

/// Why an owner's pattern cannot be used, if it cannot.
pub fn pattern_error(pattern: &str) -> Option<String> {
    Regex::new(pattern).and_then(|_| whole_match(pattern)).err().map(|error| error.to_string())
}
