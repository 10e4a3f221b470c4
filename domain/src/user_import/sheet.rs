//! Reads a CSV file as spreadsheets save it: it finds the separator and the header row by itself.

use std::path::Path;

use encoding_rs::WINDOWS_1252;

use super::error::{HEADER_WITHIN_LINES, SheetError};
use super::records::{Lines, Splitter};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// Each column's name, then its headers as they read without case, spaces and signs.
const COLUMNS: [(&str, &[&str]); 5] = [
    ("e-mail", &["email", "emailaddress", "mail", "emailadresse"]),
    ("first name", &["firstname", "givenname", "first", "forename", "vorname"]),
    ("last name", &["lastname", "surname", "familyname", "last", "nachname"]),
    ("password hash", &["passwordhash", "hash", "hashedpassword", "password"]),
    ("APIM user id", &["apimuserid", "apimid", "apimuser"]),
];
const REQUIRED: usize = 3;

pub(super) type Cells = [String; COLUMNS.len()];

pub(super) struct Sheet {
    lines: Lines,
    splitter: Splitter,
    columns: [Option<usize>; COLUMNS.len()],
    header: Vec<String>,
}

impl Sheet {
    pub fn open(path: &Path) -> Result<Self, SheetError> {
        let mut lines = Lines::open(path)?;
        let mut nearest = SheetError::NoHeader;
        for _ in 0..HEADER_WITHIN_LINES {
            let Some(text) = lines.next()? else { break };
            for mut splitter in SEPARATORS.map(Splitter::new) {
                let header = splitter.cells(&text);
                match find_columns(&header, lines.number) {
                    Ok(columns) => return Ok(Self { lines, splitter, columns, header }),
                    Err(SheetError::NoHeader) => {}
                    Err(error) => nearest = error,
                }
            }
        }
        Err(nearest)
    }

    pub fn notes(&self) -> Vec<String> {
        let unused = self
            .header
            .iter()
            .enumerate()
            .filter(|(at, name)| !name.is_empty() && !self.columns.contains(&Some(*at)));
        let unused: Vec<String> = unused.map(|(_, name)| format!("{name:?}")).collect();
        let absent = COLUMNS.iter().zip(self.columns).filter(|(_, at)| at.is_none());
        let mut notes: Vec<String> =
            absent.map(|((name, _), _)| format!("There is no column for the {name}.")).collect();
        notes.extend(
            (!unused.is_empty()).then(|| format!("Columns that are not used: {}.", unused.join(", "))),
        );
        notes.extend(
            (self.lines.encoding == WINDOWS_1252)
                .then(|| "The file is not UTF-8, so it is read as Windows-1252.".to_owned()),
        );
        notes
    }

    /// The next row that holds anything, with its line.
    #[expect(clippy::type_complexity, reason = "a bad file ends the import; a bad row does not")]
    pub fn next_row(&mut self) -> Result<Option<(u64, Result<Cells, String>)>, SheetError> {
        while let Some(mut text) = self.lines.next()? {
            let line = self.lines.number;
            // A quoted cell may hold line breaks. One that never ends must not swallow the rest of the file.
            while self.splitter.ends_inside_quotes(&text) {
                match self.lines.next()?.filter(|_| self.lines.number - line <= 50) {
                    Some(more) => text = format!("{text}\n{more}"),
                    None => {
                        return Ok(Some((
                            line,
                            Err(format!(
                                "a quote is not closed; the lines up to {} were skipped",
                                self.lines.number
                            )),
                        )));
                    }
                }
            }
            let cells = self.splitter.cells(&text);
            if cells.iter().all(String::is_empty) || cells == self.header {
                continue;
            }
            let row = if cells.iter().skip(self.header.len()).any(|cell| !cell.is_empty()) {
                Err("it has more cells than the header; put quotes around a value that holds the separator"
                    .to_owned())
            } else if text.contains(char::REPLACEMENT_CHARACTER) {
                Err(format!("it holds a character that is not valid {}", self.lines.encoding.name()))
            } else {
                Ok(self.columns.map(|at| at.and_then(|at| cells.get(at)).cloned().unwrap_or_default()))
            };
            return Ok(Some((line, row)));
        }
        Ok(None)
    }
}

fn find_columns(header: &[String], line: u64) -> Result<[Option<usize>; COLUMNS.len()], SheetError> {
    let plain = |name: &String| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let names: Vec<String> = header.iter().map(plain).collect();
    let columns = COLUMNS
        .map(|(_, headers)| headers.iter().find_map(|wanted| names.iter().position(|name| name == wanted)));
    if columns.iter().all(Option::is_none) {
        return Err(SheetError::NoHeader);
    }
    for (index, ((column, _), at)) in COLUMNS.iter().zip(columns).enumerate() {
        match at {
            None if index < REQUIRED => return Err(SheetError::MissingColumn { line, column }),
            Some(at) if names[at + 1..].contains(&names[at]) => {
                return Err(SheetError::RepeatedColumn { line, column });
            }
            _ => {}
        }
    }
    Ok(columns)
}
