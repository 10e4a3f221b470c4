//! Text that an owner wrote, once or in several languages.

use unic_langid::LanguageIdentifier;

use crate::document::Entry;
use crate::wording::{Message, Wording};

#[derive(Debug, Clone, PartialEq)]
pub enum Text {
    Plain(String),
    /// In the order written; never empty.
    ByLanguage(Vec<(String, String)>),
    /// One of our own messages, for the questions that we ask.
    Ours(Message),
}

impl Text {
    pub fn read(entry: Entry<'_>) -> Option<Self> {
        let words = |entry: &Entry<'_>| {
            entry.parse("some text", |text| {
                (!text.is_empty() && !text.contains('\0')).then(|| text.to_owned())
            })
        };
        if !entry.is_table() {
            return words(&entry).map(Self::Plain);
        }
        let translation = |(language, entry): (&str, Entry<'_>)| match language.parse::<LanguageIdentifier>()
        {
            Ok(tag) if tag.language.as_str().len() <= 3 => Some((tag.to_string(), words(&entry)?)),
            _ => entry.reject("expected a language code such as en, de or pt-BR"),
        };
        let translations: Vec<_> = entry.table()?.entries().into_iter().map(translation).collect();
        if translations.is_empty() {
            return entry.reject("expected text in at least one language");
        }
        translations.into_iter().collect::<Option<_>>().map(Self::ByLanguage)
    }

    /// Falls back to the language in any region, then to the site's default, then to the first one written.
    pub fn get(&self, wording: &Wording, language: &str) -> String {
        let translations = match self {
            Self::Plain(text) => return text.clone(),
            Self::Ours(message) => return wording.text(language, message),
            Self::ByLanguage(translations) => translations,
        };
        let base = |tag: &str| tag.split('-').next().unwrap_or_default().to_owned();
        let rank = |(tag, _): &&(String, String)| {
            [tag != language, base(tag) != base(language), base(tag) != base(wording.default_language())]
        };
        translations.iter().min_by_key(rank).map(|(_, text)| text.clone()).unwrap_or_default()
    }
}
