//! Bytes that were pasted as hexadecimal: bare, as in source code, or as `xxd`, `hexdump -C` or a debugger prints them.

/// Half a line, after which some tools leave a wider gap.
const HALF_LINE: usize = 8;

/// `None` unless all of `text` is such a dump.
pub fn parse(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut has_addresses = false;
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match after_address(line) {
            Some(rest) => {
                has_addresses = true;
                bytes.extend(before_text_column(rest)?);
            }
            // The last line may be an address alone.
            None if has_addresses && line.len() >= 4 && is_hex(line) => {}
            None => bytes.extend(bytes_of(line)?),
        }
    }
    Some(bytes).filter(|bytes| !bytes.is_empty())
}

fn is_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// An address ends with a colon, or is a longer number before single bytes.
fn after_address(line: &str) -> Option<&str> {
    let (first, rest) = line.split_once(char::is_whitespace)?;
    let is_before_bytes = rest.split_whitespace().next()?.len() == 2;
    let is_address = first.ends_with(':') || (first.len() >= 4 && is_hex(&first.replace(':', "")) && is_before_bytes);
    is_address.then(|| rest.trim())
}

/// Two spaces set the bytes off from the same bytes as text.
fn before_text_column(line: &str) -> Option<Vec<u8>> {
    let mut columns = line.split("  ").map(str::trim).filter(|column| !column.is_empty());
    let first = columns.next()?;
    let mut bytes = bytes_of(first)?;
    let has_single_bytes = |column: &&str| column.split(' ').all(|word| word.len() == 2);
    if bytes.len() == HALF_LINE && has_single_bytes(&first) {
        bytes.extend(columns.next().filter(has_single_bytes).and_then(bytes_of).unwrap_or_default());
    }
    Some(bytes)
}

fn bytes_of(text: &str) -> Option<Vec<u8>> {
    let text = text.replace("\\x", " ").replace("0x", " ").replace("0X", " ");
    let mut bytes = Vec::new();
    for word in text.split([' ', '\t', ',', '-', ':']) {
        if !is_hex(word) || word.len() % 2 == 1 {
            return None;
        }
        for start in (0..word.len()).step_by(2) {
            bytes.push(u8::from_str_radix(&word[start..start + 2], 16).ok()?);
        }
    }
    Some(bytes)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn the_usual_dumps_give_the_same_bytes() {
        for dump in [
            "6162636465666768 6162",
            "61 62 63 64 65 66 67 68\r\n61 62\r\n",
            "0x61, 0x62, 0x63, 0x64, 0x65, 0x66, 0x67, 0x68, 0x61, 0x62,",
            r"\x61\x62\x63\x64\x65\x66\x67\x68\x61\x62",
            "xx10: 61 62 63 64 65 66 67 68-61 62",
            "00000000: 6162 6364 6566 6768  abcdefgh\n00000008: 6162                 ab\n",
            "00000000  61 62 63 64 65 66 67 68  61 62                    |abcdefghab|\n0000000a\n",
        ] {
            assert_eq!(parse(dump).unwrap(), b"abcdefghab", "{dump}");
        }
        for text in ["", "abc", "a bad face", "00000000  61 62\n*\n00000020  61"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
