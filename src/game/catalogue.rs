//! All the entries of the inputs, sorted.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::entry::{Entry, Origin};
use super::search::Layer;
use crate::error::Problem;
use crate::media::{InputFile, Neighbours};
use crate::support::name;

/// The files of a game as the game sees them: a loose file wins, then `PATCH.BOX`, then
/// `LEMMINGS.BOX`.
#[derive(Debug, Default)]
pub struct Game {
    /// Sorted by key. Among equals, the game's choice is first.
    pub(super) entries: Vec<Entry>,
    /// Loose files that are no entries, sorted by key. An entry may need one to be converted.
    pub(super) sidecars: Vec<Entry>,
    pub(super) neighbours: Neighbours,
    pub(crate) archives: Vec<Arc<Origin>>,
    /// The files that were named, and those that hold others.
    pub(super) source_paths: Vec<PathBuf>,
    pub(super) problems: Vec<Problem>,
}

impl Game {
    /// Every entry, sorted by name without regard to case.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entry that the game would load for `name`, in any case and with either slash.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        Some(&self.entries[self.index_of(name)?])
    }

    /// The archives and files that could not be opened. Their entries are missing.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Where [`find`](Self::find) finds it.
    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        let name = name.replace('\\', "/");
        first_named(&self.entries, &name).or_else(|| first_named(&self.entries, &name::tidy(&name)))
    }

    /// The file of this name that goes with `entry`: another entry, or a mere file beside it.
    pub(crate) fn companion(&self, entry: &Entry, name: &str) -> Option<Entry> {
        for entries in [&self.entries, &self.sidecars] {
            if let Some(index) = first_named(entries, name) {
                return Some(entries[index].clone());
            }
        }
        self.neighbours.find(entry.path()?, name::file_name(name)).map(Entry::of_file)
    }

    /// Whether `entry` is in an archive that lies beside or below a game, which does not load it. A backup is one.
    pub(crate) fn is_from_other_archive(&self, entry: &Entry) -> bool {
        let own = &entry.origin;
        let is_outer_game = |other: &Arc<Origin>| {
            other.layer != Layer::Other
                && own.prefix.len() > other.prefix.len()
                && own.prefix.starts_with(&other.prefix)
        };
        entry.slot.is_some() && self.archives.iter().any(is_outer_game)
    }

    /// Not even an empty archive was found.
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.archives.is_empty()
    }

    /// The archives, with the entries that others hide.
    pub(crate) fn archive_files(&self) -> impl Iterator<Item = (&InputFile, &str)> {
        self.archives
            .iter()
            .filter(|archive| archive.layer != Layer::Other)
            .map(|archive| (&archive.file, archive.prefix.as_str()))
    }

    /// Every file on disk that the entries come from.
    pub(crate) fn input_paths(&self) -> Vec<PathBuf> {
        let loose = self.entries.iter().filter_map(Entry::path).map(Path::to_owned);
        self.source_paths.iter().cloned().chain(loose).collect()
    }
}

fn first_named(entries: &[Entry], name: &str) -> Option<usize> {
    let key = name::fold(name);
    let index = entries.partition_point(|entry| entry.key() < key.as_str());
    (entries.get(index)?.key() == key).then_some(index)
}
