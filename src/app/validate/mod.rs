//! Checks the entries that the game will load. `lrx test --deep` checks all of them, and `pack` and `mod` those that
//! change.
//!
//! Each entry is first [inspected](inspect) on its own. What it says of other entries is then cross-checked in a [`Catalogue`].

pub mod changes;
mod cross;
mod entry;
mod kept_findings;
mod level;
pub mod references;
mod report;
mod retail;
pub mod wav;

use serde::Serialize;

use crate::error::Problem;
use crate::format::level::FindingKind;

pub use report::{DeepCheck, Report};

pub use cross::Catalogue;
pub use entry::{Counts, inspect};
use entry::{Facts, Inspection, Records, Summary};

/// What a finding is about. Scripts see the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    /// The entry is plainly not of its format.
    WrongFormat,
    /// lrx cannot read the entry, but may merely be too strict.
    Unreadable,
    /// The entry is not written back as the same bytes.
    NotLossless,
    MissingTexture,
    MissingTile,
    MissingSheet,
    MissingSprite,
    MissingSound,
    MissingLevel,
    /// An `.ALF` is missing, or has the wrong size.
    AlphaFile,
    OutsideSheet,
    RowDisagrees,
    TitleLength,
    SoundFormat,
    /// These two are only looked for in an entry that has changed.
    PictureSize,
    SpriteClips,
    /// What a level alone shows. It goes by the name of its kind.
    #[serde(untagged)]
    Level(FindingKind),
}

impl Topic {
    /// Whether the game's own levels may well have it, so that it only matters where an edit has caused it.
    pub fn is_only_for_edits(self) -> bool {
        matches!(
            self,
            Self::Level(
                FindingKind::BlockedEntrance
                    | FindingKind::UnusableExit
                    | FindingKind::InvisibleFloor
                    | FindingKind::BuriedEntity
                    | FindingKind::PoolWithoutFloor
                    | FindingKind::UnacceptedLemmings
            )
        )
    }

    /// Whether it says that a named entry is not there. That means nothing in a patch that is checked without its game.
    pub fn is_about_missing(self) -> bool {
        matches!(
            self,
            Self::MissingTexture
                | Self::MissingTile
                | Self::MissingSheet
                | Self::MissingSprite
                | Self::MissingSound
                | Self::MissingLevel
        )
    }

    /// Whether `lrx test --deep` fails because of it.
    pub fn is_error(self) -> bool {
        matches!(self, Self::WrongFormat | Self::Unreadable | Self::NotLossless)
    }
}

/// Something that the game may not be able to take. Its text holds only names, offsets and counts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

    fn with_hint(self, hint: &'static str) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// As an error or a warning about `subject`.
    pub fn problem(&self, subject: &str) -> Problem {
        let problem = Problem::new(subject, self.text.as_str());
        match self.hint {
            Some(hint) => problem.with_hint(hint),
            None => problem,
        }
    }

    fn involving(self, other: String) -> Self {
        Self { other: Some(other), ..self }
    }
}
