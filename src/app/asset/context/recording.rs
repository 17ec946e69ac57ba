//! Works out the baselines that an extraction records.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::{Baseline, EntryLookup};
use crate::game::{Entry, Game};

/// Gives the baseline of an untouched file for this entry.
pub type Describe = fn(&Entry, EntryLookup<'_>) -> Option<Baseline>;

/// What an extraction needs in order to record baselines.
pub struct Recording<'a> {
    /// What earlier runs recorded, by the files' folded paths.
    pub earlier: &'a BTreeMap<String, Baseline>,
    /// The game without its mods, if it has any.
    pub official: Option<&'a Game>,
    /// The folded names of the entries that those mods change.
    pub modded: &'a HashSet<String>,
}

impl Recording<'_> {
    /// The baseline of a file that was made of `entries`. `written` describes those very entries.
    pub fn baseline(
        &self,
        game: &Game,
        describe: Describe,
        entries: &[&Entry],
        written: impl FnOnce() -> Option<Baseline>,
    ) -> Option<Baseline> {
        if game.table.is_from_other_archive(entries[0]) {
            return Some(Baseline { not_of_the_game: true, ..Baseline::default() });
        }
        if entries.iter().all(|entry| self.is_official(entry)) {
            return written();
        }
        let official = self.official?;
        let find = |name: &str| official.table.find_listed(name).filter(|entry| entry.is_in_archive()).cloned();
        let baseline = describe(&find(entries[0].name())?, &find)?;
        let written = written()?;
        Some(Baseline {
            code_page: written.code_page.clone(),
            old_colours: written.old_colours,
            written: Some(written.into()),
            ..baseline
        })
    }

    pub fn is_official(&self, entry: &Entry) -> bool {
        entry.is_in_archive() && !self.modded.contains(entry.key())
    }
}
