//! Each kind of field, with answers that pass and answers that do not.
#![cfg(test)]

use rules::Violation::*;
use rules::{Answers, Condition, Field, Kind, Verdict, Violation, check_all};

fn of(kind: Kind) -> Field {
    Field { id: "f".into(), kind, options: vec!["a".into(), "b".into(), "c".into()], ..Field::default() }
}

fn between(kind: Kind, min: &str, max: &str) -> Field {
    Field { min: Some(min.into()), max: Some(max.into()), ..of(kind) }
}

fn check(field: &Field, given: &[&str]) -> Result<String, Violation> {
    let given: Vec<String> = given.iter().map(|value| (*value).into()).collect();
    let known = Answers::from([("country".into(), vec!["DE".into()])]);
    field.check(&given, &known).map(|values| values.join("|"))
}

#[test]
fn good_answers_are_tidied() {
    for (field, given, stored) in [
        (of(Kind::Text), &["  hello "][..], "hello"),
        (Field { max_length: Some(3), ..of(Kind::LongText) }, &["ä\r\nb"], "ä\nb"),
        (between(Kind::Number, "-1", "10"), &["009.50"], "9.5"),
        (of(Kind::Number), &["-0.25"], "-0.25"),
        (of(Kind::Number), &["100"], "100"),
        (of(Kind::Email), &["o'brien+x@example.com"], "o'brien+x@example.com"),
        (of(Kind::Url), &["https://example.com/a?b#c"], "https://example.com/a?b#c"),
        (of(Kind::Date), &["2028-02-29"], "2028-02-29"),
        (of(Kind::Choice), &["b"], "b"),
        (of(Kind::MultiChoice), &["c", "a", "a"], "a|c"),
        (of(Kind::Checkbox), &["on"], "true"),
        (of(Kind::VatId), &["de 123.456.789"], "DE123456789"),
        (of(Kind::VatId), &["123456789"], "DE123456789"),
        (of(Kind::VatId), &["ATU12345678"], "ATU12345678"),
        (of(Kind::Email), &[" "], ""),
    ] {
        assert_eq!(check(&field, given).as_deref(), Ok(stored), "{given:?}");
    }
}

#[test]
fn bad_answers_name_their_violation() {
    for (field, given, violation) in [
        (Field { required: true, ..of(Kind::Text) }, &["  "][..], Missing),
        (Field { required: true, ..of(Kind::Checkbox) }, &[], Missing),
        (Field { min_length: Some(3), ..of(Kind::Text) }, &["ää"], TooShort),
        (Field { max_length: Some(3), ..of(Kind::Text) }, &["abcd"], TooLong),
        (Field { pattern: Some("[A-Z]{2}|x".into()), ..of(Kind::Text) }, &["ABC"], Mismatch),
        (of(Kind::Text), &["two\nlines"], Unprintable),
        (of(Kind::LongText), &["nul\0"], Unprintable),
        (of(Kind::Number), &["1,5"], Malformed),
        (of(Kind::Number), &["NaN"], Malformed),
        (between(Kind::Number, "1", "10"), &["0.999999"], TooLow),
        (between(Kind::Number, "1", "10"), &["10.000001"], TooHigh),
        (of(Kind::Email), &["ada@example"], Malformed),
        (of(Kind::Url), &["javascript:alert(1)"], Malformed),
        (of(Kind::Date), &["2027-02-29"], Malformed),
        (of(Kind::Date), &["2027/02/01"], Malformed),
        (between(Kind::Date, "2027-01-01", "2027-12-31"), &["2026-12-31"], TooLow),
        (of(Kind::Choice), &["z"], Malformed),
        (of(Kind::Choice), &["a", "b"], Malformed),
        (between(Kind::MultiChoice, "1", "2"), &["a", "b", "c"], TooHigh),
        (of(Kind::Checkbox), &["false"], Malformed),
        (of(Kind::VatId), &["DE12345"], Malformed),
    ] {
        assert_eq!(check(&field, given), Err(violation), "{given:?}");
    }
}

#[test]
fn an_answer_to_a_hidden_field_counts_for_nothing_further_down() {
    let when =
        |field: &str| Some(Condition { field: field.into(), values: vec!["a".into()], negated: false });
    let fields = [
        Field { id: "first".into(), ..of(Kind::Choice) },
        Field { id: "second".into(), when: when("first"), ..of(Kind::Choice) },
        Field { id: "third".into(), when: when("second"), required: true, ..of(Kind::Text) },
    ];
    let given = Answers::from([("first".into(), vec!["b".into()]), ("second".into(), vec!["a".into()])]);
    let mut known = Answers::new();
    assert_eq!(check_all(&fields, &given, &mut known), [Verdict::Accepted, Verdict::Hidden, Verdict::Hidden]);
    assert_eq!(Vec::from_iter(known.keys()), ["first"]);
}
