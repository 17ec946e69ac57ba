//! The single things that an author changes, and their values.

use std::fmt;
use std::sync::Arc;

use super::{Digest, EntityKey};
use crate::format::level::COLUMNS;

/// One thing that an author means to change. Two mods conflict if they give one part different values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    /// All of a file that has no smaller parts, or a picture as it shows.
    Content,
    /// Of a picture.
    Colours,
    Alpha,
    /// Of a wall.
    Tile(usize),
    /// All of a level that is in no other part.
    Remainder,
    /// A value of a level, or of one of its entities.
    Rule(Option<EntityKey>, &'static str),
    Position(EntityKey),
    /// Whether a trigger's list of this name has that target: 1 or 0.
    Target(EntityKey, &'static str, Box<EntityKey>),
    /// Counted row by row from the top left.
    Cell(usize),
    /// Of a text table, counted from 0.
    Line(usize),
    /// Where a table ends that has lost lines.
    LineCount,
    /// A column of the level list, in the row of the level with this folded id.
    LevelRow(String, Column),
    /// A column of the level list, in a row that is only known by its place.
    Row(usize, Column),
}

/// The columns of the level list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Column {
    Id,
    Title,
    Seconds,
    ToSave,
    Lemmings,
}

impl Column {
    pub const ALL: [Self; 5] = [Self::Id, Self::Title, Self::Seconds, Self::ToSave, Self::Lemmings];

    pub fn name(self) -> &'static str {
        ["id", "title", "seconds", "to_save", "lemmings"][self as usize]
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Content | Self::Colours | Self::Alpha | Self::Tile(_) | Self::Remainder => write!(f, "the content"),
            Self::Rule(None, key) => write!(f, "{key}"),
            Self::Rule(Some(entity), key) => write!(f, "{key} of {entity}"),
            Self::Position(entity) => write!(f, "the position of {entity}"),
            Self::Target(trigger, key, target) => write!(f, "{target} in {key} of {trigger}"),
            Self::Cell(index) => write!(f, "x {}, y {}", index % COLUMNS, index / COLUMNS),
            Self::Line(index) => write!(f, "line {}", index + 1),
            Self::LineCount => write!(f, "the number of lines"),
            Self::LevelRow(id, column) => write!(f, "{} of {id}", column.name()),
            Self::Row(slot, column) => write!(f, "{} of row {slot}", column.name()),
        }
    }
}

/// The value of a [`Part`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PartValue {
    Number(i64),
    /// An x and a y.
    Point([i64; 2]),
    Entity(EntityKey),
    Text(Arc<str>),
    Bytes(Arc<[u8]>),
    /// Stands for a value that a record does not hold itself.
    Digest(Digest),
    /// A line past the end of its table, or the alpha of an opaque picture.
    Absent,
}

impl PartValue {
    /// Users store these, so they are fixed.
    pub fn digest(&self) -> Option<Digest> {
        match self {
            Self::Number(number) => Some(Digest::of(&number.to_le_bytes())),
            Self::Text(text) => Some(Digest::of(text.as_bytes())),
            Self::Bytes(bytes) => Some(Digest::of(bytes)),
            Self::Digest(digest) => Some(*digest),
            Self::Point(_) | Self::Entity(_) | Self::Absent => None,
        }
    }

    /// Whether it is `other`, or is what the digest `other` stands for.
    pub fn matches(&self, other: &Self) -> bool {
        if let Self::Digest(digest) = other { self.digest() == Some(*digest) } else { self == other }
    }
}

impl fmt::Display for PartValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Point([x, y]) => write!(f, "x {x}, y {y}"),
            Self::Entity(entity) => write!(f, "{entity}"),
            Self::Text(text) => write!(f, "\"{text}\""),
            Self::Bytes(_) | Self::Digest(_) | Self::Absent => write!(f, "another value"),
        }
    }
}
