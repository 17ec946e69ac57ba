//! What a file does to an entry.

use std::collections::BTreeMap;
use std::error::Error as StdError;
use std::fmt;

use super::Target;
use crate::game::Entry;

/// One change to one entry.
pub struct Edit<'g> {
    pub target: Target<'g>,
    pub change: Change,
}

/// The ways in which an entry can be changed.
pub enum Change {
    /// The entry is this file, as it is stored.
    Copy(Entry),
    /// The entry is stored as these bytes.
    Bytes(Vec<u8>),
    /// Some parts of the entry get new values. This comes after the above, so that several files can change one entry.
    Parts(PartEdits),
    /// The entry belongs with one that changed, and must stay as it is whatever an earlier mod did.
    Keep,
}

/// The smallest pieces of an entry that a mod can change. Two mods conflict if they give one part different values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// A value of a level. `item` is the entrance or exit that it belongs to, and its number.
    Rule { item: Option<(&'static str, usize)>, key: &'static str },
    /// By its column and its row, counted from the top left.
    Cell { x: usize, y: usize },
    /// Of a text table, counted from 0.
    Line(usize),
    /// How many lines a text table keeps.
    LineCount,
    /// A value in the level list, in the row of the level with this folded id.
    LevelRow { id: String, column: &'static str },
    /// A value in the level list, in a row that is only known by its place.
    Row { slot: usize, column: &'static str },
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule { item: None, key } => write!(f, "{key}"),
            Self::Rule { item: Some((kind, index)), key } => write!(f, "{key} of {kind} {index}"),
            Self::Cell { x, y } => write!(f, "x {x}, y {y}"),
            Self::Line(index) => write!(f, "line {}", index + 1),
            Self::LineCount => write!(f, "the number of lines"),
            Self::LevelRow { id, column } => write!(f, "{column} of {id}"),
            Self::Row { slot, column } => write!(f, "{column} of row {slot}"),
        }
    }
}

/// The new value of a [`Part`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PartValue {
    Number(i64),
    Text(String),
    Bytes(Vec<u8>),
}

/// The new value of each part that an edit sets.
pub type PartValues = BTreeMap<Part, PartValue>;

/// Gives an entry's bytes with these values in them. Each format has one such function.
pub type ApplyParts = fn(&[u8], &PartValues) -> Result<Vec<u8>, PartError>;

/// New values for some parts of an entry that is not packed.
pub struct PartEdits {
    pub apply: ApplyParts,
    pub values: PartValues,
    /// Parts that were extracted from a modded game, and that the author has set back to these official values.
    /// They cancel what the folder's copy of the whole entry says.
    pub undone: PartValues,
    /// The edits are the differences of a whole entry. Other files of the same mod override them.
    pub is_from_whole_entry: bool,
}

impl PartEdits {
    pub fn new(apply: ApplyParts) -> Self {
        Self { apply, values: PartValues::new(), undone: PartValues::new(), is_from_whole_entry: false }
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.undone.is_empty()
    }

    pub fn has(&self, part: &Part) -> bool {
        self.values.contains_key(part) || self.undone.contains_key(part)
    }

    /// No edit if nothing changes.
    pub fn into_edits(self, target: Target<'_>) -> Vec<Edit<'_>> {
        if self.is_empty() { Vec::new() } else { vec![Edit { target, change: Change::Parts(self) }] }
    }
}

/// Why values cannot be put into an entry.
pub struct PartError {
    /// The parts at fault, by which the file that changed them is found.
    pub parts: Vec<Part>,
    pub cause: Box<dyn StdError + Send + Sync>,
}

impl PartError {
    pub fn new(part: &Part, cause: impl fmt::Display) -> Self {
        Self { parts: vec![part.clone()], cause: format!("{part}: {cause}").into() }
    }
}

impl From<crate::format::Error> for PartError {
    fn from(error: crate::format::Error) -> Self {
        Self { parts: Vec::new(), cause: error.into() }
    }
}

/// An entry that some file has edited, for [`Kind::reconcile`].
pub struct MergedEntry {
    pub name: String,
    /// Empty if it was only replaced whole.
    pub parts: Vec<Part>,
}

/// New content for an entry, which follows from edits of others.
pub struct DerivedEntry {
    pub name: String,
    pub bytes: Vec<u8>,
    /// The names of those others.
    pub derived_from: Vec<String>,
}
