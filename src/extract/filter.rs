//! Chooses entries by glob.

use crate::limits;
use std::iter::Peekable;
use std::str::FromStr;

use crate::game::Entry;
use crate::name;
use crate::problem::{Observer, Problem};

/// A glob that ignores case and takes either slash.
#[derive(Clone)]
pub struct Pattern {
    pub typed: String,
    /// One for each way to choose among its braces.
    alternatives: Vec<glob::Pattern>,
}

const MAX_ALTERNATIVES: usize = 4096;
const OPTIONS: glob::MatchOptions =
    glob::MatchOptions { case_sensitive: true, require_literal_separator: true, require_literal_leading_dot: false };

/// Why a glob cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum PatternError {
    #[error("its braces do not pair up")]
    Braces,
    #[error("its braces give more than {MAX_ALTERNATIVES} choices")]
    TooManyChoices,
    #[error("{0}")]
    Glob(&'static str),
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(typed: &str) -> Result<Self, Self::Err> {
        let glob = name::fold(typed).replace('\\', "/");
        let front = if glob.contains('/') { "" } else { "**/" };
        let back = if glob.ends_with('/') { "**" } else { "" };
        let glob = format!("{front}{}{back}", glob.strip_prefix("./").unwrap_or(&glob));
        let mut alternatives = Vec::new();
        for choice in choices(&mut tokens(&glob), 0)? {
            alternatives
                .push(glob::Pattern::new(&with_single_stars(&choice)).map_err(|error| PatternError::Glob(error.msg))?);
        }
        Ok(Self { typed: typed.to_owned(), alternatives })
    }
}

/// Single characters, and whole `[..]` sets, in which braces and commas mean nothing.
fn tokens(mut glob: &str) -> Peekable<impl Iterator<Item = &str>> {
    std::iter::from_fn(move || {
        let mut size = glob.chars().next()?.len_utf8();
        if let Some(set) = glob.strip_prefix('[') {
            // A `]` that comes first belongs to the set.
            let skipped = if set.starts_with(['!', '^']) { 3 } else { 2 };
            size = glob
                .char_indices()
                .skip(skipped)
                .find(|&(_, character)| character == ']')
                .map_or(size, |(at, _)| at + 1);
        }
        let token;
        (token, glob) = glob.split_at(size);
        Some(token)
    })
    .peekable()
}

/// Spells out the braces, which the crate lacks. Within braces it stops before a comma or their end.
fn choices<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    depth: usize,
) -> Result<Vec<String>, PatternError> {
    let mut starts = vec![String::new()];
    while let Some(token) = tokens.next_if(|&token| depth == 0 || !matches!(token, "," | "}")) {
        let ends = match token {
            "{" if depth < limits::NESTING.most => choices_in_braces(tokens, depth + 1)?,
            "{" | "}" => return Err(PatternError::Braces),
            _ => vec![token.strip_prefix("[^").map_or(token.to_owned(), |set| format!("[!{set}"))],
        };
        if starts.len() * ends.len() > MAX_ALTERNATIVES {
            return Err(PatternError::TooManyChoices);
        }
        starts = starts.iter().flat_map(|start| ends.iter().map(move |end| format!("{start}{end}"))).collect();
    }
    Ok(starts)
}

fn choices_in_braces<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    depth: usize,
) -> Result<Vec<String>, PatternError> {
    let mut all = Vec::new();
    loop {
        all.extend(choices(tokens, depth)?);
        match tokens.next() {
            Some(",") => {}
            Some(_) => return Ok(all),
            None => return Err(PatternError::Braces),
        }
    }
}

/// Stars cross folders only as a whole part of the path. Elsewhere the crate refuses two, and lrx takes them as one.
fn with_single_stars(glob: &str) -> String {
    let single = |part: &str| {
        let mut characters: Vec<char> = part.chars().collect();
        characters.dedup_by(|later, first| part != "**" && *later == '*' && *first == '*');
        String::from_iter(characters)
    };
    glob.split('/').map(single).collect::<Vec<String>>().join("/")
}

impl Pattern {
    pub fn matches(&self, entry: &Entry) -> bool {
        self.alternatives.iter().any(|glob| glob.matches_with(entry.key(), OPTIONS))
    }
}

/// The globs of `--include` and `--exclude`.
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
