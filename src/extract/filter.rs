//! Chooses entries by glob.

use super::glob::Glob;
use crate::game::Entry;
use crate::problem::{Observer, Problem};

/// The globs of `--include` and `--exclude`.
pub struct Filter<'a> {
    pub include: &'a [Glob],
    pub exclude: &'a [Glob],
}

impl Filter<'_> {
    pub fn takes(&self, entry: &Entry) -> bool {
        let is_in = |patterns: &[Glob]| patterns.iter().any(|pattern| pattern.matches(entry.key()));
        (self.include.is_empty() || is_in(self.include)) && !is_in(self.exclude)
    }

    /// Reports each `include` that matches nothing, and says whether any entry is taken.
    pub fn check(&self, entries: &[Entry], observer: &dyn Observer) -> bool {
        let idle: Vec<&Glob> =
            self.include.iter().filter(|pattern| !entries.iter().any(|entry| pattern.matches(entry.key()))).collect();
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
