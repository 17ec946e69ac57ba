//! Names with slashes, whether of entries or of files.

use unicode_normalization::UnicodeNormalization;

/// Drops the `.` and empty parts of a path.
pub fn tidy(path: &str) -> String {
    path.split('/').filter(|part| !matches!(*part, "" | ".")).collect::<Vec<_>>().join("/")
}

/// Equal for names that Windows or macOS takes for the same.
pub fn fold(name: &str) -> String {
    if name.is_ascii() { name.to_ascii_uppercase() } else { name.nfc().map(upper).collect() }
}

/// Whether [`fold`] is sure to leave it as it is.
pub fn is_folded(name: &str) -> bool {
    name.bytes().fold(true, |all, byte| all & byte.is_ascii() & !byte.is_ascii_lowercase())
}

/// File systems map one character to one, so `ß` stays.
pub fn upper(character: char) -> char {
    let mut upper = character.to_uppercase();
    if upper.len() == 1 { upper.next().unwrap_or(character) } else { character }
}

pub fn file_name(name: &str) -> &str {
    name.rsplit_once('/').map_or(name, |(_, file)| file)
}

/// The folders, with the last slash.
pub fn folder(name: &str) -> &str {
    &name[..name.len() - file_name(name).len()]
}

/// The folder that holds the name's [`folder`].
pub fn parent_folder(name: &str) -> &str {
    folder(folder(name).trim_end_matches('/'))
}

/// The name without `suffix`, which may be in either case.
pub fn strip_suffix<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}

pub fn has_suffix(name: &str, suffix: &str) -> bool {
    strip_suffix(name, suffix).is_some()
}

/// The name before the last dot of its file name, and the rest.
pub fn split_extension(name: &str) -> (&str, &str) {
    let dot = file_name(name).rfind('.').filter(|&dot| dot > 0);
    name.split_at(dot.map_or(name.len(), |dot| folder(name).len() + dot))
}
