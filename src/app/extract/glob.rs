//! Globs for entry names, by the globset crate.

use std::str::FromStr;

use globset::GlobBuilder;
use regex_automata::meta::Regex;

use crate::support::name;

/// What globset makes of `[/]`.
const EMPTY_SET: &str = r"[^\s\S]";

/// A glob that ignores case and takes either slash.
#[derive(Clone)]
pub struct Glob {
    pub typed: String,
    /// As in `{a,b,}`. A shell lets the empty choice match an empty text, but here it is left out.
    pub has_empty_choice: bool,
    regex: Regex,
}

/// Why a glob cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum GlobError {
    #[error("{0}")]
    Syntax(globset::ErrorKind),
    #[error("a slash cannot stand alone in [..]")]
    SetOfSlash,
    #[error("it is too complex")]
    TooComplex,
}

impl FromStr for Glob {
    type Err = GlobError;

    fn from_str(typed: &str) -> Result<Self, GlobError> {
        let folded = name::fold(typed).replace('\\', "/");
        let front = if folded.contains('/') { "" } else { "**/" };
        let back = if folded.ends_with('/') { "**" } else { "" };
        let whole = format!("{front}{}{back}", folded.strip_prefix("./").unwrap_or(&folded));

        let mut builder = GlobBuilder::new(&whole);
        builder.literal_separator(true).backslash_escape(false);
        let glob = builder.build().map_err(|error| GlobError::Syntax(error.kind().clone()))?;
        if glob.regex().contains(EMPTY_SET) {
            return Err(GlobError::SetOfSlash);
        }
        let has_empty_choice = builder.empty_alternates(true).build().is_ok_and(|other| other.regex() != glob.regex());
        let regex = Regex::new(&for_characters(glob.regex())).map_err(|_| GlobError::TooComplex)?;
        Ok(Self { typed: typed.to_owned(), has_empty_choice, regex })
    }
}

/// globset's own matcher works on bytes, so its `?` would not match `É`. This turns its regular expression into one
/// for characters, by putting back the bytes that it spells as `\xNN`.
fn for_characters(byte_regex: &str) -> String {
    let mut pieces = byte_regex.trim_start_matches("(?-u)").split("\\x");
    let mut bytes = ["(?s)", pieces.next().unwrap_or_default()].concat().into_bytes();
    for piece in pieces {
        // The glob has no backslash of its own, so two digits always follow.
        let (digits, rest) = piece.split_at(2);
        bytes.extend(u8::from_str_radix(digits, 16));
        bytes.extend(rest.as_bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

impl Glob {
    /// `key` is an entry's folded name.
    pub fn matches(&self, key: &str) -> bool {
        self.regex.is_match(key)
    }
}
