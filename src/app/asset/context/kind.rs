//! What each kind of asset must be able to do.

use super::{
    Baseline, Claim, ConvertError, DerivedEntry, Edit, ExtractContext, Formats, GallerySection, MergedEntry, Originals,
    PackContext, PlacedEntry, Plan, SharedFile, Source, Sources, content_of,
};
use crate::error::{Observer, Problem};
use crate::format::code_page::CodePage;
use crate::game::{Entry, Game, Reader};

/// Writes the files of an entry for other tools, each at this path with an extension added, or in it as a folder.
pub type Exporter = fn(&PlacedEntry<'_>, &str, Formats, &mut ExtractContext<'_>) -> Result<(), ConvertError>;

/// Gives the entry of this name, if the game has one.
pub type EntryLookup<'a> = &'a dyn Fn(&str) -> Option<Entry>;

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

    /// One for each type of file through which this kind's entries can be changed.
    fn importers(&self) -> &'static [&'static dyn Importer];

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

/// Turns one type of file into edits. Recognising a file and importing it are one trait, so that no file can be
/// recognised and then dropped.
pub trait Importer: Sync {
    /// Which entry the file at `path` stands for, if it is of this type.
    fn recognise(&self, path: &str, originals: &Originals<'_>) -> Option<Claim>;

    /// The reverse: the path of the file of this type for the entry at `entry_path`, if there is such a file and
    /// its path is not simply the entry's.
    fn file_for(&self, entry_path: &str) -> Option<String>;

    /// What the file changes. An untouched file gives no edits.
    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem>;

    /// What an untouched file of this type for `entry` would be compared with.
    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline>;

    /// For a PNG that is named as a part of something: what that is, if neither the game nor the folder has it.
    /// The file is then an ordinary picture.
    fn missing_whole(
        &self,
        _source: &Source<'_>,
        _sources: &Sources<'_>,
        _originals: &Originals<'_>,
    ) -> Option<String> {
        None
    }

    /// What a shared mod needs of a file that changes something.
    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        Ok(vec![source.shared(context)])
    }
}

/// The importer of a file that is an entry as it stands.
pub struct RawFile;

impl Importer for RawFile {
    fn recognise(&self, path: &str, _: &Originals<'_>) -> Option<Claim> {
        Some(Claim::Whole(path.to_owned()))
    }

    fn file_for(&self, _: &str) -> Option<String> {
        None
    }

    fn import<'g>(&self, source: &Source<'g>, _: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        source.as_it_is()
    }

    fn baseline(&self, entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
        Some(Baseline::of_content(&content_of(&mut Reader::default(), entry).ok()?))
    }
}
