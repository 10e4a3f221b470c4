//! Reads a CSV file as spreadsheets save it: it finds the encoding, the separator and the header row by itself.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek};
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::text_file::unicode_encoding;

const HEADER_WITHIN_LINES: usize = 30;
const MAX_LINE_BYTES: u64 = 64 * 1024;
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

#[derive(Debug, thiserror::Error)]
pub enum SheetError {
    #[error("cannot be read: {0}")]
    Unreadable(#[from] std::io::Error),
    #[error("is a workbook, not CSV; save it as \"CSV UTF-8\"")]
    Workbook,
    #[error(
        "has no header row in its first {HEADER_WITHIN_LINES} lines; expected columns named e-mail, first name and last \
         name, and optionally password hash and APIM user id"
    )]
    NoHeader,
    #[error("line {line}: the header has no column for the {column}")]
    MissingColumn { line: u64, column: &'static str },
    #[error("line {line}: the header has two columns for the {column}")]
    RepeatedColumn { line: u64, column: &'static str },
    #[error("line {0} is longer than 64 KiB")]
    LongLine(u64),
}

pub(super) struct Sheet {
    lines: Lines,
    separator: u8,
    columns: [Option<usize>; COLUMNS.len()],
    header: Vec<String>,
    encoding: &'static Encoding,
}

impl Sheet {
    pub fn open(path: &Path) -> Result<Self, SheetError> {
        let mut file = File::open(path)?;
        let encoding = detect_encoding(&mut file)?;
        file.rewind()?;
        let decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(file);
        let mut lines = Lines { reader: Box::new(BufReader::new(decoded)), number: 0, after_return: false };
        let mut nearest = SheetError::NoHeader;
        for _ in 0..HEADER_WITHIN_LINES {
            let Some(text) = lines.next()? else { break };
            for separator in SEPARATORS {
                let header = split(&text, separator);
                match find_columns(&header, lines.number) {
                    Ok(columns) => return Ok(Self { lines, separator, columns, header, encoding }),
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
            (self.encoding == WINDOWS_1252)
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
            while ends_inside_quotes(&text, self.separator) {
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
            let cells = split(&text, self.separator);
            if cells.iter().all(String::is_empty) || cells == self.header {
                continue;
            }
            let row = if cells.iter().skip(self.header.len()).any(|cell| !cell.is_empty()) {
                Err("it has more cells than the header; put quotes around a value that holds the separator"
                    .to_owned())
            } else if text.contains(char::REPLACEMENT_CHARACTER) {
                Err(format!("it holds a character that is not valid {}", self.encoding.name()))
            } else {
                Ok(self.columns.map(|at| at.and_then(|at| cells.get(at)).cloned().unwrap_or_default()))
            };
            return Ok(Some((line, row)));
        }
        Ok(None)
    }
}

/// A file without a mark is Windows-1252 if most of what is beyond ASCII is not UTF-8.
fn detect_encoding(file: &mut File) -> Result<&'static Encoding, SheetError> {
    let mut buffer = vec![0; 64 * 1024];
    let mut length = file.read(&mut buffer)?;
    if buffer.starts_with(b"PK\x03\x04") || buffer.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(SheetError::Workbook);
    }
    if let Some(encoding) = unicode_encoding(&buffer[..length]) {
        return Ok(encoding);
    }
    let (mut decoder, mut scratch) = (UTF_8.new_decoder_without_bom_handling(), vec![0; 65 * 1024]);
    let (mut good, mut bad) = (0, 0);
    loop {
        let mut rest = &buffer[..length];
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut scratch, length == 0);
            good += scratch[..written].iter().filter(|byte| **byte >= 0xc0).count();
            rest = &rest[read..];
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::Malformed(..) => bad += 1,
                DecoderResult::OutputFull => {}
            }
        }
        if length == 0 {
            return Ok(if bad > good { WINDOWS_1252 } else { UTF_8 });
        }
        length = file.read(&mut buffer)?;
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

fn split(text: &str, separator: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .buffer_capacity(512)
        .from_reader(text.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    let tidy = |cell: &str| {
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'))
            .to_owned()
    };
    record.iter().map(tidy).collect()
}

fn ends_inside_quotes(text: &str, separator: u8) -> bool {
    let (mut inside, mut quotes_count) = (false, true);
    for byte in text.bytes() {
        match byte {
            b'"' if quotes_count => inside = !inside,
            // Only a cell that starts with a quote is a quoted one.
            _ if !inside => quotes_count = byte == separator,
            _ => {}
        }
    }
    inside
}

/// Lines that end in LF, CRLF or CR, numbered as an editor numbers them.
struct Lines {
    reader: Box<dyn BufRead + Send>,
    number: u64,
    after_return: bool,
}

impl Lines {
    fn next(&mut self) -> Result<Option<String>, SheetError> {
        let mut line = Vec::new();
        for byte in (&mut self.reader).take(MAX_LINE_BYTES).bytes() {
            let byte = byte?;
            match (byte, std::mem::replace(&mut self.after_return, byte == b'\r')) {
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => {
                    self.number += 1;
                    return Ok(Some(String::from_utf8_lossy(&line).into_owned()));
                }
                _ => line.push(byte),
            }
        }
        if line.len() as u64 >= MAX_LINE_BYTES - 1 {
            return Err(SheetError::LongLine(self.number + 1));
        }
        self.number += u64::from(!line.is_empty());
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
    }
}
