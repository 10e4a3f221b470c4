//! From a file's bytes to rows of cells: the encoding, the line endings, and CSV's quoting.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek};
use std::path::Path;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::error::SheetError;
use crate::text_file::unicode_encoding;

const MAX_LINE_BYTES: u64 = 64 * 1024;

/// Lines that end in LF, CRLF or CR, numbered as an editor numbers them.
pub(super) struct Lines {
    reader: Box<dyn BufRead + Send>,
    pub number: u64,
    pub encoding: &'static Encoding,
    after_return: bool,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self, SheetError> {
        let mut file = File::open(path)?;
        let encoding = detect_encoding(&mut file)?;
        file.rewind()?;
        let decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(file);
        Ok(Self { reader: Box::new(BufReader::new(decoded)), number: 0, encoding, after_return: false })
    }

    pub fn next(&mut self) -> Result<Option<String>, SheetError> {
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

/// Splits one record at a time, so that a row's line is known and a bad quote spoils few rows.
pub(super) struct Splitter {
    separator: u8,
    reader: Reader,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        Self { separator, reader: ReaderBuilder::new().delimiter(separator).build() }
    }

    pub fn cells(&mut self, record: &str) -> Vec<String> {
        let padding = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
        let record = format!("{record}\n");
        let (mut rest, mut cell, mut cells) = (record.as_bytes(), vec![0; record.len()], Vec::new());
        self.reader.reset();
        while let (ReadFieldResult::Field { record_end }, read, written) =
            self.reader.read_field(rest, &mut cell)
        {
            cells.push(String::from_utf8_lossy(&cell[..written]).trim_matches(padding).to_owned());
            rest = &rest[read..];
            if record_end {
                break;
            }
        }
        cells
    }

    pub fn ends_inside_quotes(&self, text: &str) -> bool {
        let (mut inside, mut quotes_count) = (false, true);
        for byte in text.bytes() {
            match byte {
                b'"' if quotes_count => inside = !inside,
                // Only a cell that starts with a quote is a quoted one.
                _ if !inside => quotes_count = byte == self.separator,
                _ => {}
            }
        }
        inside
    }
}
