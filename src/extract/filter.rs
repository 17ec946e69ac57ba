//! Chooses entries by glob.

use std::str::FromStr;

use globset::GlobBuilder;
use regex_automata::meta::Regex;

use crate::game::Entry;
use crate::name;
use crate::problem::{Observer, Problem};

/// A glob that ignores case and takes either slash.
#[derive(Clone)]
pub struct Pattern {
    pub typed: String,
    matcher: Regex,
}

impl FromStr for Pattern {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, Self::Err> {
        let glob = name::fold(typed).replace('\\', "/");
        let front = if glob.contains('/') { "" } else { "**/" };
        let back = if glob.ends_with('/') { "**" } else { "" };
        let glob = format!("{front}{}{back}", glob.strip_prefix("./").unwrap_or(&glob));
        let glob = GlobBuilder::new(&glob).literal_separator(true).backslash_escape(false).build();
        let glob = glob.map_err(|error| error.kind().to_string())?;
        let matcher = Regex::new(&in_characters(glob.regex())).map_err(|error| error.to_string())?;
        Ok(Self { typed: typed.to_owned(), matcher })
    }
}

/// globset's expressions match bytes, and spell those above 127 as `\xNN`. With the characters put
/// back, `?` and `[..]` stand for one character.
fn in_characters(expression: &str) -> String {
    let mut pieces = expression.trim_start_matches("(?-u)").split("\\x");
    let mut bytes = ["(?s)", pieces.next().unwrap_or_default()].concat().into_bytes();
    for piece in pieces {
        let (digits, rest) = piece.split_at(2);
        bytes.extend(u8::from_str_radix(digits, 16));
        bytes.extend(rest.as_bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

impl Pattern {
    pub fn matches(&self, entry: &Entry) -> bool {
        self.matcher.is_match(entry.key())
    }
}

pub struct Filter<'a> {
    pub include: &'a [Pattern],
    pub exclude: &'a [Pattern],
}

impl Filter<'_> {
    pub fn takes(&self, entry: &Entry) -> bool {
        let is_in = |patterns: &[Pattern]| patterns.iter().any(|pattern| pattern.matches(entry));
        (self.include.is_empty() || is_in(self.include)) && !is_in(self.exclude)
    }

    /// Reports each `include` that matches nothing, and says whether any entry is taken.
    pub fn check(&self, entries: &[Entry], observer: &dyn Observer) -> bool {
        let idle: Vec<&Pattern> =
            self.include.iter().filter(|pattern| !entries.iter().any(|entry| pattern.matches(entry))).collect();
        for pattern in &idle {
            let problem = Problem::new(format_args!("--include {}", pattern.typed), "no entry matches");
            observer
                .error(problem.hint("`*` stays within a folder and `**` crosses folders; `lrx list` shows the names"));
        }
        let takes_any = entries.iter().any(|entry| self.takes(entry));
        if entries.is_empty() {
            observer.error(Problem::new("nothing found", "there are no entries"));
        } else if !takes_any && idle.is_empty() {
            observer.error(Problem::new("--exclude", "no entry is left"));
        }
        takes_any
    }
}
