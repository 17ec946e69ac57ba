//! Turns a folder back into an archive.

mod assemble;
mod bitmaps;
mod encode;
mod reference;
mod sources;
mod spill;

use std::num::NonZero;
use std::path::PathBuf;

pub use assemble::Archive;
pub use reference::Reference;

use crate::codec::packed::Level;
use crate::convert::table::CodePage;
use crate::parallel;
use crate::problem::{Observer, Problem};

pub struct Settings {
    pub folder: PathBuf,
    /// Files that are never packed, as real paths.
    pub left_out: Vec<PathBuf>,
    /// Where encoded entries wait for the index.
    pub scratch_folder: PathBuf,
    pub level: Level,
    pub code_page: Option<CodePage>,
    pub threads: NonZero<usize>,
}

/// Compares and encodes every file. All faults are reported before anything is given up on, and
/// after any error the result must not be written.
pub fn prepare(settings: &Settings, reference: &Reference, observer: &dyn Observer) -> Result<Archive, Problem> {
    let mut sources = sources::find(settings, reference, observer)?;
    let spill = spill::Spill::new(&settings.scratch_folder)?;
    let encoder = encode::Encoder { settings, reference, spill: &spill, observer };

    sources.sort_by_key(|source| std::cmp::Reverse(source.file.stored_size()));
    observer.begin(sources.iter().map(|source| source.file.stored_size()).sum());
    let shares = parallel::share(&sources, settings.threads, |queue| {
        let mut items = Vec::new();
        for source in queue {
            items.extend(encoder.items(source).map_err(|problem| observer.error(problem)).unwrap_or_default());
            observer.advance(source.file.stored_size());
        }
        items
    });
    let items: Vec<assemble::Item> = shares.into_iter().flatten().collect();
    encoder.check_alpha(&items);
    Archive::new(reference, items, spill, &settings.folder.display().to_string(), observer)
}
