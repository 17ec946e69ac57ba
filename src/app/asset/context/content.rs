//! Reads an entry's content whole, to convert or to consult it.

use std::borrow::Cow;
use std::fmt::Display;

use super::Baseline;
use crate::error::Problem;
use crate::game::Entry;
use crate::game::entry::{EntryReader, ParseError};

/// Gives the entry of this name, if the game has one.
pub type EntryLookup<'a> = &'a dyn Fn(&str) -> Option<Entry>;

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

impl From<ParseError> for ConvertError {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::Read(problem) => Self::Io(problem),
            ParseError::Malformed(cause) => Self::malformed(cause),
        }
    }
}

/// The decoded content of an entry that is to be converted.
pub fn content_of<'a>(reader: &'a mut EntryReader, entry: &'a Entry) -> Result<Cow<'a, [u8]>, ConvertError> {
    Ok(reader.read_whole(entry)?)
}

/// The decoded content of an entry that is only consulted. A damaged or huge one counts as none.
pub fn read_small(entry: &Entry) -> Option<Vec<u8>> {
    content_of(&mut EntryReader::default(), entry).ok().map(Cow::into_owned)
}

/// Describes an entry by its decoded content alone.
pub fn content_baseline(entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
    Some(Baseline::of_content(&content_of(&mut EntryReader::default(), entry).ok()?))
}
