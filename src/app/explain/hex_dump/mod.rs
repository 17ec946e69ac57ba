//! Bytes that were pasted as numbers: bare, as in source code, or as `xxd`, `hexdump`, `od` or a debugger prints them.
//!
//! Whether lines start with addresses is decided for the whole dump, since one line alone can be read either way.

mod line;

use crate::app::limits;
use line::{Address, first_word, split_address, word_format};

/// Stands for more lines like the one before it, up to the next address.
const REPEAT: &str = "*";
/// They start the line of the command, which may have been pasted too.
const PROMPTS: [&str; 3] = ["$ ", "(gdb) ", "(lldb) "];
/// The digits of an address of `od`, and of `hexdump` without `-C`.
const OD_ADDRESS_DIGITS: usize = 7;

/// Why a text gives no bytes.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("it is no hex dump")]
    NotADump,
    #[error("a * in the hex dump stands for repeated lines, but no address says how many")]
    UnknownRepeat,
    #[error("the hex dump is past {}", limits::HEX_DUMP)]
    TooLarge,
}

/// A line of a dump with addresses.
struct Row<'a> {
    address: Address<'a>,
    /// Empty in a last line that is only an address.
    bytes: Vec<u8>,
    /// A [`REPEAT`] follows it.
    repeats: bool,
}

pub fn parse(text: &str) -> Result<Vec<u8>, Error> {
    let is_content = |line: &&str| !line.is_empty() && !PROMPTS.iter().any(|prompt| line.starts_with(prompt));
    let lines: Vec<&str> = within_braces(text).lines().map(str::trim).filter(is_content).collect();
    let bytes = match with_addresses(&lines) {
        Err(Error::NotADump) => without_addresses(&lines)?,
        result => result?,
    };
    if bytes.is_empty() { Err(Error::NotADump) } else { Ok(bytes) }
}

/// Whether a text that is cut at some place is a dump up to there.
pub fn starts_as_dump(text: &str) -> bool {
    const SAMPLE_SIZE: usize = 64 << 10;
    let text = text.trim_start();
    let sample = &text[..text.floor_char_boundary(SAMPLE_SIZE)];
    let end = sample.rfind('\n').or_else(|| sample.rfind([' ', ',', '\\'])).unwrap_or(sample.len());
    parse(&sample[..end]) != Err(Error::NotADump)
}

/// The values of an array in C, as `xxd -i` declares it. Any other text stays whole.
fn within_braces(text: &str) -> &str {
    match text.split_once('{') {
        Some((declaration, values))
            if declaration.trim_end().ends_with('=') && !declaration.trim().contains(['\n', ':', '|']) =>
        {
            values.split_once('}').map_or(values, |(values, _)| values)
        }
        _ => text,
    }
}

fn without_addresses(lines: &[&str]) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    for line in lines.iter().filter(|&&line| line != REPEAT) {
        bytes.extend(line::in_written_order(line).ok_or(Error::NotADump)?);
    }
    if lines.contains(&REPEAT) && !bytes.is_empty() { Err(Error::UnknownRepeat) } else { Ok(bytes) }
}

fn with_addresses(lines: &[&str]) -> Result<Vec<u8>, Error> {
    let (first, numbers) = lines.first().and_then(|line| split_address(line)).ok_or(Error::NotADump)?;
    let word = first_word(numbers);
    // Only od and hexdump end with an address alone. They and gdb print numbers, where others print bytes in groups.
    let ends_with_address = lines.len() > 1 && lines.last().is_some_and(|last| last.len() == first.digits.len());
    let is_od = !first.has_colon && (first.digits.len() == OD_ADDRESS_DIGITS || ends_with_address);
    let is_gdb = first.has_colon && line::without_prefix(word).is_some() && numbers.contains('\t');
    let has_words = (is_od && word.len() > 2) || is_gdb;
    let rows = rows_of(lines, has_words).ok_or(Error::NotADump)?;

    let (word_radix, word_size) = word_format(word.len()).filter(|_| is_od).unwrap_or((16, 1));
    let radixes = if word_radix == 8 { [8, 16, 10] } else { [16, 8, 10] };
    let sizes = radixes.into_iter().find_map(|radix| sizes_by_addresses(&rows, radix, word_size));
    let is_longer_than_data = first.digits.len() > word.len() && (word.len() == 2 || first.digits.starts_with("00"));
    // No stream starts with so many zeros.
    let is_start = first.digits.len() >= 6 && first.digits.bytes().all(|digit| digit == b'0');
    let looks_addressed = !word.is_empty() && (first.has_colon || is_longer_than_data || is_start);
    match sizes {
        Some(sizes) if rows.len() > 1 || looks_addressed => expand(&rows, &sizes),
        _ if !looks_addressed => Err(Error::NotADump),
        _ if rows.iter().any(|row| row.repeats) => Err(Error::UnknownRepeat),
        // Lines from several places may have been pasted together.
        _ => Ok(rows.into_iter().flat_map(|row| row.bytes).collect()),
    }
}

/// `None` unless each line is an address with numbers. `has_words` says that those are little-endian.
fn rows_of<'a>(lines: &[&'a str], has_words: bool) -> Option<Vec<Row<'a>>> {
    let mut rows: Vec<Row<'a>> = Vec::new();
    for &line in lines {
        if line == REPEAT {
            rows.last_mut()?.repeats = true;
            continue;
        }
        let (address, rest) = split_address(line)?;
        let bytes = match line::before_marked_text(rest) {
            _ if rest.is_empty() => Vec::new(),
            marked if has_words => line::of_little_endian_words(marked.unwrap_or(rest))?,
            Some(numbers) if !address.has_colon => line::in_written_order(numbers)?,
            _ => line::before_unmarked_text(rest)?,
        };
        rows.push(Row { address, bytes, repeats: false });
    }
    Some(rows)
}

/// How many bytes each row stands for. `None` if the addresses, read in this radix, do not fit the rows.
fn sizes_by_addresses(rows: &[Row<'_>], radix: u32, word_size: usize) -> Option<Vec<u64>> {
    let position = |row: &Row<'_>| u64::from_str_radix(row.address.digits, radix).ok();
    let mut sizes = Vec::new();
    for pair in rows.windows(2) {
        let (row, next) = (&pair[0], &pair[1]);
        let size = position(next)?.checked_sub(position(row)?).filter(|&size| size > 0)?;
        let printed = row.bytes.len() as u64;
        // The last word is filled up with zeros, and the final address tells where the data ends.
        let spelled = if next.bytes.is_empty() { size.checked_next_multiple_of(word_size as u64)? } else { size };
        let fits = if row.repeats { spelled.is_multiple_of(printed) } else { spelled == printed };
        if !fits {
            return None;
        }
        sizes.push(size);
    }
    let last = rows.last().filter(|last| !last.repeats)?;
    sizes.push(last.bytes.len() as u64);
    Some(sizes)
}

fn expand(rows: &[Row<'_>], sizes: &[u64]) -> Result<Vec<u8>, Error> {
    if limits::HEX_DUMP.is_exceeded_by(sizes.iter().fold(0, |sum, &size| size.saturating_add(sum))) {
        return Err(Error::TooLarge);
    }
    let mut bytes = Vec::new();
    for (row, &size) in rows.iter().zip(sizes) {
        bytes.extend(row.bytes.iter().cycle().take(size as usize));
    }
    Ok(bytes)
}

/// `.ci/hex-dumps` runs the real programs.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_dumps_give_the_same_bytes() {
        for dump in [
            "6162636465666768 616263",
            "6162 6364 6566 6768\n6162 63",
            "6162 6364 6566 6768\n6162\n63",
            "61 62 63 64 65 66 67 68\r\n61 62 63\r\n",
            "0x61, 0x62, 0x63, 0x64, 0x65, 0x66, 0x67, 0x68, 0x61, 0x62,0x63,",
            r"\x61\x62\x63\x64\x65\x66\x67\x68\x61\x62\x63",
            "unsigned char a[] = {\n  0x61, 0x62, 0x63, 0x64, 0x65, 0x66, 0x67, 0x68,\n  0x61, 0x62, 0x63\n};\nint a_len = 11;",
            "xx10: 61 62 63 64 65 66 67 68-61 62 63",
            "0B3C:0100  61 62 63 64 65 66 67 68-61 62 63   abcdefghabc",
            "00000000: 6162 6364 6566 6768  abcdefgh\n00000008: 6162 63              abc\n",
            "00000000 6162 6364 6566 6768 6162 63",
            "$ xxd -g4 a | tr -d :\n00000000 61626364 65666768 616263  abcdefghabc",
            "0ff8 6162 6364 6566 6768\n1000 6162 63",
            "0x0100  61626364 65666768\n0x0108  616263",
            "00000000  61 62 63 64 65 66 67 68  61 62 63                 |abcdefghabc|\n0000000b\n",
            "0000000 6261 6463 6665 6867 6261 0063\n000000b",
            "0000000 061141 062143 063145 064147 061141 000143\n0000013",
            "(gdb) x/11xb a\n0x4010 <n::a>:\t0x61\t0x62\t0x63\t0x64\t0x65\t0x66\t0x67\t0x68\n0x4018 <n::a+8>:\t0x61\t0x62\t0x63",
            "0x4010:\t0x64636261\t0x68676665\n0x4018:\t0x61\t0x62\t0x63",
        ] {
            assert_eq!(parse(dump).as_deref(), Ok(&b"abcdefghabc"[..]), "{dump}");
        }
        for text in ["", "*", "abc", "a bad face", "a = {}", "0000000 400 400\n0000002"] {
            assert_eq!(parse(text), Err(Error::NotADump), "{text}");
        }
    }

    #[test]
    fn a_star_repeats_a_line_up_to_the_next_address() {
        let expected = [b"12345678", &b"abcdefgh".repeat(3)[..], b"z"].concat();
        for [second, last] in [["0008", "0020"], ["0010", "0040"], ["0008:", "0020:"]] {
            let dump = format!("0000 31 32 33 34 35 36 37 38\n{second} 61 62 63 64 65 66 67 68\n*\n{last} 7a");
            assert_eq!(parse(&dump), Ok(expected.clone()), "{dump}");
        }
        for dump in ["61 62\n*\n63", "0000: 61 62\n*", "0000: 61 62\n*\n0005: 63"] {
            assert_eq!(parse(dump), Err(Error::UnknownRepeat), "{dump}");
        }
        assert_eq!(parse("00000000  61 62\n*\nfffffffe"), Err(Error::TooLarge));
    }
}
