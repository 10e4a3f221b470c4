//! Reads what a form holds right now. The inputs belong to the browser, so nothing typed early is lost.

use rules::Answers;
use wasm_bindgen::JsCast;
use web_sys::{Element, FormData, HtmlFormElement};

pub(super) fn form_around(element: &Element) -> Option<HtmlFormElement> {
    element.closest("form").ok()??.dyn_into().ok()
}

pub(super) fn read<'a>(form: &HtmlFormElement, names: impl Iterator<Item = &'a str>) -> Answers {
    let Ok(data) = FormData::new_with_form(form) else { return Answers::new() };
    let mut answers = Answers::new();
    for name in names {
        answers.insert(
            name.to_owned(),
            data.get_all(name).iter().filter_map(|value| value.as_string()).collect(),
        );
    }
    answers
}
