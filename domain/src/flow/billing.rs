//! The questions of the billing step.

use rules::{Field, Kind};

use crate::question::{Question, Text};
use crate::wording::Message;

/// The catalogue of countries is also the list of their codes.
fn countries() -> impl Iterator<Item = &'static str> {
    include_str!("../../../locales/en/countries.ftl")
        .lines()
        .filter_map(|line| line.strip_prefix("country-")?.get(..2))
}

pub(super) fn questions() -> Vec<Question> {
    let question = |(id, kind, required, max_length, autocomplete): (&str, Kind, bool, u32, _)| {
        let options: Vec<String> = countries().filter(|_| kind == Kind::Choice).map(str::to_owned).collect();
        let label = Message::new(format!("billing-{}", id.replace('_', "-")));
        Question {
            help: matches!(id, "vat_id" | "order_number").then(|| Text::Ours(label.part("help"))),
            label: Text::Ours(label),
            option_labels: options
                .iter()
                .map(|code| Text::Ours(Message::new(format!("country-{code}"))))
                .collect(),
            field: Field {
                id: id.to_owned(),
                kind,
                required,
                max_length: Some(max_length),
                options,
                ..Field::default()
            },
            autocomplete,
        }
    };
    [
        ("company", Kind::Text, true, 200, Some("organization")),
        ("address", Kind::LongText, true, 500, Some("street-address")),
        ("country", Kind::Choice, true, 2, Some("country")),
        ("vat_id", Kind::VatId, false, 30, None),
        ("invoice_email", Kind::Email, true, 254, Some("email")),
        ("order_number", Kind::Text, false, 100, None),
    ]
    .map(question)
    .into()
}
