//! A level: `.LVL` in the game; on disk itself, with its rules as TOML and its cells as a PNG, or with a Tiled map.

mod apply;
pub mod baseline;
mod colour_shift;
mod convert;
mod converted;
pub mod export;
mod gallery;
mod import_level;
pub mod import_rules;
mod import_terrain;
mod marks;
mod paint_error;
mod palette;
mod rows;
pub mod rules;
pub mod rules_toml;
pub mod stated;
pub mod terrain;
pub mod tiled;

use super::context::{
    Claim, DerivedEntry, EntryLookup, Exporter, Formats, GallerySection, GameEntries, Importer, Kind, MergedEntry,
    PackContext, Plan, Scope, Source, read_small,
};
use crate::app::level_names;
use crate::format::bitmap::BITMAP;
use crate::format::level::EXTENSION as LEVEL;
use crate::format::level_list::{self, Row};
use crate::format::{LevelList, release_rates};
use crate::game::Entry;
use crate::support::name;

/// These follow `.LVL`.
const MAP: &str = ".tmj";
const RULES: &str = ".toml";
const TERRAIN: &str = ".png";

/// The kind of asset.
pub struct Levels;

impl Kind for Levels {
    fn convert(&self, plan: &mut Plan<'_>) {
        if plan.conversion.scope != Scope::Basic {
            convert::plan(plan);
        }
    }

    fn importers(&self) -> &'static [&'static dyn Importer] {
        &[
            &import_rules::RulesToml,
            &import_terrain::TerrainPng,
            &tiled::MapFile,
            &import_level::LevelFile,
            &rows::ListFile,
        ]
    }

    fn exporter(&self, entry: &Entry, formats: Formats) -> Option<Exporter> {
        match name::file_name(entry.key()) {
            level if level.ends_with(LEVEL) => Some(export::level),
            level_list::FILE_NAME if formats.json => Some(export::list),
            release_rates::FILE_NAME if formats.json => Some(export::rates),
            _ => None,
        }
    }

    fn gallery_section(&self) -> Option<GallerySection> {
        Some(gallery::section())
    }

    fn reconcile(
        &self,
        merged: &[MergedEntry],
        find: EntryLookup<'_>,
        context: &PackContext<'_, '_>,
    ) -> Vec<DerivedEntry> {
        rows::reconcile(merged, find, context)
    }
}

/// Recognises a file that is named like a level with `suffix` added.
fn claim_side_file(path: &str, suffix: &str, originals: &GameEntries<'_>) -> Option<Claim> {
    let level = name::strip_suffix(path, suffix).filter(|level| name::has_suffix(level, LEVEL))?;
    // The archive may hold a file of this name, or a bitmap that has become it.
    let is_an_entry = originals.at(path).or(originals.at(&[level, BITMAP].concat())).is_some();
    (!is_an_entry).then(|| Claim::SideFile(level.to_owned()))
}

fn part_path(entry_path: &str, suffix: &str) -> Option<String> {
    name::has_suffix(entry_path, LEVEL).then(|| [entry_path, suffix].concat())
}

/// The path of the level that a rules file or a terrain picture belongs to.
fn level_path<'a>(part: &'a Source<'_>) -> &'a str {
    name::split_extension(&part.path).0
}

/// The first row of a level in this list, with its place. A list that cannot be read is reported with its own entry.
fn row_in(list: &[u8], level_name: &str) -> Option<(usize, Row)> {
    let rows = LevelList::from_bytes(list).ok()?.rows;
    rows.into_iter().enumerate().find(|(_, row)| row.is_for(level_names::id_of(level_name)))
}

fn row_of(level: &Entry, find: EntryLookup<'_>) -> Option<(usize, Row)> {
    row_in(&read_small(&find(&level_names::list_beside(level.name()))?)?, level.name())
}
