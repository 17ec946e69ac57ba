//! The entries that a folder's files are compared with.

use std::borrow::Cow;

use foldhash::HashMap;

use super::read_small;
use crate::format::archive::names::{self, NameError};
use crate::game::Entry;
use crate::support::name;

/// Whether the game knows an entry's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryStatus {
    /// Neither the base nor the game has the name.
    New,
    Known,
    /// Another entry has its name, and the game takes that one.
    Displaced,
}

/// The entry of the new archive that an edit is for.
#[derive(Clone)]
pub struct Target<'g> {
    pub raw_name: Cow<'g, [u8]>,
    /// How many entries of the very same name come before it in its archive.
    pub duplicate_index: usize,
    pub status: EntryStatus,
    /// What the game gets if the folder changes nothing.
    pub old: Option<&'g Entry>,
}

impl Target<'_> {
    pub fn new(name: &str) -> Result<Self, NameError> {
        Ok(Self { raw_name: names::encode(name)?.into(), duplicate_index: 0, status: EntryStatus::New, old: None })
    }

    /// Sorts as new entries do in the archive.
    pub fn key(&self) -> (Vec<u8>, usize) {
        (self.raw_name.to_vec(), self.duplicate_index)
    }

    pub fn name(&self) -> String {
        names::decode(&self.raw_name).0
    }

    /// The decoded content of the entry that is there. A damaged one counts as none.
    pub fn old_content(&self) -> Option<Vec<u8>> {
        read_small(self.old?)
    }
}

/// The entries as they are before any edit.
#[derive(Default)]
pub struct GameEntries<'g> {
    /// By the folded path that `extract` gives each.
    pub by_path: HashMap<String, Target<'g>>,
    /// The folded paths of the few entries whose names are no paths, by their folded names.
    pub escaped: HashMap<String, String>,
}

impl<'g> GameEntries<'g> {
    pub fn at(&self, path: &str) -> Option<&Target<'g>> {
        self.by_path.get(&name::fold(path))
    }

    /// The entry that the game loads for `name`.
    pub fn named(&self, name: &str) -> Option<&Target<'g>> {
        let key = name::fold(name);
        self.by_path.get(self.escaped.get(&key).unwrap_or(&key))
    }

    /// What the game loads for `name` if nothing changes.
    pub fn find(&self, name: &str) -> Option<Entry> {
        self.named(name)?.old.cloned()
    }

    /// The entry at `path`, or else a new one.
    pub fn target(&self, path: &str) -> Result<Target<'g>, NameError> {
        match self.at(path) {
            Some(target) => Ok(target.clone()),
            None => Target::new(path),
        }
    }
}
