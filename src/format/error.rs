//! What can go wrong in reading or writing one of the game's files.

use std::fmt::{self, Display};
use std::io;

/// A message names this many records from each end of a long path of nested records.
const SHOWN_RECORDS: usize = 4;

/// The result of reading or writing one of the game's files.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a file cannot be read or written, and where in it.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    offset: u64,
    cause: String,
    /// The records that hold the error, the innermost first.
    records: Vec<String>,
    /// The place in a list whose name is not known yet.
    index: Option<usize>,
}

/// What sort of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data ends too early.
    Truncated,
    /// The data breaks a rule of the format.
    Invalid,
    /// There are bytes after the last record.
    TrailingBytes,
    /// The data is past one of lrx's limits, or the format's.
    TooLarge,
    /// A text has a character that the file cannot hold.
    Unencodable,
    /// The reader or the writer failed.
    Io(io::ErrorKind),
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, offset: usize, cause: impl Display) -> Self {
        Self(Box::new(Details {
            kind,
            offset: offset as u64,
            cause: cause.to_string(),
            records: Vec::new(),
            index: None,
        }))
    }

    pub(crate) fn io(offset: usize, error: &io::Error) -> Self {
        Self::new(ErrorKind::Io(error.kind()), offset, error)
    }

    /// Says which item of a list has the error. [`within`](Self::within) then names the list's items.
    #[cold]
    pub(crate) fn at_index(mut self, index: usize) -> Self {
        self.0.index = Some(index);
        self
    }

    /// Adds the record that holds the error.
    #[cold]
    pub(crate) fn within(mut self, name: &str) -> Self {
        let record = match self.0.index.take() {
            Some(index) => format!("{name} {index}"),
            None => name.to_owned(),
        };
        self.0.records.push(record);
        self
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The byte offset at which the error came to light.
    pub fn offset(&self) -> u64 {
        self.0.offset
    }

    /// The records that hold the error, the outermost first, such as `entrance 1, model`.
    pub fn record(&self) -> String {
        let mut records: Vec<&str> = self.0.records.iter().rev().map(String::as_str).collect();
        if records.len() > 2 * SHOWN_RECORDS {
            records.splice(SHOWN_RECORDS..records.len() - SHOWN_RECORDS, ["..."]);
        }
        records.join(", ")
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.records.is_empty() {
            write!(f, "{}, ", self.record())?;
        }
        let label = match self.kind() {
            ErrorKind::Truncated => "truncated: ",
            ErrorKind::Invalid | ErrorKind::TrailingBytes => "invalid: ",
            _ => "",
        };
        write!(f, "offset {}: {label}{}", self.offset(), self.0.cause)
    }
}

impl std::error::Error for Error {}
