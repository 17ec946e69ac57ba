//! What the user asked of one extraction.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use crate::app::asset::context::{Conversion, Formats, Unmodded};
use crate::app::output::{Existing, WriteMode};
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
