//! Turns a folder back into an archive. It knows no kind of asset.

mod assemble;
mod compare;
mod files;
mod ledger;
mod reference;
mod rooting;
mod sources;
mod strays;

use std::path::Path;

pub use assemble::NewArchive;
pub use compare::{Comparison, Settings};
pub use ledger::Ledger;
pub use reference::{PatchFate, Reference};

use crate::problem::{Observer, Problem};
use crate::write::Inputs;

/// Compares and encodes every file of `folder` but those that are `left_out`. All faults are
/// reported before anything is given up on, and after any error the result must not be written.
pub fn prepare(
    folder: &Path,
    left_out: &Inputs,
    reference: &Reference<'_>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<NewArchive, Problem> {
    let label = folder.display().to_string();
    let files = files::in_folder(folder, left_out, observer)?;
    let originals = reference.originals()?;
    let shift = rooting::Shift::find(&files, &files::lineage(folder), &label, &originals)?;
    if let Some(shift) = shift.describe() {
        observer.warn(Problem::new(&label, shift).hint("name the folder that holds the game's top folders"));
    }
    let sources = sources::identify(files, &shift, &originals, observer);
    for (key, meaning) in strays::find(&sources, &originals) {
        let source = &sources[&key];
        let cause = format!("the game will never ask for {}; {meaning}", source.target.name());
        observer.warn(
            source.file.problem(cause).hint("it is packed all the same; rename it, or move it out of the folder"),
        );
    }
    if sources.is_empty() && reference.base.is_none() {
        return Err(Problem::new(label, "there are no files to pack"));
    }
    let comparison = Comparison::new(&originals, settings, observer)?;
    let mut ledger = Ledger::default();
    ledger.add(&label, comparison.edits(&sources), observer);
    NewArchive::new(reference, ledger.settle(&comparison), &label, observer)
}
