//! The files that a walk skipped. If nothing else is found, they help to say why.

use std::collections::BTreeMap;

use crate::error::Problem;
use crate::media::InputFile;
use crate::support::name;

const MAX_NAMED: usize = 20;

/// Counts of the skipped files, and the ones among them that may hold a game.
#[derive(Debug, Default)]
pub struct SkippedFiles {
    /// Containers that may well hold the game, each with what to do about it.
    pub unsupported: Vec<Problem>,
    by_extension: BTreeMap<String, usize>,
}

impl SkippedFiles {
    pub fn add(&mut self, file: &InputFile) {
        *self.by_extension.entry(name::split_extension(&file.name).1.to_lowercase()).or_default() += 1;
    }

    pub fn add_unsupported(&mut self, problem: Problem) {
        if self.unsupported.len() < MAX_NAMED {
            self.unsupported.push(problem);
        }
    }

    /// Such as "the files are 2 .avi, 1 .exe".
    #[cfg(feature = "cli")]
    pub fn summary(&self) -> String {
        const MAX_EXTENSIONS: usize = 6;
        let mut counts: Vec<(&String, &usize)> = self.by_extension.iter().collect();
        if counts.is_empty() {
            return "there are no files".into();
        }
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let describe = |&(extension, count): &(&String, &usize)| match extension.as_str() {
            "" => format!("{count} without an extension"),
            _ => format!("{count} {extension}"),
        };
        let parts: Vec<String> = counts.iter().take(MAX_EXTENSIONS).map(describe).collect();
        format!("the files are {}{}", parts.join(", "), if counts.len() > MAX_EXTENSIONS { " and others" } else { "" })
    }
}
