//! All that `lrx test --deep` finds in a game. It holds only names, offsets and counts, so that it can be posted.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::entry::needs_other_entries;
use super::kept_findings::KeptFindings;
use super::retail::{self, Comparison};
use super::{Catalogue, Counts, Finding, Inspection, Summary, Topic, inspect};
use crate::app::installation::ArchiveFile;
use crate::error::Problem;
use crate::format::level::EXTENSION as LEVEL;
use crate::game::entry::Content;
use crate::game::{Entry, Game, Layer};
use crate::support::name;

/// A larger entry waits until it is the only one that is being parsed. The largest retail level has half of it.
const MAX_PARALLEL_SIZE: u64 = 4 << 20;

/// The counts and the findings of a whole game.
pub struct Report {
    pub counts: Counts,
    /// Each with the folded name of its entry, sorted by topic.
    pub findings: Vec<(String, Finding)>,
    /// How many more there are, past the limit on findings.
    pub omitted: BTreeMap<Topic, u64>,
    /// Empty unless the game is a retail one.
    pub retail: Vec<Comparison>,
}

/// A report that is being made. Threads add entries to it, and each entry is dropped as soon as it is checked.
pub struct DeepCheck<'g> {
    game: &'g Game,
    catalogue: Catalogue<'g>,
    progress: Mutex<Progress>,
}

#[derive(Default)]
struct Progress {
    counts: Counts,
    findings: KeptFindings,
    /// The folded names of the entries that are checked last, one at a time.
    postponed: Vec<String>,
}

fn add_counts(sums: &mut Counts, counts: &[(&'static str, u64)]) {
    for &(name, count) in counts {
        *sums.entry(name).or_default() += count;
    }
}

impl<'g> DeepCheck<'g> {
    pub fn new(game: &'g Game) -> Self {
        // Only listed entries are checked, so no other file may count as being there.
        let catalogue =
            Catalogue::new(game.entries().iter().map(Entry::key), |key| game.table.find_listed(key).cloned());
        Self { game, catalogue, progress: Mutex::default() }
    }

    fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `content` is that of the entry that the game loads for `key`, and has `size` bytes.
    pub fn add(&self, key: &str, content: &Content<'_>, size: u64) -> Result<(), Problem> {
        if size > MAX_PARALLEL_SIZE || needs_other_entries(key) {
            self.progress().postponed.push(key.to_owned());
        } else if let Some(bytes) = content.to_bytes(MAX_PARALLEL_SIZE)? {
            self.check(key, self.catalogue.inspect_content(key, &bytes));
        }
        Ok(())
    }

    fn check(&self, key: &str, inspection: Inspection) {
        add_counts(&mut self.progress().counts, &inspection.counts);
        let mut number = 0;
        self.catalogue.check(key, inspection, &|_| true, &mut |finding| {
            if !finding.topic.is_only_for_edits() {
                self.progress().findings.add(key, number, finding);
                number += 1;
            }
        });
    }

    pub fn finish(self, is_retail: bool) -> Report {
        let postponed = std::mem::take(&mut self.progress().postponed);
        for key in postponed {
            if let Some(inspection) = self.catalogue.inspect(&key) {
                self.check(&key, inspection);
            }
        }
        let Progress { counts, findings, .. } = std::mem::take(&mut *self.progress());
        let (findings, omitted) = findings.into_parts();

        let top = name::fold(self.game.table.archive_files().next().map_or("", |(_, prefix)| prefix));
        let retail = if is_retail {
            retail::compare(&counts, &count_all_level_files(self.game, &self.catalogue), &top, &self.catalogue)
        } else {
            Vec::new()
        };
        Report { counts, findings, omitted, retail }
    }
}

/// Those that the patch replaces are counted too.
fn count_all_level_files(game: &Game, catalogue: &Catalogue<'_>) -> Counts {
    let mut counts = Counts::new();
    for (file, prefix) in game.table.archive_files() {
        let Ok(archive) = ArchiveFile::read(file.clone(), Layer::Main) else { continue };
        for level in archive.entries.iter().filter(|entry| entry.key().ends_with(LEVEL)) {
            let key = name::fold(&[prefix, level.name()].concat());
            let is_loaded =
                game.table.find_listed(&key).is_some_and(|loaded| loaded.region.identity() == level.region.identity());
            let summary: Option<Summary> = if is_loaded {
                catalogue.summary(&key)
            } else {
                level.read().ok().map(|bytes| inspect(&key, &bytes).summary())
            };
            if let Some(summary) = summary {
                add_counts(&mut counts, &summary.counts);
            }
        }
    }
    counts
}
