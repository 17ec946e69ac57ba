//! Text tables: `LANGUAGE\*.LTX`.

use super::error::{Error, ErrorKind, Result};
use super::field::write_count;
use crate::support::limits;

pub const EXTENSION: &str = ".LTX";
const WORD: usize = size_of::<u32>();

/// The game's texts in one language.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextTable {
    /// The game finds a string by its position, and shows `^` as a line break. `POLISH` and `CZECH` are in
    /// Windows-1250, `HEBREW` is in Windows-1255, and the others are in Windows-1252.
    pub strings: Vec<Vec<u8>>,
}

impl TextTable {
    /// A table of these strings.
    pub fn new(strings: Vec<Vec<u8>>) -> Self {
        Self { strings }
    }

    /// Reads a whole `.LTX` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut words = bytes.as_chunks::<WORD>().0.iter().map(|&word| u32::from_le_bytes(word) as usize);
        let Some(count) = words.next().filter(|&count| count <= words.len()) else {
            let cause = "the text table ends inside its offsets";
            return Err(Error::new(ErrorKind::Truncated, bytes.len(), cause).within("header"));
        };
        if count > limits::RECORDS.max {
            return Err(Error::new(ErrorKind::TooLarge, 0, format_args!("the strings are past {}", limits::RECORDS)));
        }
        let mut size = 0;
        let mut strings = Vec::new();
        for (index, offset) in words.take(count).enumerate() {
            let error = |kind: ErrorKind, cause: &str| Error::new(kind, offset, cause).at_index(index).within("string");
            let rest = bytes.get(offset..).unwrap_or_default();
            let length = memchr::memchr(0, rest).ok_or_else(|| error(ErrorKind::Truncated, "it has no end"))?;
            size += length + 1;
            if size > limits::TEXT_TABLE.max {
                return Err(error(ErrorKind::TooLarge, &format!("the strings are past {}", limits::TEXT_TABLE)));
            }
            strings.push(rest[..length].to_vec());
        }
        Ok(Self { strings })
    }

    /// Writes a whole `.LTX` file, with the strings in order. It fails if a string holds a NUL.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        write_count(self.strings.len(), &mut out)?;
        let mut offset = WORD * (1 + self.strings.len());
        for (index, string) in self.strings.iter().enumerate() {
            if string.contains(&0) {
                let error = Error::new(ErrorKind::Unencodable, offset, "a string cannot hold a NUL");
                return Err(error.at_index(index).within("string"));
            }
            write_count(offset, &mut out)?;
            offset += string.len() + 1;
        }
        for string in &self.strings {
            out.extend_from_slice(string);
            out.push(0);
        }
        Ok(out)
    }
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
