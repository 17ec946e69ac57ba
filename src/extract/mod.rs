//! Writes a game's entries to a folder, or only checks them.

pub mod atomic;
mod converted;
mod filter;
mod output;
mod plan;
mod run;
mod verify;
mod workload;

use std::num::NonZero;
use std::path::PathBuf;

pub use filter::{Filter, Pattern};
pub use run::{Summary, extract};
pub use verify::{Totals, verify};

use crate::convert::table::CodePage;

pub struct Settings {
    pub root: PathBuf,
    pub form: Form,
    pub existing: Existing,
    pub dry_run: bool,
    pub max_output: u64,
    pub threads: NonZero<usize>,
}

#[derive(Clone, Copy)]
pub enum Form {
    Decoded,
    /// Bitmaps stay packed.
    Raw,
    Converted {
        gallery: bool,
        code_page: Option<CodePage>,
    },
}

/// What becomes of a file that is in the way and differs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Report,
    Overwrite,
    Skip,
}
