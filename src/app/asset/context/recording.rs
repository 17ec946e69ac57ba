//! Works out the baselines that an extraction records.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::{Baseline, EntryLookup};
use crate::game::{Entry, Game};

/// Gives the baseline of an untouched file for this entry.
pub type Describe = fn(&Entry, EntryLookup<'_>) -> Option<Baseline>;

/// What an extraction needs in order to record baselines.
pub struct Recording<'a> {
    /// What earlier runs recorded, by the files' folded paths.
    pub earlier: &'a BTreeMap<String, Baseline>,
    /// `None` unless the game has mods.
    pub unmodded: Option<&'a Unmodded>,
}

/// The game without its mods, which is what baselines describe.
pub struct Unmodded {
    pub game: Game,
    pub changes: ModChanges,
}

/// What mods have done to the games among the inputs. Entries go by their folded names.
#[derive(Default)]
pub struct ModChanges {
    pub entries: HashSet<String>,
    /// For a level list, the row that has been swapped with the first.
    pub swapped_rows: HashMap<String, usize>,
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
        let Unmodded { game: official, changes } = self.unmodded?;
        let find = |name: &str| official.table.find_listed(name).filter(|entry| entry.is_in_archive()).cloned();
        let baseline = describe(&find(entries[0].name())?, &find)?;
        let written = written()?;
        Some(Baseline {
            code_page: written.code_page.clone(),
            old_colours: written.old_colours,
            swapped_row: changes.swapped_rows.get(entries[0].key()).copied(),
            written: Some(written.into()),
            ..baseline
        })
    }

    pub fn is_official(&self, entry: &Entry) -> bool {
        entry.is_in_archive() && self.unmodded.is_none_or(|unmodded| !unmodded.changes.entries.contains(entry.key()))
    }
}
