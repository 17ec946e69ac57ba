//! What a file does to an entry.

use std::fmt::Display;
use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::{Baseline, Diff, Part, Parts, Target};
use crate::format::{Bitmap, archive};
use crate::game::Entry;

/// What reading one file gives.
#[derive(Default)]
pub struct Reading<'g> {
    pub edits: Vec<Edit<'g>>,
    /// What a shared mod needs of the file. Nothing, if it is untouched.
    pub shared: Vec<SharedFile>,
    /// The file has the rule `paint_wall` on, for all that its mod changes in the file's level.
    pub paints_wall: bool,
}

/// A file of a shared mod.
pub struct SharedFile {
    pub path: String,
    /// Read as it is stored.
    pub data: Entry,
    pub baseline: Baseline,
}

/// One change to one entry.
pub struct Edit<'g> {
    pub target: Target<'g>,
    pub change: Change,
}

impl Edit<'_> {
    /// One for each single change. A picture's is of its pixels, since two tools may store those differently.
    pub fn digests(&self) -> Vec<u64> {
        let hasher = FixedState::default();
        if let Some(diff) = self.change.diff() {
            return diff.changed.iter().map(|change| hasher.hash_one((&self.target.raw_name, change))).collect();
        }
        let Some(bytes) = self.change.replacement().and_then(|data| data.read_stored().ok()) else { return Vec::new() };
        let bitmap = Some(&bytes).filter(|_| archive::is_packed_name(&self.target.name()));
        let pixels = bitmap.and_then(|bytes| Bitmap::from_bytes(bytes).ok()?.to_rgba("", None).ok());
        vec![hasher.hash_one((&self.target.raw_name, pixels.unwrap_or(bytes)))]
    }
}

/// The ways in which an entry can be changed.
pub enum Change {
    /// The entry must be the official one, whatever an earlier mod did. Either it belongs with another entry that
    /// changes, or the author has edited it and an update has since made the same change.
    Official { is_edit: bool },
    /// The entry is this file, as it is stored.
    Copy(Entry),
    /// The entry is this bitmap, which is only packed if no later mod replaces it.
    Unpacked(Entry),
    /// Some parts of the entry get new values. This comes after the above, so that several files can change one entry.
    Parts(ApplyParts, Box<Diff>),
}

impl Change {
    /// What replaces the whole entry, if anything does.
    pub fn replacement(&self) -> Option<&Entry> {
        match self {
            Self::Copy(data) | Self::Unpacked(data) => Some(data),
            Self::Official { .. } | Self::Parts(..) => None,
        }
    }

    /// Whether its author has changed this entry.
    pub fn is_authors(&self) -> bool {
        !matches!(self, Self::Official { is_edit: false }) && self.diff().is_none_or(|diff| !diff.changed.is_empty())
    }

    pub fn diff(&self) -> Option<&Diff> {
        if let Self::Parts(_, diff) = self { Some(diff) } else { None }
    }
}

/// Gives an entry's bytes with these values in them. Each format has one such function.
pub type ApplyParts = fn(&[u8], &Parts) -> Result<Applied, PartError>;

/// An entry with new values in it.
pub struct Applied {
    pub bytes: Vec<u8>,
    pub remarks: Vec<Remark>,
}

impl From<Vec<u8>> for Applied {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, remarks: Vec::new() }
    }
}

/// What the authors of some parts should hear.
pub struct Remark {
    pub parts: Vec<Part>,
    pub text: String,
    pub is_warning: bool,
}

/// Why values cannot be put into an entry.
pub struct PartError {
    /// The parts at fault, by which the files that changed them are found.
    pub parts: Vec<Part>,
    pub cause: String,
}

impl PartError {
    pub fn new(part: &Part, cause: impl Display) -> Self {
        Self { parts: vec![part.clone()], cause: format!("{part}: {cause}") }
    }
}

impl From<crate::format::Error> for PartError {
    fn from(error: crate::format::Error) -> Self {
        Self { parts: Vec::new(), cause: error.to_string() }
    }
}
