//! All that `lrx test --deep` finds in a game. It holds only names, offsets and counts, so that it can be posted.

use super::retail::{self, Comparison};
use super::{Catalogue, Counts, Finding, Inspection, inspect};
use crate::discover::Layer;
use crate::format::level::EXTENSION as LEVEL;
use crate::game::{ArchiveFile, Entry, Game};
use crate::name;

/// The counts and the findings of a whole game.
pub struct Report {
    pub counts: Counts,
    /// Each with the folded name of its entry, sorted by topic.
    pub findings: Vec<(String, Finding)>,
    /// Empty unless the game is a retail one.
    pub retail: Vec<Comparison>,
}

fn add_counts(counts: &mut Counts, inspection: &Inspection) {
    for &(name, count) in &inspection.counts {
        *counts.entry(name).or_default() += count;
    }
}

impl Report {
    /// `inspections` are those of the chosen entries.
    pub fn new(game: &Game, inspections: Vec<(String, Inspection)>, is_retail: bool) -> Self {
        let find = |key: &str| game.find(key).cloned();
        let mut catalogue = Catalogue::new(game.entries().iter().map(Entry::key), &find);
        let mut counts = Counts::new();
        let mut keys = Vec::new();
        for (key, inspection) in inspections {
            add_counts(&mut counts, &inspection);
            catalogue.add(&key, inspection);
            keys.push(key);
        }
        let mut findings = Vec::new();
        for key in keys {
            findings.extend(catalogue.findings(&key, &|_| true).into_iter().map(|finding| (key.clone(), finding)));
        }
        findings.retain(|(_, finding)| !finding.topic.is_only_for_edits());
        findings.sort_by_key(|(_, finding)| finding.topic);

        let top = name::fold(game.archive_files().next().map_or("", |(_, prefix)| prefix));
        let retail = if is_retail {
            retail::compare(&counts, &count_all_level_files(game, &catalogue), &top, &catalogue)
        } else {
            Vec::new()
        };
        Self { counts, findings, retail }
    }
}

/// Those that the patch replaces are counted too.
fn count_all_level_files(game: &Game, catalogue: &Catalogue<'_>) -> Counts {
    let mut counts = Counts::new();
    for (file, prefix) in game.archive_files() {
        let Ok(archive) = ArchiveFile::read(file.clone(), Layer::Main) else { continue };
        for level in archive.entries.iter().filter(|entry| entry.key().ends_with(LEVEL)) {
            let key = name::fold(&[prefix, level.name()].concat());
            let is_loaded = game.find(&key).is_some_and(|loaded| loaded.region.identity() == level.region.identity());
            let inspection = if is_loaded {
                catalogue.inspect(&key)
            } else {
                level.read().ok().map(|bytes| inspect(&key, &bytes).into())
            };
            if let Some(inspection) = inspection {
                add_counts(&mut counts, &inspection);
            }
        }
    }
    counts
}
