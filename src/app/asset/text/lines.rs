//! The strings of a text table as a text file of one string a line.

use std::fmt::Write;

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::app::characters::Lacking;
use crate::app::limits;
use crate::format::CodePage;

/// Why a text cannot become a table.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the strings are past {}", limits::TEXT_TABLE)]
    TooLarge,
    #[error("the lines are past {}", limits::RECORDS)]
    TooManyLines,
    #[error("{} has no {}", .0.code_page, .0)]
    Unencodable(Lacking),
    #[error("line {0}: a string cannot hold a NUL")]
    Nul(usize),
}

/// The character of each byte. `None` for one that would not survive an editor.
fn characters(code_page: CodePage) -> [Option<char>; 256] {
    let is_kept =
        |character: &char| *character == '\t' || !(character.is_control() || *character == char::REPLACEMENT_CHARACTER);
    std::array::from_fn(|byte| code_page.decode(&[byte as u8]).chars().next().filter(is_kept))
}

pub fn to_text(strings: &[Vec<u8>], code_page: CodePage) -> String {
    let characters = characters(code_page);
    let mut text = String::new();
    for string in strings {
        for &byte in string {
            match (byte, characters[usize::from(byte)]) {
                (b'\\', _) => text.push_str("\\\\"),
                (b'\n', _) => text.push_str("\\n"),
                (b'\r', _) => text.push_str("\\r"),
                (_, Some(character)) => text.push(character),
                (_, None) => _ = write!(text, "\\x{byte:02X}"),
            }
        }
        text.push('\n');
    }
    text
}

pub fn from_text(text: &str, code_page: CodePage) -> Result<Vec<Vec<u8>>, Error> {
    let bytes: HashMap<char, u8> = characters(code_page)
        .into_iter()
        .zip(0..=u8::MAX)
        .filter_map(|(character, byte)| Some((character?, byte)))
        .collect();
    if text.lines().count() > limits::RECORDS.max {
        return Err(Error::TooManyLines);
    }
    let mut room = limits::TEXT_TABLE.max;
    let mut lacking = Lacking { code_page, characters: Default::default() };
    let mut strings = Vec::new();
    for (text, line) in text.split_terminator('\n').zip(1..) {
        // Some editors store an accent apart from its letter.
        let string = unescape(text, &bytes).or_else(|_| unescape(&text.nfc().collect::<String>(), &bytes));
        let string = string.unwrap_or_else(|characters| {
            for character in characters {
                lacking.characters.entry(character).or_insert(Some(line));
            }
            Vec::new()
        });
        room = room.checked_sub(string.len() + 1).ok_or(Error::TooLarge)?;
        if string.contains(&0) {
            return Err(Error::Nul(line));
        }
        strings.push(string);
    }
    if lacking.characters.is_empty() { Ok(strings) } else { Err(Error::Unencodable(lacking)) }
}

/// A backslash that starts no escape stands for itself. The error has the characters that `bytes` lacks.
fn unescape(mut text: &str, bytes: &HashMap<char, u8>) -> Result<Vec<u8>, Vec<char>> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map_or(0, |digit| digit as u8);
    let lacking = |rest: &str| -> Vec<char> {
        rest.chars().filter(|character| !character.is_ascii() && !bytes.contains_key(character)).collect()
    };
    let mut string = Vec::new();
    while let Some(character) = text.chars().next() {
        let (byte, size) = match *text.as_bytes() {
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                (digit(high) << 4 | digit(low), 4)
            }
            [byte @ ..0x80, ..] => (byte, 1),
            _ => (*bytes.get(&character).ok_or_else(|| lacking(text))?, character.len_utf8()),
        };
        string.push(byte);
        text = &text[size..];
    }
    Ok(string)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_name_selects_the_code_page() {
        let text = |name| to_text(&[b"\xF9\xEC^".to_vec(), vec![]], CodePage::of(name));
        assert_eq!(text("LANGUAGE/UK.LTX"), "ùì^\n\n");
        assert_eq!(text("language/czech.ltx"), "ůě^\n\n");
        assert_eq!(text("LANGUAGE/HEBREW.LTX"), "של^\n\n");
    }

    #[test]
    fn every_byte_survives_in_every_code_page() {
        let strings = [(1..=255).collect(), b"\\n\\x41\\".to_vec(), b" ".to_vec(), vec![]];
        for page in ["1250", "1251", "1252", "1255", "koi8-r"].map(|label| label.parse().unwrap()) {
            let text = to_text(&strings, page);
            assert_eq!(from_text(&text, page).unwrap(), strings);
        }
    }

    #[test]
    fn typed_text_is_taken_kindly() {
        let strings = from_text("cafe\u{301}\nC:\\GAMES", CodePage::of("UK")).unwrap();
        assert_eq!(strings, [&b"caf\xE9"[..], b"C:\\GAMES"]);
    }

    #[test]
    fn faults_name_their_place() {
        let fault = |text: &str| from_text(text, CodePage::of("UK")).unwrap_err().to_string();
        assert_eq!(
            fault("ok\nłódź\nł Ж"),
            "windows-1252 has no 'ł' (U+0142, line 2; type l instead), 'ź' (U+017A, line 2; type z instead) and 'Ж' (U+0416, line 3)"
        );
        assert_eq!(fault("\\x00"), "line 1: a string cannot hold a NUL");
    }
}
