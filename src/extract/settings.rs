//! What the user asked of one extraction.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use crate::asset::context::{Conversion, Formats};
use crate::budget::OutputBudget;
use crate::write::{Existing, Mode};

pub struct Settings {
    pub root: PathBuf,
    pub form: Form,
    pub existing: Existing,
    pub mode: Mode,
    pub budget: Arc<OutputBudget>,
    pub threads: NonZero<usize>,
}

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
