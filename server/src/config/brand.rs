//! `[brand]`, and the operator's own wording.

use std::collections::BTreeMap;

use domain::brand::{Asset, Brand, Colour};
use domain::document::{Entry, Table};
use domain::text_file;
use domain::wording::Wording;
use url::Url;

use super::source::Files;

const MAX_ASSET_BYTES: u64 = 2 * 1024 * 1024;
const PICTURES: [(&str, &str); 7] = [
    ("svg", "image/svg+xml"),
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("webp", "image/webp"),
    ("gif", "image/gif"),
    ("ico", "image/x-icon"),
];

/// Without a name of its own, the brand takes that of the mail's sender.
pub fn read(table: &Table<'_>, files: &Files, sender: Option<&str>) -> Brand {
    let name = table
        .optional("name", |entry| entry.parse("a name", |name| Some(name).filter(|name| !name.is_empty())));
    let link = |name| {
        table.optional(name, |entry| {
            entry.parse("an https:// or mailto: address", |text| {
                Url::parse(text).ok().filter(|url| matches!(url.scheme(), "https" | "http" | "mailto"))
            })
        })
    };
    let colour =
        |name| table.optional(name, |entry| entry.parse("a colour such as \"#2f55d4\"", Colour::parse));
    Brand {
        name: name.or(sender).unwrap_or("Vestibule").to_owned(),
        logo: table.optional("logo", |entry| asset(&entry, files, &PICTURES)),
        favicon: table.optional("favicon", |entry| asset(&entry, files, &PICTURES)),
        stylesheet: table
            .optional("stylesheet", |entry| asset(&entry, files, &[("css", "text/css; charset=utf-8")])),
        palette: colour("colour").or(colour("color")).unwrap_or_default().palette(),
        support_url: link("support_url"),
        privacy_url: link("privacy_url"),
        terms_url: link("terms_url"),
    }
}

fn asset(entry: &Entry<'_>, files: &Files, types: &[(&str, &'static str)]) -> Option<Asset> {
    if entry.text()?.contains("://") {
        return entry.url().map(Asset::Remote);
    }
    let path = files.path(entry)?;
    let Some((extension, content_type)) =
        types.iter().find(|(known, _)| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(known)))
    else {
        let endings: Vec<&str> = types.iter().map(|(extension, _)| *extension).collect();
        return entry
            .reject(format!("expected an https:// address, or a file that ends in {}", endings.join(", ")));
    };
    let bytes = match path.metadata() {
        Ok(metadata) if metadata.len() > MAX_ASSET_BYTES => Err("is larger than 2 MiB".to_owned()),
        _ if *extension == "css" => {
            text_file::read(&path).map(String::into_bytes).map_err(|error| error.to_string())
        }
        _ => std::fs::read(&path).map_err(|error| format!("cannot be read: {error}")),
    };
    bytes.map_or_else(
        |why| entry.reject(format!("{}: {why}", path.display())),
        |bytes| Some(Asset::file(extension, content_type, bytes)),
    )
}

/// The Fluent files of `wording_dir` by language, and the default language.
pub fn wording(root: &Table<'_>, files: &Files) -> (BTreeMap<String, String>, String) {
    let own = root.optional("wording_dir", |entry| {
        let folder = files.path(&entry)?;
        let listing = std::fs::read_dir(&folder)
            .map_or_else(|error| entry.reject(format!("{}: {error}", folder.display())), Some)?;
        let paths = listing
            .flatten()
            .map(|item| item.path())
            .filter(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case("ftl")));
        let read = |path: std::path::PathBuf| {
            let language = path.file_stem()?.to_string_lossy().into_owned();
            let source = text_file::read(&path)
                .map_or_else(|error| entry.reject(format!("{}: {error}", path.display())), Some)?;
            for problem in Wording::problems(&language, &source) {
                entry.reject::<()>(format!("{}: {problem}", path.display()));
            }
            Some((language, source))
        };
        Some(paths.filter_map(read).collect())
    });
    let own: BTreeMap<String, String> = own.unwrap_or_default();
    let languages: Vec<(&str, &str)> = Wording::built_in_languages()
        .chain(own.keys().map(String::as_str))
        .map(|name| (name, name))
        .collect();
    let default =
        root.optional("default_language", |entry| entry.one_of(&languages)).unwrap_or("en").to_owned();
    (own, default)
}
