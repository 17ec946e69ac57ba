//! Entry names: Windows-1252 with backslashes in an archive, Unicode with slashes in lrx.

use encoding_rs::WINDOWS_1252;
use unicode_normalization::UnicodeNormalization;

use crate::support::limits;
use crate::support::name::{tidy, upper};

const MAX_SIZE: usize = limits::PATH.max;
const MAX_DEPTH: usize = limits::PATH_DEPTH.max;

/// Why a name gets no place on disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NameError {
    #[error("unsafe name: it contains `..`")]
    Parent,
    #[error("unsafe name: it is an absolute path")]
    Absolute,
    #[error("unsafe name: it starts with a drive letter")]
    Drive,
    #[error("unsafe name: it contains a NUL")]
    Nul,
    #[error("the name is empty")]
    Empty,
    #[error("the name is past {}, or {} folders", limits::PATH, limits::PATH_DEPTH)]
    TooLong,
    #[error("the name cannot be stored: Windows-1252 has no {0:?}")]
    Unencodable(char),
    #[error("the name contains a backslash, which the game takes for a folder")]
    Backslash,
}

/// The name with slashes, and whether it may be written to disk. An unsafe name is left as it
/// is; any other loses its `.` and empty parts.
pub fn decode(raw: &[u8]) -> (String, Option<NameError>) {
    let text = WINDOWS_1252.decode_without_bom_handling(raw).0.replace('\\', "/");
    let is_tidy = !text.starts_with(['.', '/']) && !text.ends_with('/') && !text.contains("/.") && !text.contains("//");
    let tidied = if is_tidy { None } else { Some(tidy(&text)) };
    let name = tidied.as_ref().unwrap_or(&text);
    let error = match name.as_bytes() {
        _ if text.starts_with('/') => NameError::Absolute,
        _ if !is_tidy && name.split('/').any(|part| part == "..") => NameError::Parent,
        _ if raw.contains(&0) => NameError::Nul,
        _ if raw.len() > MAX_SIZE || (raw.len() > 2 * MAX_DEPTH && name.matches('/').count() > MAX_DEPTH) => {
            NameError::TooLong
        }
        [letter, b':', ..] if letter.is_ascii_alphabetic() => NameError::Drive,
        [] => NameError::Empty,
        _ => return (tidied.unwrap_or(text), None),
    };
    (text, Some(error))
}

/// The spelling that the game asks for: upper case, with backslashes.
pub fn encode(name: &str) -> Result<Vec<u8>, NameError> {
    let byte_of = |character: char| match WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])) {
        (bytes, _, false) => Some(bytes[0]),
        _ => None,
    };
    let encode_one = |character: char| match character {
        '\\' => Err(NameError::Backslash),
        '/' => Ok(b'\\'),
        _ => {
            let byte = byte_of(character).ok_or(NameError::Unencodable(character))?;
            Ok(byte_of(upper(character)).unwrap_or(byte))
        }
    };
    let raw: Vec<u8> = name.nfc().map(encode_one).collect::<Result<_, _>>()?;
    decode(&raw).1.map_or(Ok(raw), Err)
}

/// Whether the game, which upper-cases what it asks for, can find an entry of this name.
pub fn is_canonical(raw: &[u8]) -> bool {
    !raw.iter().any(|byte| byte.is_ascii_lowercase() || *byte == b'/') && !raw.starts_with(b".\\")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_tidied() {
        assert_eq!(decode(b".\\PATCH.LST"), ("PATCH.LST".into(), None));
        assert_eq!(decode(b"A\\\\.\\CAF\xC9..X\\"), ("A/CAFÉ..X".into(), None));
    }

    #[test]
    fn names_that_lead_elsewhere_are_refused() {
        for (raw, error) in [
            ("A\\..\\..\\B", NameError::Parent),
            ("../B", NameError::Parent),
            ("\\\\HOST\\SHARE", NameError::Absolute),
            ("/etc/x", NameError::Absolute),
            ("C:\\X", NameError::Drive),
            (".\\c:X", NameError::Drive),
            ("A\0B", NameError::Nul),
            (".", NameError::Empty),
            (&"A\\".repeat(66), NameError::TooLong),
        ] {
            assert_eq!(decode(raw.as_bytes()).1, Some(error), "{raw}");
        }
    }

    #[test]
    fn new_names_are_upper_case_within_the_code_page() {
        assert_eq!(encode("a/cafe\u{301}ßµÿ.bmp").unwrap(), b"A\\CAF\xC9\xDF\xB5\x9F.BMP");
        assert_eq!(encode("łódź"), Err(NameError::Unencodable('ł')));
    }
}
