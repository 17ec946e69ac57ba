//! Reads an entry's content whole, to convert or to consult it.

use std::borrow::Cow;
use std::fmt::Display;

use crate::app::limits;
use crate::error::Problem;
use crate::game::{Entry, EntryReader};

/// Why an entry was not converted.
pub enum ConvertError {
    /// Its bytes cannot be had, or its files cannot be written.
    Io(Problem),
    /// Its bytes are there, but are not what its name promises.
    Malformed(String),
}

impl ConvertError {
    pub fn malformed(cause: impl Display) -> Self {
        Self::Malformed(cause.to_string())
    }
}

impl From<Problem> for ConvertError {
    fn from(problem: Problem) -> Self {
        Self::Io(problem)
    }
}

/// The decoded content of an entry that is to be converted.
pub fn content_of<'a>(reader: &'a mut EntryReader, entry: &'a Entry) -> Result<Cow<'a, [u8]>, ConvertError> {
    reader
        .open(entry)?
        .to_bytes(limits::CONVERTED_FILE.max as u64)?
        .ok_or_else(|| ConvertError::Malformed(format!("it is past {}", limits::CONVERTED_FILE)))
}

/// The decoded content of an entry that is only consulted. A damaged or huge one counts as none.
pub fn read_small(entry: &Entry) -> Option<Vec<u8>> {
    content_of(&mut EntryReader::default(), entry).ok().map(Cow::into_owned)
}
