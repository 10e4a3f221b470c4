//! What is wrong with a file as a whole.

pub(super) const HEADER_WITHIN_LINES: usize = 30;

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
