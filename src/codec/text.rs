//! Text files as people save them.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Why some bytes cannot be read as text.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: not valid {encoding}; save the file as UTF-8")]
pub struct NotText {
    line: usize,
    encoding: &'static str,
}

/// Takes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n` alone.
pub fn decode(bytes: &[u8]) -> Result<String, NotText> {
    let (encoding, mark) = encoding_of(bytes);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(&bytes[mark..], &mut text, true);
    let text = with_plain_line_ends(text);
    match result {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(NotText { line: text.matches('\n').count() + 1, encoding: encoding.name() }),
    }
}

/// Like [`decode`], but a file saved as "ANSI" is read as `legacy`, whose name then comes too.
pub fn decode_or(bytes: &[u8], legacy: &'static Encoding) -> Result<(String, Option<&'static str>), NotText> {
    let fault = match decode(bytes) {
        Ok(text) => return Ok((text, None)),
        Err(fault) => fault,
    };
    // UTF-8 with a little damage would turn into nonsense.
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|one| !one.is_ascii()).count()).sum();
    let damaged = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if encoding_of(bytes) != (UTF_8, 0) || sound >= damaged {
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

/// Whether there is no control character but white space.
pub fn is_plain(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}

fn with_plain_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// For files whose meaning lies in their ASCII: what is not Unicode is read as Windows-1252.
pub fn decode_leniently(bytes: &[u8]) -> Cow<'_, str> {
    let fall_back = |_| match encoding_of(bytes) {
        (encoding, _) if encoding == UTF_8 => encoding_rs::WINDOWS_1252.decode(bytes).0,
        (encoding, _) => encoding.decode(bytes).0,
    };
    decode(bytes).map_or_else(fall_back, Cow::Owned)
}

pub const GARBLED: &str = "it looks garbled by Windows PowerShell, whose > and | treat all data as text; give lrx file names, and write with -o";
pub const GARBLE_SAMPLE_SIZE: usize = 64 << 10;

/// Whether `head` is binary data that was taken for text: `>` saves it as UTF-16, and `|` turns each
/// byte above 127 into `?`.
pub fn looks_garbled(head: &[u8]) -> bool {
    let is_binary = |byte: u8| byte < b'\t';
    if let Some(units) = head.strip_prefix(b"\xFF\xFE") {
        return units.as_chunks().0.iter().any(|&[low, high]| high == 0 && is_binary(low));
    }
    let head = head.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(head);
    let has_text_end = head.ends_with(b"\r\n") || head.len() >= GARBLE_SAMPLE_SIZE - 3;
    head.is_ascii() && has_text_end && head.contains(&b'?') && head.iter().copied().any(is_binary)
}

/// The encoding, and the size of its mark.
fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    let mostly_zero = |side: usize| {
        let units = bytes.as_chunks::<2>().0;
        2 * units.iter().filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count() > units.len()
    };
    match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        None if mostly_zero(1) => (UTF_16LE, 0),
        None if mostly_zero(0) => (UTF_16BE, 0),
        None => (UTF_8, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_reads_alike() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for saved in [
            "/zażółć\n/b\n".into(),
            "\u{feff}/zażółć\r\n/b\r\n".into(),
            "/zażółć\r/b\r".into(),
            utf16("\u{feff}/zażółć\r\n/b\r\n", u16::to_le_bytes),
            utf16("\u{feff}/zażółć\n/b\n", u16::to_be_bytes),
            utf16("/zażółć\n/b\n", u16::to_le_bytes),
        ] {
            assert_eq!(decode(&saved).unwrap(), "/zażółć\n/b\n");
        }
    }

    #[test]
    fn a_legacy_code_page_is_refused_by_line() {
        assert_eq!(decode(b"a\r\nb\r\ncaf\xE9\r\n"), Err(NotText { line: 3, encoding: "UTF-8" }));
        assert_eq!(decode_leniently(b"caf\xE9"), "café");
    }
}
