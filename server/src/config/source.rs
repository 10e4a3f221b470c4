//! Values that need more than the file's own text: secrets, which may each stand in a file, and paths.

use std::fs::{OpenOptions, Permissions};
use std::io::Write;
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::Context;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD_NO_PAD, URL_SAFE_NO_PAD};
use domain::document::{Entry, Table};
use domain::text_file;
use url::Url;

/// The folder that relative paths start from.
pub struct Files(PathBuf);

impl Files {
    pub fn beside(file: &Path) -> Self {
        Self(file.parent().unwrap_or(Path::new("")).to_owned())
    }

    pub fn path(&self, entry: &Entry<'_>) -> Option<PathBuf> {
        entry.text().map(|path| self.0.join(path))
    }

    /// The list under `name`, or one value for each line of the file under `{name}_file`. `None` if neither is there.
    pub fn secrets<T>(
        &self,
        table: &Table<'_>,
        name: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<Vec<T>> {
        match value_or_file(table, name) {
            (Some(entry), None) => entry.list(|item| item.parse(expected, &parse)),
            (None, Some(entry)) => {
                let values: Option<Vec<T>> = self
                    .read(&entry)?
                    .lines()
                    .map(str::trim)
                    .filter(|line| !line.is_empty())
                    .map(parse)
                    .collect();
                values.or_else(|| entry.reject(format!("expected each line of the file to be {expected}")))
            }
            (Some(_), Some(entry)) => entry.reject(format!("expected either this or {name}, not both")),
            (None, None) => None,
        }
    }

    pub fn secret<T>(
        &self,
        table: &Table<'_>,
        name: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        match value_or_file(table, name) {
            (Some(entry), None) => entry.parse(expected, parse),
            (None, Some(entry)) => parse(self.read(&entry)?.trim())
                .or_else(|| entry.reject(format!("expected the file to hold {expected}"))),
            (Some(_), Some(entry)) => entry.reject(format!("expected either this or {name}, not both")),
            (None, None) => None,
        }
    }

    pub fn required_secret<T>(
        &self,
        table: &Table<'_>,
        name: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<T> {
        present(table, name, expected)?;
        self.secret(table, name, expected, parse)
    }

    pub fn required_secrets<T>(
        &self,
        table: &Table<'_>,
        name: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<Vec<T>> {
        present(table, name, expected)?;
        let values = self.secrets(table, name, expected, parse)?;
        if values.is_empty() {
            table.reject(name, format!("expected at least one value: {expected}"))
        } else {
            Some(values)
        }
    }

    fn read(&self, entry: &Entry<'_>) -> Option<String> {
        let path = self.path(entry)?;
        text_file::read(&path).map_or_else(|error| entry.reject(format!("{}: {error}", path.display())), Some)
    }
}

/// A variable overrides the configuration file in whichever of the two forms that has the secret.
fn value_or_file<'a>(table: &Table<'a>, name: &str) -> (Option<Entry<'a>>, Option<Entry<'a>>) {
    let (value, file) = (table.get(name), table.get(&format!("{name}_file")));
    match [&value, &file].map(|entry| entry.as_ref().is_some_and(Entry::is_from_variable)) {
        [true, false] => (value, None),
        [false, true] => (None, file),
        _ => (value, file),
    }
}

fn present(table: &Table<'_>, name: &str, expected: &str) -> Option<()> {
    let entry = table.get(name).or(table.get(&format!("{name}_file")));
    entry.map(drop).or_else(|| table.reject(name, format!("missing; expected {expected}")))
}

/// In either alphabet, padded or not, and wrapped or not.
pub fn base64(text: &str) -> Option<Vec<u8>> {
    let text = text.replace(char::is_whitespace, "");
    let text = text.trim_end_matches('=');
    STANDARD_NO_PAD.decode(text).or_else(|_| URL_SAFE_NO_PAD.decode(text)).ok()
}

/// A site's address with nothing after the host, but for a slash.
pub fn origin(entry: Entry<'_>) -> Option<Url> {
    let mut url = entry.url()?;
    if !url.path().trim_matches('/').is_empty()
        || url.query().is_some()
        || url.fragment().is_some()
        || !url.username().is_empty()
    {
        return entry
            .reject(format!("expected nothing after the host: \"{}\"", url.origin().ascii_serialization()));
    }
    url.set_path("/");
    Some(url)
}

pub fn random_key(bytes: usize) -> String {
    base64::engine::general_purpose::STANDARD
        .encode(Vec::from_iter(std::iter::repeat_with(rand::random::<u8>).take(bytes)))
}

/// Writes a file that only its owner can read.
pub fn write_private(path: &Path, text: &str) -> anyhow::Result<()> {
    let write = || {
        let mut file = OpenOptions::new().write(true).create(true).truncate(true).mode(0o600).open(path)?;
        file.set_permissions(Permissions::from_mode(0o600))?;
        file.write_all(text.as_bytes())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
