//! Text tables: `LANGUAGE\*.LTX`.

use std::fmt;

use super::CodePage;
use super::error::{Error, ErrorKind, Result};
use crate::support::debug::Length;
use crate::support::limits;

/// Ends the name of every text table.
pub const EXTENSION: &str = ".LTX";
const WORD: usize = size_of::<u32>();

/// An `.LTX` file: the game's texts in one language.
#[derive(Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextTable {
    /// The game finds a string by its position, and shows `^` as a line break. [`CodePage::of`] gives their encoding.
    pub strings: Vec<Vec<u8>>,
}

impl TextTable {
    /// A table of these strings.
    pub fn new(strings: Vec<Vec<u8>>) -> Self {
        Self { strings }
    }

    /// The string at `index` as text, if the table has one there.
    pub fn text(&self, index: usize, code_page: CodePage) -> Option<String> {
        Some(code_page.decode(self.strings.get(index)?))
    }

    /// Reads a whole `.LTX` file.
    ///
    /// # Errors
    ///
    /// It fails if the file is damaged, cut short or too large.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut words = bytes.as_chunks::<WORD>().0.iter().map(|&word| u32::from_le_bytes(word) as usize);
        let Some(count) = words.next().filter(|&count| count <= words.len()) else {
            let cause = "the text table ends inside its offsets";
            return Err(Error::new(ErrorKind::Truncated, bytes.len(), cause).within("header"));
        };
        check_count(count)?;
        let mut size = 0;
        let mut strings = Vec::new();
        for (index, offset) in words.take(count).enumerate() {
            let rest = bytes.get(offset..).unwrap_or_default();
            let length = memchr::memchr(0, rest)
                .ok_or_else(|| in_string(index, Error::new(ErrorKind::Truncated, offset, "it has no end")))?;
            size += length + 1;
            check_size(size, index, offset)?;
            strings.push(rest[..length].to_vec());
        }
        Ok(Self { strings })
    }

    /// Writes a whole `.LTX` file, with the strings in order.
    ///
    /// # Errors
    ///
    /// It fails if a string holds a NUL, or if [`from_bytes`](Self::from_bytes) would find the table too large.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        check_count(self.strings.len())?;
        // Within the limits, each number fits its 32 bits.
        let mut out = (self.strings.len() as u32).to_le_bytes().to_vec();
        let start = WORD * (1 + self.strings.len());
        let mut size = 0;
        for (index, string) in self.strings.iter().enumerate() {
            let offset = start + size;
            if string.contains(&0) {
                return Err(in_string(index, Error::new(ErrorKind::Unencodable, offset, "a string cannot hold a NUL")));
            }
            size += string.len() + 1;
            check_size(size, index, offset)?;
            out.extend((offset as u32).to_le_bytes());
        }
        for string in &self.strings {
            out.extend_from_slice(string);
            out.push(0);
        }
        Ok(out)
    }
}

impl fmt::Debug for TextTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextTable").field("strings", &Length(&self.strings)).finish()
    }
}

fn check_count(count: usize) -> Result<()> {
    if count > limits::RECORDS.max {
        return Err(Error::new(ErrorKind::TooLarge, 0, format_args!("the strings are past {}", limits::RECORDS)));
    }
    Ok(())
}

/// `size` is that of all strings up to the one with this index and offset.
fn check_size(size: usize, index: usize, offset: usize) -> Result<()> {
    if size > limits::TEXT_TABLE.max {
        let cause = format!("the strings are past {}", limits::TEXT_TABLE);
        return Err(in_string(index, Error::new(ErrorKind::TooLarge, offset, cause)));
    }
    Ok(())
}

fn in_string(index: usize, error: Error) -> Error {
    error.at_index(index).within("string")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_name_their_place() {
        let error = |bytes: &[u8]| TextTable::from_bytes(bytes).unwrap_err().to_string();
        assert_eq!(error(b"\xFF\xFF\xFF\xFF"), "header, offset 4: truncated: the text table ends inside its offsets");
        assert_eq!(error(b"\x01\0\0\0\x08\0\0\0abc"), "string 0, offset 8: truncated: it has no end");
        assert_eq!(TextTable::new(vec![vec![0]]).to_bytes().unwrap_err().kind(), ErrorKind::Unencodable);
    }
}
