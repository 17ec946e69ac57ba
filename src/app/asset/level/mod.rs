//! A level: `.LVL` in the game; on disk itself, with its rules as TOML and its cells as a PNG, or with a Tiled map.

pub mod apply;
mod baseline;
mod check_values;
mod colour_shift;
mod convert;
mod converted;
pub mod export;
pub mod first_level;
mod gallery;
mod import_level;
mod import_rules;
mod import_terrain;
mod marks;
mod paint_error;
mod paint_wall;
pub mod palette;
mod rows;
pub mod rules;
pub mod rules_toml;
pub mod side_files;
pub mod stated;
pub mod terrain;
pub mod tiled;

use super::base::stored;
use super::context::{
    DerivedEntry, EntryLookup, Exporter, FileType, Formats, Kind, MergedEntry, Naming, PackContext, Shape,
};
use crate::format::level::EXTENSION as LEVEL;
use crate::format::{level_list, release_rates};
use crate::game::Entry;
use crate::support::name;

const RULES_FILE: FileType = FileType {
    naming: Naming::Beside(LEVEL, ".LVL.toml"),
    shape: Shape::Rules,
    baseline: |entry, find| baseline::of_entry(entry, find, stored::of_rules),
    read: import_rules::read,
};
const TERRAIN_FILE: FileType = FileType {
    naming: Naming::Beside(LEVEL, ".LVL.png"),
    shape: Shape::Terrain,
    baseline: |entry, _| baseline::of_entry(entry, &|_| None, baseline::of_cells),
    read: import_terrain::read,
};
const MAP_FILE: FileType = FileType {
    naming: Naming::Beside(LEVEL, ".LVL.tmj"),
    shape: Shape::Map,
    baseline: tiled::describe,
    read: tiled::read,
};
const LEVEL_FILE: FileType = FileType {
    naming: Naming::Same(LEVEL),
    shape: Shape::Level,
    baseline: import_level::describe,
    read: import_level::read,
};
const LIST_FILE: FileType =
    FileType { naming: Naming::Same("/LEVELMAP.DAT"), shape: Shape::Rows, baseline: rows::describe, read: rows::read };

pub const KIND: Kind = Kind {
    convert: convert::plan,
    file_types: &[RULES_FILE, TERRAIN_FILE, MAP_FILE, LEVEL_FILE, LIST_FILE],
    exporter,
    gallery_section: Some(gallery::section),
    ..Kind::EMPTY
};

/// What follows from the merged levels: their rows of the list, and the tiles of their walls.
pub fn reconcile<'a>(
    merged: &[MergedEntry<'a>],
    find: EntryLookup<'_>,
    context: &PackContext<'_, '_>,
) -> Vec<DerivedEntry<'a>> {
    let mut derived = rows::reconcile(merged, find, context);
    for level in merged.iter().filter(|entry| name::has_suffix(&entry.name, LEVEL)) {
        derived.extend(paint_wall::reconcile(level, merged, find, context));
    }
    derived
}

fn exporter(entry: &Entry, formats: Formats) -> Option<Exporter> {
    match name::file_name(entry.key()) {
        level if level.ends_with(LEVEL) => Some(export::level),
        level_list::FILE_NAME if formats.json => Some(export::list),
        release_rates::FILE_NAME if formats.json => Some(export::rates),
        _ => None,
    }
}
