//! The encodings of the game's texts.

use std::fmt;
use std::str::FromStr;

use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1252, WINDOWS_1255};

use super::error::{Error, ErrorKind, Result};
use crate::support::name;

/// An encoding of one byte a character, as each [`TextTable`](super::TextTable) has. It prints as a name such as
/// `windows-1250`, and can be parsed from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage(pub(crate) &'static Encoding);

/// A text names no encoding of one byte a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it is no known code page of one byte a character; try 1250, 1251, 1252, 1255 or iso-8859-2")]
#[non_exhaustive]
pub struct UnknownCodePage;

impl CodePage {
    /// The one that the game uses for the text table of this name or path: Windows-1250 for `POLISH` and `CZECH`,
    /// Windows-1255 for `HEBREW`, and else Windows-1252.
    pub fn of(table: &str) -> Self {
        let table = table.replace('\\', "/");
        Self(match name::split_extension(name::file_name(&table)).0.to_ascii_uppercase().as_str() {
            "POLISH" | "CZECH" => WINDOWS_1250,
            "HEBREW" => WINDOWS_1255,
            _ => WINDOWS_1252,
        })
    }

    /// The text of these bytes. A byte that the code page leaves free becomes a control character or U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> String {
        self.0.decode_without_bom_handling(bytes).0.into_owned()
    }

    /// The bytes of this text.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Unencodable`] names the first character that the code page lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(text.len());
        for character in text.chars() {
            let mut buffer = [0; 4];
            let (encoded, _, has_errors) = self.0.encode(character.encode_utf8(&mut buffer));
            if has_errors {
                return Err(Error::new(
                    ErrorKind::Unencodable,
                    bytes.len(),
                    format_args!("{self} has no {character:?}"),
                ));
            }
            bytes.extend_from_slice(&encoded);
        }
        Ok(bytes)
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

impl FromStr for CodePage {
    type Err = UnknownCodePage;

    fn from_str(label: &str) -> std::result::Result<Self, UnknownCodePage> {
        let labels = [label, &format!("windows-{label}")];
        let encoding = labels.iter().find_map(|label| Encoding::for_label(label.as_bytes()));
        encoding.filter(|encoding| encoding.is_single_byte()).map(Self).ok_or(UnknownCodePage)
    }
}
