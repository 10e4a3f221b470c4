//! The shape of VAT ids. Whether one was really issued is not checked.

use crate::formats::matches;

/// The prefix of the id, and what follows it.
const SHAPES: [(&str, &str); 31] = [
    ("AT", r"U\d{8}"),
    ("BE", r"[01]\d{9}"),
    ("BG", r"\d{9,10}"),
    ("CH", r"E\d{9}(MWST|TVA|IVA)?"),
    ("CY", r"\d{8}[A-Z]"),
    ("CZ", r"\d{8,10}"),
    ("DE", r"\d{9}"),
    ("DK", r"\d{8}"),
    ("EE", r"\d{9}"),
    ("EL", r"\d{9}"),
    ("ES", r"[A-Z\d]\d{7}[A-Z\d]"),
    ("FI", r"\d{8}"),
    ("FR", r"[A-Z\d]{2}\d{9}"),
    ("GB", r"\d{9}|\d{12}|(GD|HA)\d{3}"),
    ("HR", r"\d{11}"),
    ("HU", r"\d{8}"),
    ("IE", r"\d[A-Z\d+*]\d{5}[A-Z]{1,2}"),
    ("IT", r"\d{11}"),
    ("LT", r"\d{9}|\d{12}"),
    ("LU", r"\d{8}"),
    ("LV", r"\d{11}"),
    ("MT", r"\d{8}"),
    ("NL", r"\d{9}B\d{2}"),
    ("NO", r"\d{9}(MVA)?"),
    ("PL", r"\d{10}"),
    ("PT", r"\d{9}"),
    ("RO", r"\d{2,10}"),
    ("SE", r"\d{12}"),
    ("SI", r"\d{8}"),
    ("SK", r"\d{10}"),
    ("XI", r"\d{9}|\d{12}|(GD|HA)\d{3}"),
];

/// The id in capitals, with its prefix and without separators. A company may be registered in another country
/// than that of its address, so a prefix that was typed counts first.
pub(crate) fn tidy(typed: &str, country: &str) -> Option<String> {
    let id = typed.to_ascii_uppercase().replace(|c: char| c.is_whitespace() || ".-/".contains(c), "");
    let fits = |id: &str| {
        SHAPES.iter().any(|(prefix, shape)| id.strip_prefix(prefix).is_some_and(|rest| matches(shape, rest)))
    };
    let prefix = if country == "GR" { "EL" } else { country };
    if fits(&id) {
        Some(id)
    } else if SHAPES.iter().any(|(known, _)| *known == prefix) {
        Some([prefix, &id].concat()).filter(|id| fits(id))
    } else {
        (matches(r"[A-Z\d]{5,20}", &id) && id.contains(|c: char| c.is_ascii_digit())).then_some(id)
    }
}
