//! Numbers and paths in messages.

use std::path::{MAIN_SEPARATOR, Path};

/// With a comma before each three digits.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Such as "1 entry" and "2 entries".
pub fn counted(number: u64, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if number == 1 => format!("1 {noun}"),
        Some(stem) => format!("{} {stem}ies", grouped(number)),
        None => format!("{} {noun}s", grouped(number)),
    }
}

/// `path` as it is typed in a hint's command. If sh, cmd or PowerShell would read more into it than a path, this
/// gives the `placeholder`.
pub fn typed_path(path: &Path, placeholder: &str) -> String {
    let is_safe =
        |character: char| character.is_alphanumeric() || "._-+/:".contains(character) || character == MAIN_SEPARATOR;
    let needs_quotes = |character: char| " ()'&,;~#".contains(character);
    match path.to_str() {
        Some(text) if text.starts_with('-') || !text.chars().all(|one| is_safe(one) || needs_quotes(one)) => {
            placeholder.to_owned()
        }
        // In cmd, a backslash before the closing quote would swallow the rest of the line.
        Some(text) if text.contains(needs_quotes) => format!("\"{}\"", text.trim_end_matches('\\')),
        Some(text) => text.to_owned(),
        None => placeholder.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([grouped(999), grouped(1_002_030), counted(2, "entry")], ["999", "1,002,030", "2 entries"]);
    }

    #[test]
    fn a_path_in_a_command_stays_a_path() {
        let typed = ["dl/a.tar", "My Game", "$(x).tar", "-a"].map(|path| typed_path(Path::new(path), "FILE"));
        assert_eq!(typed, ["dl/a.tar", "\"My Game\"", "FILE", "FILE"]);
    }
}
