//! The parts that pages are drawn from. They get their data ready-made, and the visit from the context.

mod form;
mod page;
mod problem;
mod questions;
mod shell;
mod text;

pub(crate) use form::{
    Action, Checkbox, Explain, Explanation, Form, FormState, Input, Password, Select, Submit, Terms,
    TextArea, Username, form_value,
};
pub(crate) use page::{Page, to_html};
pub(crate) use problem::problem_page;
pub(crate) use questions::{Questions, answer_text, violation_message};
pub(crate) use shell::Width;
pub(crate) use text::{date, moment, price, t, visit};
