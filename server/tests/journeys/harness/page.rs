//! A page as a person sees it, and what a test expects of it.

use reqwest::header::HeaderMap;
use scraper::{ElementRef, Html, Selector};
use url::Url;

use super::{Browser, Form};

#[derive(Clone)]
pub struct Page {
    pub browser: Browser,
    pub url: Url,
    /// Each address on the way here, this one last.
    pub trail: Vec<Url>,
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

pub(super) fn selector(css: &str) -> Selector {
    Selector::parse(css).unwrap()
}

/// With each run of white space, no-break spaces too, as one space.
pub(super) fn words(element: ElementRef<'_>) -> String {
    element.text().flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

impl std::fmt::Display for Page {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} at {}: {}", self.status, self.url, self.text())
    }
}

impl Page {
    pub fn texts_of(&self, css: &str) -> Vec<String> {
        Html::parse_document(&self.body).select(&selector(css)).map(words).collect()
    }

    #[track_caller]
    pub fn text_of(&self, css: &str) -> String {
        let Some(text) = self.texts_of(css).into_iter().next() else { panic!("no {css} in {self}") };
        text
    }

    /// The words in `<main>`.
    pub fn text(&self) -> String {
        self.texts_of("main").pop().unwrap_or_else(|| self.body.clone())
    }

    pub fn attributes(&self, css: &str, name: &str) -> Vec<String> {
        let document = Html::parse_document(&self.body);
        document.select(&selector(css)).filter_map(|element| element.attr(name).map(str::to_owned)).collect()
    }

    pub fn has(&self, css: &str) -> bool {
        !self.texts_of(css).is_empty()
    }

    /// Empty if it is absent.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// A parameter of the page's own address.
    #[track_caller]
    pub fn parameter(&self, name: &str) -> String {
        self.url.query_pairs().find(|(key, _)| key == name).expect("no such parameter").1.into_owned()
    }

    #[track_caller]
    pub fn shows(&self, words: &str) -> &Self {
        assert!(self.text().contains(words), "expected \"{words}\" in {self}");
        self
    }

    /// Not even in the markup.
    #[track_caller]
    pub fn lacks(&self, words: &str) -> &Self {
        assert!(!self.body.contains(words), "did not expect \"{words}\" in {self}");
        self
    }

    #[track_caller]
    pub fn alerts(&self, words: &str) -> &Self {
        let found = self.texts_of("[role=alert]").iter().any(|alert| alert.contains(words));
        assert!(found, "expected the alert \"{words}\" in {self}");
        self
    }

    /// The error belongs to this field.
    #[track_caller]
    pub fn faults(&self, field: &str, words: &str) -> &Self {
        let error =
            self.texts_of(&format!("#{field}-error[role=alert], #{field}-error [role=alert]")).concat();
        assert!(error.contains(words), "expected \"{words}\" at {field}, not \"{error}\", in {self}");
        self
    }

    #[track_caller]
    pub fn has_status(&self, status: u16) -> &Self {
        assert_eq!(self.status, status, "{self}");
        self
    }

    /// A path of the site.
    #[track_caller]
    pub fn is_at(&self, path: &str) -> &Self {
        let here = self.url.origin() == self.browser.site.origin() && self.url.path() == path;
        assert!(here, "expected to be at {path}: {self}");
        self
    }

    /// A page of the portal, which has this person signed in, or nobody.
    #[track_caller]
    pub fn is_portal_for(&self, email: Option<&str>) -> &Self {
        assert!(
            self.url.origin() == self.browser.portal.origin() && self.status == 200,
            "not the portal: {self}"
        );
        assert_eq!(self.texts_of("[data-testid=portal-user]").first().map(String::as_str), email, "{self}");
        self
    }

    /// Where the link with exactly these words leads.
    #[track_caller]
    pub fn link(&self, label: &str) -> String {
        let document = Html::parse_document(&self.body);
        let link = document.select(&selector("a[href]")).find(|link| words(*link) == label);
        let Some(link) = link else { panic!("no link \"{label}\" in {self}") };
        self.url.join(link.attr("href").unwrap()).unwrap().into()
    }

    pub async fn click(&self, label: &str) -> Page {
        self.browser.open(&self.link(label)).await
    }

    pub async fn reload(&self) -> Page {
        self.browser.open(self.url.as_str()).await
    }

    /// The first form in `<main>`, to be sent by its first button.
    #[track_caller]
    pub fn form(&self) -> Form {
        Form::read(self, None)
    }

    /// The form with the button that has exactly these words, to be sent by that button.
    #[track_caller]
    pub fn form_of(&self, button: &str) -> Form {
        Form::read(self, Some(button))
    }

    /// Fills the main form in, and presses Enter.
    #[track_caller]
    pub fn submit(&self, answers: &[(&str, &str)]) -> impl Future<Output = Page> + use<> {
        self.form().fill(answers).send()
    }

    #[track_caller]
    pub fn press(&self, button: &str) -> impl Future<Output = Page> + use<> {
        self.form_of(button).send()
    }
}
