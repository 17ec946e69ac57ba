//! The kinds of asset: which entries each takes, which files it makes of them, and how those files become edits.

pub mod base;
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
mod whole_file;

use crate::game::Entry;
use context::{
    ConvertError, ConvertOneContext, Exporter, FileType, Formats, GameEntries, Kind, Naming, Shape, Source, Sources,
};

pub use level::reconcile;

/// An earlier kind has the first choice of entries and files.
pub const KINDS: &[Kind] = &[wall::KIND, level::KIND, sprite::KIND, sound::KIND, picture::KIND, text::KIND];

fn file_types() -> impl Iterator<Item = &'static FileType> {
    KINDS.iter().flat_map(|kind| kind.file_types)
}

fn first_that_fits(
    mut types: impl Iterator<Item = &'static FileType>,
    path: &str,
    originals: &GameEntries<'_>,
) -> (String, &'static FileType) {
    let found = types.find_map(|file_type| Some((file_type.naming.entry_for(path, originals)?, file_type)));
    found.unwrap_or_else(|| (path.to_owned(), &whole_file::RAW))
}

/// The path of the entry that the file at `path` stands for, and the file's type.
pub fn recognise(path: &str, originals: &GameEntries<'_>) -> (String, &'static FileType) {
    first_that_fits(file_types(), path, originals)
}

/// Whether the game has the entry that a file at `path` stands for.
pub fn is_in_game(path: &str, originals: &GameEntries<'_>) -> bool {
    originals.at(&recognise(path, originals).0).is_some()
}

/// As [`recognise`], for a PNG that is no side file.
pub fn recognise_picture(path: &str, originals: &GameEntries<'_>) -> (String, &'static FileType) {
    first_that_fits(picture::KIND.file_types.iter(), path, originals)
}

/// The type of the file that is the entry at `path`, unconverted.
pub fn type_of_entry(path: &str) -> &'static FileType {
    let unconverted = file_types().filter(|file_type| matches!(file_type.naming, Naming::Same(_)));
    first_that_fits(unconverted, path, &GameEntries::default()).1
}

/// The paths of the converted files that can stand for the entry at `entry_path`.
pub fn files_for(entry_path: &str) -> impl Iterator<Item = String> {
    file_types().filter_map(move |file_type| file_type.naming.file_for(entry_path))
}

/// For a PNG that is named as a side file: what it would belong to, if neither the game nor the folder has that.
pub fn missing_owner(source: &Source<'_>, sources: &Sources<'_>, originals: &GameEntries<'_>) -> Option<String> {
    match source.file_type.shape {
        _ if source.target.old.is_some() => None,
        Shape::Terrain => level::side_files::missing_level(source, sources),
        Shape::Wall => wall::missing_wall(source, sources, originals),
        _ => None,
    }
}

pub fn exporter(entry: &Entry, formats: Formats) -> Option<Exporter> {
    KINDS.iter().find_map(|kind| (kind.exporter)(entry, formats))
}

/// `None` if the entry has no converted form of its own.
pub fn convert_one(entry: &Entry, context: &ConvertOneContext<'_>) -> Option<Result<Vec<u8>, ConvertError>> {
    KINDS.iter().find_map(|kind| (kind.convert_one)(entry, context))
}
