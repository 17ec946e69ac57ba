//! Files to entries. `pack` and the `mod` verbs all run this one pipeline: import each file, merge the edits, validate
//! the result, and lay out the archive. It names no kind of asset.

mod assemble;
mod files;
mod import;
mod layers;
mod merge;
mod resolve;
mod root_detection;
mod sources;
pub mod unused_files;
mod validation;

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use crate::app::asset::context::{GameEntries, PackContext, Purpose, SharedFile, Sources};
use crate::error::Problem;
use crate::format::CodePage;
use crate::observer::Observer;
use crate::support::budget::OutputBudget;
use import::Importing;
use merge::EditMerger;

pub use assemble::NewArchive;
pub use files::{Listing, ancestors_of, is_clutter, is_no_input, walk_without_clutter};
pub use layers::{Layers, PatchMode};
pub use sources::{add as add_source, identify, source_for};

/// What the user asked of one run.
pub struct Settings {
    pub purpose: Purpose,
    /// Where encoded entries wait for the index.
    pub scratch_folder: PathBuf,
    pub budget: Arc<OutputBudget>,
    pub compression: crate::codec::packed::Compression,
    pub code_page: Option<CodePage>,
    pub threads: NonZero<usize>,
}

impl Settings {
    pub fn context<'a, 'g>(
        &self,
        originals: &'a GameEntries<'g>,
        sources: &'a Sources<'g>,
        observer: &'a dyn Observer,
    ) -> PackContext<'a, 'g> {
        PackContext {
            originals,
            sources,
            purpose: self.purpose,
            compression: self.compression,
            code_page: self.code_page,
            observer,
        }
    }
}

/// The files of one folder or mod.
pub struct Input<'g> {
    /// What messages call it.
    pub label: String,
    pub sources: Sources<'g>,
    /// It is a mod that the store has from an earlier run.
    pub is_installed: bool,
}

/// A result that may be written. There is none after an error.
pub struct Packed {
    pub archive: NewArchive,
    /// One for each input.
    pub reports: Vec<InputReport>,
}

/// What one input does.
#[derive(Default)]
pub struct InputReport {
    pub changed_files: Vec<ChangedFile>,
    /// The changed entries in which it has a share.
    pub entries: Vec<String>,
    /// When sharing: a digest of each single change, by which the same change is known in another mod.
    pub changes: BTreeSet<u64>,
    /// A mod's shared form, by path.
    pub shared: BTreeMap<String, SharedFile>,
}

/// A file that changes something.
pub struct ChangedFile {
    /// Its key in the sources.
    pub key: String,
    /// The stored names of the entries that it changes, wholly or in part, as compared with the game as it is now.
    pub replaced: Vec<Vec<u8>>,
    /// It replaces the whole entry that it stands for.
    pub replaces_its_entry: bool,
}

/// Why the pipeline gave no result.
pub enum Stopped {
    By(Problem),
    /// The observer has been told of them.
    AfterErrors,
}

impl From<Problem> for Stopped {
    fn from(problem: Problem) -> Self {
        Self::By(problem)
    }
}

/// If two inputs change the same thing, the later one wins. All files are tried before an error stops the run, and so
/// does any error that the observer had before.
pub fn run<'g>(
    inputs: &[Input<'g>],
    layers: &Layers<'g>,
    originals: &GameEntries<'g>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Packed, Stopped> {
    let importing = Importing::new(originals, settings, observer)?;
    let mut merger = EditMerger::default();
    let mut reports = Vec::new();
    for input in inputs {
        let imported = importing.import(&input.sources);
        reports.push(importing.report(&imported, &input.sources));
        merger.add(&input.label, imported, observer);
    }
    let items = resolve::resolve(merger.into_entries(), &importing);
    validation::validate(&items, inputs, layers.main.is_some(), &importing);
    if observer.errors() > 0 {
        return Err(Stopped::AfterErrors);
    }

    for item in &items {
        for input in item.origins.iter().map(|origin| origin.input).collect::<BTreeSet<usize>>() {
            reports[input].entries.push(item.target.name());
        }
    }
    let label = inputs.last().map_or("", |input| &input.label);
    Ok(Packed { archive: NewArchive::new(layers, items, label, observer)?, reports })
}
