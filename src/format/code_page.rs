//! The encodings of the game's texts.

use std::str::FromStr;

use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1252, WINDOWS_1255};

use crate::support::name;

/// An encoding of one byte a character.
#[derive(Clone, Copy, Debug)]
pub struct CodePage(&'static Encoding);

impl CodePage {
    /// The one that the game uses for a table of this name.
    pub fn of(table: &str) -> Self {
        Self(match name::split_extension(name::file_name(table)).0.to_ascii_uppercase().as_str() {
            "POLISH" | "CZECH" => WINDOWS_1250,
            "HEBREW" => WINDOWS_1255,
            _ => WINDOWS_1252,
        })
    }

    /// What [`from_str`](Self::from_str) reads back.
    pub fn label(self) -> String {
        self.0.name().to_owned()
    }

    pub fn encoding(self) -> &'static Encoding {
        self.0
    }

    /// `None` for a byte that would not survive an editor.
    pub fn characters(self) -> [Option<char>; 256] {
        std::array::from_fn(|byte| {
            let byte = [byte as u8];
            let character = self.0.decode_without_bom_handling_and_without_replacement(&byte)?.chars().next();
            character.filter(|&character| character == '\t' || !character.is_control())
        })
    }
}

impl FromStr for CodePage {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let encoding =
            [label, &format!("windows-{label}")].iter().find_map(|label| Encoding::for_label(label.as_bytes()));
        encoding
            .filter(|encoding| encoding.is_single_byte())
            .map(Self)
            .ok_or("try 1250, 1251, 1252, 1255 or iso-8859-2")
    }
}
