//! Checks the entries that the game will load. `lrx test --deep` checks all of them, and `pack` and `mod` those that
//! change.
//!
//! Each entry is first [inspected](inspect) on its own. What it says of other entries is then [cross-checked](cross_check).

pub mod changes;
mod cross;
mod entry;
mod level;
pub mod references;

use serde::Serialize;

pub use cross::{Catalogue, cross_check};
pub use entry::{Facts, Inspection, inspect};

/// What a finding is about. Scripts see the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    /// The entry is plainly not of its format.
    WrongFormat,
    /// lrx cannot read the entry, but may merely be too strict.
    Unreadable,
    AlphaFile,
    ToSave,
    ReleaseRate,
}

/// Something that the game may not be able to take. Its text holds only names, offsets and counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub topic: Topic,
    pub text: String,
    pub hint: Option<&'static str>,
    /// The folded name of another entry that has a share in it.
    pub other: Option<String>,
}

impl Finding {
    fn new(topic: Topic, text: impl Into<String>) -> Self {
        Self { topic, text: text.into(), hint: None, other: None }
    }

    fn hint(self, hint: &'static str) -> Self {
        Self { hint: Some(hint), ..self }
    }

    fn involving(self, other: String) -> Self {
        Self { other: Some(other), ..self }
    }
}
