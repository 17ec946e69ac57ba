//! Describes a level for each of its files.

use super::rules::RuleValues;
use super::side_files::row_of;
use crate::app::asset::base::stored;
use crate::app::asset::context::{Baseline, Digest, EntryLookup, read_small};
use crate::app::level_names;
use crate::format::level::Level;
use crate::game::Entry;

pub fn of_cells(level: &Level) -> Baseline {
    Baseline { cells: Some(stored::runs_of(level)), ..Baseline::default() }
}

/// For the `.LVL` file itself, which is `bytes`.
pub fn of_file(bytes: &[u8], level: Level) -> Baseline {
    let described =
        Baseline { content: Some(Digest::of(bytes)), cells: Some(stored::runs_of(&level)), ..stored::of_rules(&level) };
    Baseline { remainder: remainder_of(level), ..described }
}

/// The digest of all that is in none of the level's parts.
pub fn remainder_of(mut level: Level) -> Option<Digest> {
    for rule in RuleValues::of(&level).values.into_keys() {
        rule.set_field(&mut level, 0);
    }
    level.erase_what_edits_change();
    Some(Digest::of(&level.to_bytes().ok()?))
}

/// Reads the level for `describe`, and adds its title if `find` has the list.
pub fn of_entry(entry: &Entry, find: EntryLookup<'_>, describe: fn(&Level) -> Baseline) -> Option<Baseline> {
    let level = Level::from_bytes(&read_small(entry)?).ok()?;
    let row = find(&level_names::list_beside(entry.name())).and_then(|list| row_of(entry.name(), &list));
    Some(Baseline { title: row.map(|(_, row)| row.title), ..describe(&level) })
}
