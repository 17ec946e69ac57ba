//! Text files that people have edited. The library's decoding of text can be had from here too.

use encoding_rs::{Encoding, UTF_8};

pub use crate::support::text::*;

/// Like [`decode`], but a file saved as "ANSI" is read as `legacy`, whose name then comes too.
pub fn decode_or(bytes: &[u8], legacy: &'static Encoding) -> Result<(String, Option<&'static str>), NotText> {
    let fault = match decode(bytes) {
        Ok(text) => return Ok((text, None)),
        Err(fault) => fault,
    };
    // UTF-8 with a little damage would turn into nonsense.
    let valid: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|one| !one.is_ascii()).count()).sum();
    let damaged = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if encoding_of(bytes) != (UTF_8, 0) || valid >= damaged {
        return Err(fault);
    }
    let text = legacy.decode_without_bom_handling_and_without_replacement(bytes).ok_or(fault)?;
    Ok((with_plain_line_ends(text.into_owned()), Some(legacy.name())))
}

/// Whether a text that was read in a Western or Central European code page was probably saved in another. Cyrillic
/// then comes out as whole words of accented letters, and Polish as words with signs in them.
pub fn looks_misread(text: &str) -> bool {
    const SIGNS: &str = "¹³£¥¼¾¯ª";
    let is_latin = |character: char| character < '\u{370}';
    let mut foreign = 0;
    let mut odd = 0;
    for word in text.split(|character: char| character.is_ascii() && !character.is_ascii_alphabetic()) {
        let count = word.chars().filter(|&character| !character.is_ascii() && is_latin(character)).count();
        let has_sign = word.chars().count() >= 3
            && word.contains(|character| SIGNS.contains(character))
            && word.contains(|character: char| character.is_ascii());
        foreign += count;
        if has_sign || (count >= 3 && !word.contains(|character: char| character.is_ascii())) {
            odd += count;
        }
    }
    2 * odd > foreign
}

pub const LFS_POINTER: &str = "it is a Git LFS pointer, not the file that it stands for";
pub const LFS_HINT: &str =
    "get the real files with `git lfs pull`, or download the mod's release and not its source code";

/// Whether this is the small text that Git LFS leaves in the place of a file that it has not fetched.
pub fn is_lfs_pointer(bytes: &[u8]) -> bool {
    bytes.starts_with(b"version https://git-lfs.")
}

/// The items of a list of one a line, each with its line's number. Blank lines are none.
pub fn items(list: &str) -> impl Iterator<Item = (&str, usize)> {
    // Lists that were joined with `cat` have a byte-order mark on a later line.
    let is_padding = |character: char| character.is_whitespace() || character == '\u{feff}';
    list.lines().map(move |line| line.trim_matches(is_padding)).zip(1..).filter(|(item, _)| !item.is_empty())
}

/// For a file that may be of any type. Only text has markers, and text has no NUL unless it is UTF-16.
pub fn conflict_in_file(bytes: &[u8]) -> Option<ConflictMarker> {
    let is_text = !bytes.contains(&0) || Encoding::for_bom(bytes).is_some();
    is_text.then(|| check_no_conflict(&decode_leniently(bytes)).err())?
}

/// The lines without their LF or CR LF. After a last line ending comes an empty line.
pub fn byte_lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line)).collect()
}

/// Whether there is no control character but white space.
pub fn is_plain(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}
