//! Lists and long names in messages. The library's wording of numbers and paths can be had from here too.

pub use crate::support::wording::*;

/// Such as "a, b and c". Of a long list only the start is given.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    listed_up_to(8, items)
}

/// As [`listed`], with at most `max` items.
pub fn listed_up_to(max: usize, items: &[impl AsRef<str>]) -> String {
    let mut words: Vec<String> = items.iter().take(max).map(|item| item.as_ref().to_owned()).collect();
    if items.len() > max {
        words.push(format!("{} more", grouped((items.len() - max) as u64)));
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

/// For bytes from `offset` on that belong to no stream.
pub fn trailing_warning(offset: u64) -> String {
    format!("offset {offset}: trailing bytes after the end of the data were ignored")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_well() {
        assert_eq!([listed(&["a"]), listed(&["a", "b", "c"])], ["a", "a, b and c"]);
        assert!(listed(&["a"; 10]).ends_with("a, a and 2 more"));
    }
}
