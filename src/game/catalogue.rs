//! All the entries of the inputs, sorted.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::entry::{Entry, Origin};
use crate::budget::OutputBudget;
use crate::discover::skipped::SkippedFiles;
use crate::game::layout::{Layout, Place};
use crate::media::{Access, Neighbours};
use crate::name;
use crate::problem::Problem;
use crate::write::Inputs;

#[derive(Clone, Default)]
pub struct Options {
    /// What unpacking a download may take.
    pub budget: Arc<OutputBudget>,
    /// Where `LEMMINGS.BOX` is, if not with the game.
    pub disc: Option<PathBuf>,
    pub access: Access,
    /// A folder that is never walked as input.
    pub output: Option<PathBuf>,
    /// Leaves out everything that lies beside a game's two archives.
    pub archives_only: bool,
}

/// The files of a game as the game sees them: a loose file wins, then `PATCH.BOX`, then
/// `LEMMINGS.BOX`.
#[derive(Debug, Default)]
pub struct Game {
    /// Sorted by key. Among equals, the game's choice is first.
    pub(crate) entries: Vec<Entry>,
    /// Loose files that are no entries, sorted by key. An entry may need one to be converted.
    pub(crate) sidecars: Vec<Entry>,
    pub(crate) neighbours: Neighbours,
    pub(crate) archives: Vec<Arc<Origin>>,
    /// The files that were named, and those that hold others.
    pub(crate) containers: Vec<PathBuf>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) skipped: SkippedFiles,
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
    pub(crate) fn companion(&self, entry: &Entry, name: &str) -> Option<Cow<'_, Entry>> {
        for entries in [&self.entries, &self.sidecars] {
            if let Some(index) = first_named(entries, name) {
                return Some(Cow::Borrowed(&entries[index]));
            }
        }
        let file = self.neighbours.find(entry.path()?, name::file_name(name))?;
        Some(Cow::Owned(Entry::of_file(file)))
    }

    /// Not even an empty archive was found.
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.archives.is_empty()
    }

    /// Why a void game is so: first the containers that could not be read, then what else was seen.
    pub(crate) fn into_skip_report(self) -> (Vec<Problem>, String) {
        let summary = self.skipped.summary();
        (self.skipped.unsupported, summary)
    }

    /// Every file on disk that the entries come from.
    pub(crate) fn inputs(&self) -> Inputs {
        let loose = self.entries.iter().filter_map(Entry::path).map(Path::to_owned);
        Inputs::new(self.containers.iter().cloned().chain(loose).collect())
    }

    /// The entries that may go to disk, each by its index and with its place there.
    pub(crate) fn layout(
        &self,
        is_left_out: impl Fn(&Entry) -> bool,
    ) -> Result<(Layout, Vec<(usize, Place)>), Problem> {
        let is_placed = |&index: &usize| self.entries[index].name_error.is_none() && !is_left_out(&self.entries[index]);
        let indices: Vec<usize> = (0..self.entries.len()).filter(is_placed).collect();
        let names: Vec<&str> = indices.iter().map(|&index| self.entries[index].name()).collect();
        let (layout, places) = Layout::of(&names).map_err(|error| self.entries[indices[error.index]].problem(error))?;
        Ok((layout, indices.into_iter().zip(places).collect()))
    }

    pub(crate) fn extend(&mut self, entries: Vec<Entry>) {
        if self.entries.is_empty() {
            self.entries = entries;
        } else {
            self.entries.extend(entries);
        }
    }

    pub(crate) fn sort(&mut self) {
        for entries in [&mut self.entries, &mut self.sidecars] {
            if !entries.is_sorted_by_key(Entry::key) {
                entries.sort_by(|a, b| a.key().cmp(b.key()));
            }
            entries.shrink_to_fit();
        }
    }
}

fn first_named(entries: &[Entry], name: &str) -> Option<usize> {
    let key = name::fold(name);
    let index = entries.partition_point(|entry| entry.key() < key.as_str());
    (entries.get(index)?.key() == key).then_some(index)
}
