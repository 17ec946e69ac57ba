//! What the user asked of one run of packing.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use crate::codec::packed::Compression;
use crate::format::CodePage;
use crate::support::budget::OutputBudget;

/// What holds for all files of the run.
pub struct PackSettings {
    pub purpose: Purpose,
    /// Where encoded entries wait for the index.
    pub scratch_folder: PathBuf,
    pub budget: Arc<OutputBudget>,
    pub compression: Compression,
    pub code_page: Option<CodePage>,
    pub threads: NonZero<usize>,
    /// The id of the level that is to swap places with the game's first.
    pub first_level: Option<String>,
}

impl PackSettings {
    /// For a run that has no flags for them.
    pub fn for_installing(budget: Arc<OutputBudget>, threads: NonZero<usize>) -> Self {
        Self {
            purpose: Purpose::Install,
            scratch_folder: std::env::temp_dir(),
            budget,
            compression: Default::default(),
            code_page: None,
            threads,
            first_level: None,
        }
    }
}

/// Where a folder or a mod comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InputState {
    /// The user has named it.
    Named,
    /// It is in the game, and stays. What there is to say of it was said when it was added.
    Installed,
    /// An update took it out of the game, and it is put back from the store.
    Displaced,
}

/// What files are packed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// `lrx pack`: every file is packed as it is given, with a warning if that is doubtful.
    Archive,
    /// Installing: only the author's changes count, and they must combine with other mods.
    Install,
    /// As `Install`, and the entries of a BOX archive are shared in their editable form.
    Share,
}
