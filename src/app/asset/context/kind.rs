//! What each kind of asset must be able to do.

use super::{
    ConvertError, DerivedEntry, EntryLookup, ExtractContext, FileType, Formats, GallerySection, MergedEntry,
    PackContext, PlacedEntry, Plan,
};
use crate::format::CodePage;
use crate::game::{Entry, Game};
use crate::observer::Observer;

/// Writes the files of an entry for other tools, each at this path with an extension added, or in it as a folder.
pub type Exporter = fn(&PlacedEntry<'_>, &str, Formats, &mut ExtractContext<'_>) -> Result<(), ConvertError>;

/// What it takes to convert one entry into memory, as `lrx cat` does.
pub struct ConvertOneContext<'a> {
    pub game: &'a Game,
    pub code_page: Option<CodePage>,
    pub observer: &'a dyn Observer,
}

/// A kind of asset, such as pictures or levels.
pub trait Kind: Sync {
    /// Takes the entries of this kind from the plan, and adds the work that makes their files.
    fn convert(&self, plan: &mut Plan<'_>);

    /// The types of file through which this kind's entries can be changed.
    fn file_types(&self) -> &'static [FileType] {
        &[]
    }

    /// The file that a bare `--convert` makes of the entry, if the entry is of this kind.
    fn convert_one(&self, _entry: &Entry, _context: &ConvertOneContext<'_>) -> Option<Result<Vec<u8>, ConvertError>> {
        None
    }

    /// How to export the entry, if it is of this kind and gives a file in one of these formats.
    fn exporter(&self, _entry: &Entry, _formats: Formats) -> Option<Exporter> {
        None
    }

    /// Its part of the gallery, if it has one.
    fn gallery_section(&self) -> Option<GallerySection> {
        None
    }

    /// Brings entries that hold a copy of a changed value up to date, once all edits are merged.
    /// `find` gives the entries as they are after the merge.
    fn reconcile(
        &self,
        _merged: &[MergedEntry],
        _find: EntryLookup<'_>,
        _context: &PackContext<'_, '_>,
    ) -> Vec<DerivedEntry> {
        Vec::new()
    }
}
