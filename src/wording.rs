//! Numbers, lists and paths in messages.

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

/// Such as "a, b and c". Of a long list only the start is given.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    const MOST: usize = 8;
    let mut words: Vec<String> = items.iter().take(MOST).map(|item| item.as_ref().to_owned()).collect();
    if items.len() > MOST {
        words.push(format!("{} more", grouped((items.len() - MOST) as u64)));
    }
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// A name from a file, which may be as long as that file, cut to a size that suits a message.
pub fn shortened(name: &str) -> String {
    const MAX_CHARACTERS: usize = 300;
    match name.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}...", &name[..end]),
        None => name.to_owned(),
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
    fn numbers_and_lists_read_well() {
        assert_eq!([grouped(999), grouped(1_002_030), counted(2, "entry")], ["999", "1,002,030", "2 entries"]);
        assert_eq!([listed(&["a"]), listed(&["a", "b", "c"])], ["a", "a, b and c"]);
        assert!(listed(&["a"; 10]).ends_with("a, a and 2 more"));
    }

    #[test]
    fn a_path_in_a_command_stays_a_path() {
        let typed = ["dl/a.tar", "My Game", "$(x).tar", "-a"].map(|path| typed_path(Path::new(path), "FILE"));
        assert_eq!(typed, ["dl/a.tar", "\"My Game\"", "FILE", "FILE"]);
    }
}
