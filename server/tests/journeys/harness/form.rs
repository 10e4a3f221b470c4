//! A form, sent as a browser sends it. `fill` does only what a person can do on the page; `alter` does anything.

use reqwest::Method;
use scraper::{ElementRef, Html};

use super::page::{selector, words};
use super::{Browser, Page};

#[derive(Clone)]
pub struct Form {
    pub action: String,
    browser: Browser,
    is_post: bool,
    fields: Vec<(String, String)>,
    /// What a person can enter: a control's name, and its value if that is fixed.
    offered: Vec<(String, Option<String>)>,
}

impl Form {
    #[track_caller]
    pub(super) fn read(page: &Page, label: Option<&str>) -> Self {
        let document = Html::parse_document(&page.body);
        let buttons = selector("button:not([type=button])");
        let forms = selector(if label.is_some() { "form" } else { "main form" });
        let found = document.select(&forms).find_map(|form| {
            let button =
                form.select(&buttons).find(|button| label.is_none_or(|label| words(*button) == label));
            Some((form, button?))
        });
        let Some((element, button)) = found else { panic!("no form with the button {label:?} in {page}") };
        let action = button.attr("formaction").or(element.attr("action")).unwrap_or_default();
        let mut form = Self {
            action: page.url.join(action).unwrap().into(),
            browser: page.browser.clone(),
            is_post: element.attr("method").is_some_and(|method| method.eq_ignore_ascii_case("post")),
            fields: Vec::new(),
            offered: Vec::new(),
        };
        for control in element.select(&selector(":is(input, select, textarea)[name]:not([disabled])")) {
            form.add(control);
        }
        let pressed = button.attr("name").zip(button.attr("value"));
        form.fields.extend(pressed.map(|(name, value)| (name.to_owned(), value.to_owned())));
        form
    }

    fn add(&mut self, control: ElementRef<'_>) {
        let name = control.attr("name").unwrap().to_owned();
        let value = |element: ElementRef<'_>| element.attr("value").unwrap_or_default().to_owned();
        let (sent, offered) = match (control.value().name(), control.attr("type")) {
            ("select", _) => {
                let options: Vec<_> = control.select(&selector("option")).collect();
                let chosen =
                    options.iter().find(|option| option.attr("selected").is_some()).or(options.first());
                (chosen.copied().map(value), options.into_iter().map(value).map(Some).collect())
            }
            ("textarea", _) => (Some(control.text().collect()), vec![None]),
            (_, Some("checkbox" | "radio")) => {
                let value = control.attr("value").unwrap_or("on").to_owned();
                (control.attr("checked").map(|_| value.clone()), vec![Some(value)])
            }
            (_, Some("hidden")) => (Some(value(control)), Vec::new()),
            _ => (Some(value(control)), vec![None]),
        };
        self.fields.extend(sent.map(|value| (name.clone(), value)));
        self.offered.extend(offered.into_iter().map(|value| (name.clone(), value)));
    }

    /// What the form would send under this name, joined by commas.
    pub fn value(&self, name: &str) -> String {
        let values = self.fields.iter().filter(|(key, _)| key == name).map(|(_, value)| value.as_str());
        values.collect::<Vec<_>>().join(",")
    }

    /// Types, picks or ticks. A name that is given twice ticks two boxes.
    #[track_caller]
    pub fn fill(self, answers: &[(&str, &str)]) -> Self {
        for (name, value) in answers {
            let mut controls = self.offered.iter().filter(|(key, _)| key == name);
            let possible = controls.any(|(_, fixed)| fixed.as_ref().is_none_or(|fixed| fixed == value));
            assert!(
                possible,
                "the form for {} cannot take {name} = {value}: {:?}",
                self.action, self.offered
            );
        }
        self.alter(answers)
    }

    /// Sets fields, whether or not the page has them.
    pub fn alter(mut self, answers: &[(&str, &str)]) -> Self {
        self.fields.retain(|(key, _)| answers.iter().all(|(name, _)| name != key));
        self.fields.extend(answers.iter().map(|(name, value)| ((*name).to_owned(), (*value).to_owned())));
        self
    }

    pub fn without(mut self, name: &str) -> Self {
        self.fields.retain(|(key, _)| key != name);
        self
    }

    /// Has another browser, or another tab, send it.
    pub fn by(self, browser: &Browser) -> Self {
        Self { browser: browser.clone(), ..self }
    }

    pub fn to(self, action: &str) -> Self {
        Self { action: action.to_owned(), ..self }
    }

    pub async fn send(self) -> Page {
        if self.is_post {
            return self.browser.request(Method::POST, &self.action, Some(&self.fields)).await;
        }
        let mut url = self.browser.site.join(&self.action).unwrap();
        url.query_pairs_mut().clear().extend_pairs(&self.fields);
        self.browser.open(url.as_str()).await
    }
}
