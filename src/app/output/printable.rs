//! Text from users and archives, made safe to print on a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

/// Escapes what a terminal would obey, or what would forge a line or reorder one.
pub fn printable(text: &str) -> Cow<'_, str> {
    escaped(text, |code| if code < 0x80 { format!("\\x{code:02x}") } else { format!("\\u{{{code:x}}}") })
}

fn escaped(text: &str, escape: fn(u32) -> String) -> Cow<'_, str> {
    // Without an early exit the compiler checks many bytes at once.
    let is_plain_ascii = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_plain_ascii || !text.contains(is_unprintable) {
        return text.into();
    }
    text.chars()
        .map(|character| if is_unprintable(character) { escape(character.into()) } else { character.into() })
        .collect()
}

/// Escapes all the characters that a terminal obeys, which is more than JSON asks for.
pub fn json_line(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    writeln!(out, "{}", escaped(&serde_json::to_string(value)?, |code| format!("\\u{code:04x}")))
}

fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_are_escaped_and_letters_are_not() {
        assert_eq!(printable("É\x1b[2J\n\u{9b}\u{202e}"), "É\\x1b[2J\\x0a\\u{9b}\\u{202e}");
    }
}
