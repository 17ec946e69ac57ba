//! What each kind of asset must be able to do.

use super::{ConvertError, ExtractContext, FileType, Formats, GallerySection, PlacedEntry, Plan};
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

/// Gives the file that a bare `--convert` makes of the entry, if the entry is of its kind.
pub type ConvertOne = fn(&Entry, &ConvertOneContext<'_>) -> Option<Result<Vec<u8>, ConvertError>>;

/// A kind of asset, such as pictures or levels.
pub struct Kind {
    /// Takes the entries of this kind from the plan, and adds the work that makes their files.
    pub convert: fn(&mut Plan<'_>),
    pub convert_one: ConvertOne,
    /// The types of file through which its entries can be changed.
    pub file_types: &'static [FileType],
    /// How to export the entry, if it is of this kind and gives a file in one of these formats.
    pub exporter: fn(&Entry, Formats) -> Option<Exporter>,
    pub gallery_section: Option<fn() -> GallerySection>,
}

impl Kind {
    /// It does nothing. Each kind takes from it what it has no use for.
    pub const EMPTY: Self = Self {
        convert: |_| {},
        convert_one: |_, _| None,
        file_types: &[],
        exporter: |_, _| None,
        gallery_section: None,
    };
}
