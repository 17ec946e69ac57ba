//! What the user asked of one extraction.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashSet;

use crate::app::asset::context::{Conversion, Formats};
use crate::app::output::{Existing, WriteMode};
use crate::game::Game;
use crate::support::budget::OutputBudget;

/// Where and how the entries are written.
pub struct Settings {
    /// `None` unless the game has mods installed.
    pub unmodded: Option<Unmodded>,
    pub root: PathBuf,
    pub form: Form,
    pub existing: Existing,
    pub mode: WriteMode,
    pub budget: Arc<OutputBudget>,
    pub threads: NonZero<usize>,
}

/// The game without its mods, which is what baselines describe.
pub struct Unmodded {
    pub game: Game,
    /// The folded names of the entries that the mods change.
    pub modded: HashSet<String>,
}

/// What the entries become.
#[derive(Clone, Copy)]
pub enum Form {
    Decoded,
    /// What is packed stays so.
    Raw,
    Converted(Conversion),
    /// Only what has a form for other tools is written.
    Exported(Formats),
}

impl Form {
    pub fn conversion(self) -> Conversion {
        match self {
            Self::Converted(conversion) => conversion,
            _ => Conversion::default(),
        }
    }
}
