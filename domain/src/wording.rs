//! All text that people read, from Fluent files: ours, overlaid with the operator's.
//!
//! A message that a language lacks falls back to English, so an added language may be partial.

use std::collections::BTreeMap;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use fluent_langneg::{NegotiationStrategy, accepted_languages, negotiate_languages};
use fluent_syntax::ast::Entry;
use serde::{Deserialize, Serialize};
use unic_langid::LanguageIdentifier;

macro_rules! catalogue {
    ($language:literal) => {
        catalogue!($language: "site" "account" "subscribe" "console" "mail" "countries")
    };
    ($language:literal: $($file:literal)*) => {
        concat!($(include_str!(concat!("../../locales/", $language, "/", $file, ".ftl")), "\n"),*)
    };
}

const ENGLISH: &str = "en";
const BUILT_IN: [(&str, &str); 2] = [(ENGLISH, catalogue!("en")), ("de", catalogue!("de"))];

/// A message's id with its arguments: text that has no language yet.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Message {
    id: String,
    arguments: Vec<(String, Argument)>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Argument {
    Count(u64),
    Text(String),
}

impl Message {
    pub fn new(id: impl Into<String>) -> Self {
        Self { id: id.into(), arguments: Vec::new() }
    }

    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn with(mut self, name: &str, text: impl Into<String>) -> Self {
        self.arguments.push((name.to_owned(), Argument::Text(text.into())));
        self
    }

    /// A number, which can choose between plural forms.
    pub fn count(mut self, name: &str, count: usize) -> Self {
        self.arguments.push((name.to_owned(), Argument::Count(count as u64)));
        self
    }

    /// The message `{id}-{part}` with the same arguments.
    pub fn part(&self, part: &str) -> Self {
        Self { id: format!("{}-{part}", self.id), arguments: self.arguments.clone() }
    }
}

impl From<&str> for Message {
    fn from(id: &str) -> Self {
        Self::new(id)
    }
}

pub struct Wording {
    brand: String,
    default: String,
    languages: Vec<LanguageIdentifier>,
    bundles: BTreeMap<String, FluentBundle<FluentResource>>,
}

impl Wording {
    pub fn built_in_languages<'a>() -> impl Iterator<Item = &'a str> {
        BUILT_IN.into_iter().map(|(language, _)| language)
    }

    /// What is wrong with an operator's file.
    pub fn problems(language: &str, source: &str) -> Vec<String> {
        let line_of = |offset: usize| source.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1;
        let errors =
            FluentResource::try_new(source.to_owned()).err().map(|(_, errors)| errors).unwrap_or_default();
        let syntax = errors
            .into_iter()
            .map(|error| format!("line {}: not valid Fluent: {error}", line_of(error.pos.start)));
        let named = language.parse::<LanguageIdentifier>().is_ok_and(|tag| tag.language.as_str().len() <= 3);
        syntax
            .chain(
                (!named).then(|| {
                    "expected a file named for its language, such as fr.ftl or pt-BR.ftl".to_owned()
                }),
            )
            .collect()
    }

    /// Messages in an operator's file that nothing uses. No reason to refuse it: a release may retire a message.
    pub fn unknown_ids(source: &str) -> Vec<String> {
        let ids = |source| {
            let resource = parse(source);
            let id = |entry: &Entry<&str>| {
                if let Entry::Message(message) = entry { Some(message.id.name.to_owned()) } else { None }
            };
            resource.entries().filter_map(id).collect::<Vec<_>>()
        };
        let known = ids(BUILT_IN[0].1);
        ids(source)
            .into_iter()
            .filter(|id| !(known.contains(id) || id.starts_with("mail-") && id.ends_with("-note")))
            .collect()
    }

    /// `own` holds files without [`Self::problems`].
    pub(crate) fn new(brand: &str, default: &str, own: &BTreeMap<String, String>) -> Self {
        let mut bundles = BTreeMap::new();
        let mut languages = Vec::new();
        let own = own.iter().map(|(name, source)| (name.as_str(), source.as_str()));
        for (name, source) in BUILT_IN.into_iter().chain(own) {
            let Ok(language) = name.parse::<LanguageIdentifier>() else { continue };
            let bundle = bundles.entry(language.to_string()).or_insert_with(|| {
                languages.push(language.clone());
                let mut bundle = FluentBundle::new_concurrent(vec![language]);
                // Isolation marks would end up inside copied codes and in mail subjects.
                bundle.set_use_isolating(false);
                bundle
            });
            bundle.add_resource_overriding(parse(source));
        }
        let default =
            default.parse::<LanguageIdentifier>().map_or_else(|_| ENGLISH.to_owned(), |tag| tag.to_string());
        Self { brand: brand.to_owned(), default, languages, bundles }
    }

    pub fn languages(&self) -> impl Iterator<Item = &str> {
        self.bundles.keys().map(String::as_str)
    }

    /// What a language calls itself, or its tag if its file does not say.
    pub fn language_name(&self, language: &str) -> String {
        let named = self.bundles.get(language).is_some_and(|bundle| bundle.has_message("language-name"));
        if named { self.text(language, &"language-name".into()) } else { language.to_owned() }
    }

    pub fn default_language(&self) -> &str {
        &self.default
    }

    /// The best language for an Accept-Language header or a single tag, if any fits.
    pub fn negotiate(&self, wanted: &str) -> Option<String> {
        let weight = |range: &&str| {
            range
                .split_once("q=")
                .and_then(|(_, q)| q.trim().parse::<f32>().ok())
                .map_or(1000, |q| (q * 1000.0) as u32)
        };
        let mut ranges: Vec<&str> = wanted.split(',').take(20).filter(|range| weight(range) > 0).collect();
        ranges.sort_by_key(|range| std::cmp::Reverse(weight(range)));
        let wanted = accepted_languages::parse(&ranges.join(","));
        let found = negotiate_languages(&wanted, &self.languages, None, NegotiationStrategy::Filtering);
        found.first().map(ToString::to_string)
    }

    pub fn text(&self, language: &str, message: &Message) -> String {
        self.find(language, message).unwrap_or_else(|| {
            tracing::error!(id = message.id, "no wording for a message");
            message.id.clone()
        })
    }

    /// Writes a number such as "-1234.5" with the language's own separators.
    pub fn number(&self, language: &str, plain: &str) -> String {
        let (whole, fraction) =
            plain.split_once('.').map_or((plain, None), |(whole, rest)| (whole, Some(rest)));
        let group = self.text(language, &"number-group-separator".into());
        let mut text = String::new();
        for (at, character) in whole.char_indices() {
            if text.ends_with(|c: char| c.is_ascii_digit()) && (whole.len() - at) % 3 == 0 {
                text += &group;
            }
            text.push(character);
        }
        match fraction {
            Some(fraction) => text + &self.text(language, &"number-decimal-separator".into()) + fraction,
            None => text,
        }
    }

    pub fn date(&self, language: &str, date: chrono::NaiveDate) -> String {
        use chrono::Datelike;
        let message =
            Message::new("date").count("day", date.day() as usize).count("month", date.month() as usize);
        self.text(language, &message.with("year", date.year().to_string()))
    }

    /// Like [`Self::text`], for a message that need not exist.
    pub fn find(&self, language: &str, message: &Message) -> Option<String> {
        let mut arguments = FluentArgs::new();
        arguments.set("brand", self.brand.as_str());
        for (name, argument) in &message.arguments {
            match argument {
                Argument::Count(count) => arguments.set(name.as_str(), *count),
                Argument::Text(text) => arguments.set(name.as_str(), text.as_str()),
            }
        }
        let without_region = language.split('-').next().unwrap_or(language);
        [language, without_region, ENGLISH].into_iter().find_map(|language| {
            let bundle = self.bundles.get(language)?;
            let pattern = bundle.get_message(&message.id)?.value()?;
            let mut errors = Vec::new();
            let text = bundle.format_pattern(pattern, Some(&arguments), &mut errors).into_owned();
            if let Some(error) = errors.first() {
                tracing::error!(id = message.id, language, %error, "broken wording for a message");
            }
            Some(text)
        })
    }
}

fn parse(source: &str) -> FluentResource {
    FluentResource::try_new(source.to_owned()).unwrap_or_else(|(readable_part, _)| readable_part)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Each message's id, with the arguments that it uses.
    fn outline(source: &str) -> Vec<(String, BTreeSet<String>)> {
        assert_eq!(Wording::problems("en", source), [""; 0]);
        let resource = parse(source);
        let messages = resource.entries().filter_map(|entry| match entry {
            Entry::Message(message) => Some(message),
            _ => None,
        });
        let mut outline: Vec<_> = messages
            .map(|message| {
                let tree = format!("{:?}", message.value);
                let uses = tree.split("VariableReference { id: Identifier { name: \"").skip(1);
                let names = uses.map(|rest| rest.split('"').next().unwrap().to_owned());
                (message.id.name.to_owned(), names.collect())
            })
            .collect();
        outline.sort();
        outline
    }

    #[test]
    fn every_catalogue_has_every_message_once_with_the_same_arguments() {
        let english = outline(BUILT_IN[0].1);
        assert!(english.iter().any(|(_, arguments)| arguments.contains("brand")));
        assert_eq!(english.windows(2).find(|pair| pair[0].0 == pair[1].0), None);
        for (language, source) in BUILT_IN {
            let other = outline(source);
            let differing: Vec<_> = english.iter().filter(|message| !other.contains(message)).collect();
            assert!(differing.is_empty(), "{language} lacks or changes {differing:?}");
            assert_eq!(other.len(), english.len(), "{language} has messages that English lacks");
        }
    }

    #[test]
    fn the_heaviest_known_language_wins() {
        let wording = Wording::new("Contoso", "en", &BTreeMap::new());
        assert_eq!(wording.negotiate("fr, de-AT;q=0.8, en;q=0.5").as_deref(), Some("de"));
        assert_eq!(wording.negotiate("de;q=0.2, en-GB").as_deref(), Some("en"));
        assert_eq!(wording.negotiate("de;q=0, fr"), None);
    }
}
