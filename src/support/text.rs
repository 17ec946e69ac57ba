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

pub fn with_plain_line_ends(text: String) -> String {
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

/// A line that git has left in a file after a merge that is not finished.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: it has git's conflict marker {marker}; keep one side of the conflict, and delete the markers")]
pub struct ConflictMarker {
    /// Counted from 1.
    pub line: usize,
    marker: &'static str,
}

const MIDDLE_MARKER: &str = "=======";

pub fn conflict_markers(text: &str) -> impl Iterator<Item = ConflictMarker> {
    text.lines().zip(1..).filter_map(|(text, line)| {
        let first_word = text.get(..8).unwrap_or(text).trim_end();
        let marker =
            ["<<<<<<<", "|||||||", MIDDLE_MARKER, ">>>>>>>"].into_iter().find(|&marker| marker == first_word)?;
        Some(ConflictMarker { line, marker })
    })
}

/// The middle marker alone passes, since people also type it to underline a heading.
pub fn check_no_conflict(text: &str) -> Result<(), ConflictMarker> {
    conflict_markers(text).find(|found| found.marker != MIDDLE_MARKER).map_or(Ok(()), Err)
}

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
pub fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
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
    fn only_gits_own_markers_are_conflicts() {
        let text = "<<<<<<< HEAD\n=======\n>>>>>>>\n<<<<<<<<\n <<<<<<< a\n>>>>>>>é\n||||||| base";
        assert_eq!(conflict_markers(text).map(|marker| marker.line).collect::<Vec<_>>(), [1, 2, 3, 7]);
        assert_eq!(check_no_conflict("Heading\n======="), Ok(()));
    }

    #[test]
    fn a_legacy_code_page_is_refused_by_line() {
        assert_eq!(decode(b"a\r\nb\r\ncaf\xE9\r\n"), Err(NotText { line: 3, encoding: "UTF-8" }));
        assert_eq!(decode_leniently(b"caf\xE9"), "café");
    }
}
