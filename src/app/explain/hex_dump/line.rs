//! One line of a dump: its address, its numbers, and the same bytes as text.

/// Half a line, after which some tools leave a wider gap.
const HALF_LINE: usize = 8;

/// The first word of a line, if that can be an address.
#[derive(Clone, Copy)]
pub struct Address<'a> {
    /// Without `0x` and colons. They may be of any radix, or no number at all.
    pub digits: &'a str,
    pub has_colon: bool,
}

/// The address, and what follows it. `None` if the first word cannot be one.
pub fn split_address(line: &str) -> Option<(Address<'_>, &str)> {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    // gdb puts a symbol before the colon, as in `0x4010 <buffer+8>:`.
    let after_symbol = rest.strip_prefix('<').and_then(|symbol| symbol.split_once(">:"));
    let has_colon = after_symbol.is_some() || word.ends_with(':');
    let rest = after_symbol.map_or(rest, |(_, rest)| rest);

    // Debuggers put a segment or the high half in front: `0B3C:0100`, or 00000000`0012ff40.
    let number = word.trim_end_matches(':').rsplit([':', '`']).next()?;
    let digits = without_prefix(number).unwrap_or(number);
    let is_address = has_colon || (digits.len() >= 4 && is_hex(digits));
    is_address.then(|| (Address { digits, has_colon }, rest.trim()))
}

pub fn without_prefix(word: &str) -> Option<&str> {
    word.strip_prefix("0x").or_else(|| word.strip_prefix("0X"))
}

fn is_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The numbers before the text column, if `hexdump -C` or `od` has marked that with `|..|` or `>..<`.
pub fn before_marked_text(rest: &str) -> Option<&str> {
    let start = match rest.chars().next_back()? {
        '|' => "  |",
        '<' => "  >",
        _ => return None,
    };
    let (numbers, _) = rest.split_once(start)?;
    // An unmarked text column may have these characters too, and then more than numbers stand before them.
    let digits = first_word(numbers).len();
    numbers.split_whitespace().all(|word| word.len() == digits && is_hex(word)).then_some(numbers)
}

pub fn first_word(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or_default()
}

/// The bytes of a line in which two spaces set the numbers off from the same bytes as text.
pub fn before_unmarked_text(rest: &str) -> Option<Vec<u8>> {
    let mut columns = rest.split("  ").map(str::trim).filter(|column| !column.is_empty());
    let first = columns.next()?;
    let mut bytes = in_written_order(first)?;
    let has_single_bytes = |column: &&str| column.split(' ').all(|word| word.len() == 2);
    if bytes.len() == HALF_LINE && has_single_bytes(&first) {
        bytes.extend(columns.next().filter(has_single_bytes).and_then(in_written_order).unwrap_or_default());
    }
    Some(bytes)
}

/// Two digits for each byte, in groups of any length. After `0x`, one digit is a byte too.
pub fn in_written_order(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let text = text.replace("\\x", " ").replace("0x", " 0x").replace("0X", " 0x");
    for word in text.split([' ', '\t', ',', '-', ':']) {
        let digits = without_prefix(word).unwrap_or(word);
        if !is_hex(digits) {
            return None;
        }
        if digits.len() == 1 && digits != word {
            bytes.push(u8::from_str_radix(digits, 16).ok()?);
            continue;
        }
        for start in (0..digits.len()).step_by(2) {
            bytes.push(u8::from_str_radix(digits.get(start..start + 2)?, 16).ok()?);
        }
    }
    Some(bytes)
}

/// Numbers of one or more bytes each, with the low byte first, as `od`, `hexdump` and gdb print them on a PC.
pub fn of_little_endian_words(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for word in text.split_whitespace() {
        let digits = without_prefix(word).unwrap_or(word);
        let (radix, size) = word_format(digits.len())?;
        let value = u64::from_str_radix(digits, radix).ok().filter(|_| is_hex(digits))?.to_le_bytes();
        if value[size..].iter().any(|&byte| byte != 0) {
            return None;
        }
        bytes.extend(&value[..size]);
    }
    Some(bytes)
}

/// The radix and the bytes of a number that these tools print with so many digits.
pub fn word_format(digits: usize) -> Option<(u32, usize)> {
    match digits {
        2 | 4 | 8 | 16 => Some((16, digits / 2)),
        3 => Some((8, 1)),
        6 => Some((8, 2)),
        11 => Some((8, 4)),
        _ => None,
    }
}
