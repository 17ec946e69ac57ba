//! The kinds of asset: which entries each takes, which files it makes of them, and how those files become edits.

pub mod baseline_file;
pub mod context;
mod export;
pub mod gallery;
pub mod level;
pub mod picture;
pub mod picture_formats;
pub mod png_file;
mod sound;
mod sprite;
pub mod text;
mod wall;

use crate::game::Entry;
use context::{Claim, ConvertError, ConvertOneContext, Exporter, Formats, GameEntries, Importer, Kind, RawFile};

/// An earlier kind has the first choice of entries and files.
pub const KINDS: [&dyn Kind; 6] =
    [&wall::Walls, &level::Levels, &sprite::Sprites, &sound::Sounds, &picture::Pictures, &text::Texts];

fn importers() -> impl Iterator<Item = &'static dyn Importer> {
    KINDS.iter().flat_map(|kind| kind.importers()).copied()
}

/// What the file at `path` stands for, and the importer that says so.
pub fn recognise(path: &str, originals: &GameEntries<'_>) -> (Claim, &'static dyn Importer) {
    for importer in importers() {
        if let Some(claim) = importer.recognise(path, originals) {
            return (claim, importer);
        }
    }
    (Claim::Whole(path.to_owned()), &RawFile)
}

/// As [`recognise`], for a PNG that is no part of anything.
pub fn recognise_picture(path: &str, originals: &GameEntries<'_>) -> (Claim, &'static dyn Importer) {
    let importer = &picture::import_png::PicturePng;
    importer.recognise(path, originals).map_or((Claim::Whole(path.to_owned()), &RawFile), |claim| (claim, importer))
}

/// The paths of the converted files that can stand for the entry at `entry_path`.
pub fn files_for(entry_path: &str) -> impl Iterator<Item = String> {
    importers().filter_map(move |importer| importer.file_for(entry_path))
}

pub fn exporter(entry: &Entry, formats: Formats) -> Option<Exporter> {
    KINDS.iter().find_map(|kind| kind.exporter(entry, formats))
}

/// `None` if the entry has no converted form of its own.
pub fn convert_one(entry: &Entry, context: &ConvertOneContext<'_>) -> Option<Result<Vec<u8>, ConvertError>> {
    KINDS.iter().find_map(|kind| kind.convert_one(entry, context))
}
