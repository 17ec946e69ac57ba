//! Turns a folder back into an archive. It knows no kind of asset.

mod assemble;
mod compare;
mod files;
mod merge;
mod reference;
mod root_detection;
mod sources;
mod unused_files;

pub use assemble::NewArchive;
pub use compare::{Changed, Comparison, Settings, restore};
pub use files::{Listing, is_clutter, is_no_input};
pub use merge::{EditMerger, Item};
pub use reference::{PatchMode, Reference};
pub use sources::{Purpose, identify};
pub use unused_files::is_note;

use crate::problem::{Observer, Problem};

/// Compares and encodes every file. All faults are reported before anything is given up on, and
/// after any error the result must not be written.
pub fn prepare(
    listing: Listing,
    reference: &Reference<'_>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<NewArchive, Problem> {
    let label = listing.label.clone();
    let originals = reference.originals()?;
    let sources = identify(listing, &originals, Purpose::Archive, observer)?;
    if sources.is_empty() && reference.base.is_none() {
        return Err(Problem::new(label, "there are no files to pack"));
    }
    let comparison = Comparison::new(&originals, settings, observer)?;
    let mut merger = EditMerger::new(Purpose::Archive);
    merger.add(&label, comparison.edits(&sources), observer);
    NewArchive::new(reference, merger.settle(&comparison), &label, observer)
}
