//! A level as a map for the Tiled editor, in its JSON format.

mod document;
mod import;
mod layer_data;
mod map_error;
mod objects;
mod properties;
mod templates;
mod terrain_layer;
mod unversioned;
mod write;

use super::marks::{self, Mark};
use super::{baseline, palette};
use crate::app::asset::base::stored;
use crate::app::asset::context::{Baseline, EntryLookup};
use crate::format::level::{COLUMNS, EntityRef, Level, ROWS};
use crate::game::Entry;

pub use import::read;
pub use write::{tile_set_picture, write};

/// The side of a cell, in pixels. At this size the wall's pictures cover the map.
const CELL: i64 = 4;
/// Stored maps rely on these names.
const TERRAIN_LAYER: &str = "terrain";
const ENTITY_LAYER: &str = "entities";
const TILE_SET: &str = "cells";
const TITLE: &str = "title";
/// The property that tells what the map was written from.
const PROVENANCE: &str = "~written_from";
/// The first maps lack this property. They have no props, lamps or wires, and have the entities' cells in their terrain.
const VERSION: &str = "~version";

/// To the nearest cell.
fn in_cells(pixels: f64) -> i64 {
    (pixels / CELL as f64).clamp(-1e9, 1e9).round() as i64
}

/// Tile 0 is no tile, which is what Tiled's eraser leaves.
fn tile_of(cell: u32) -> u32 {
    if cell == 0 { 0 } else { 1 + palette::kind_of(cell) as u32 }
}

/// Each entity and its mark, with the x, y, width and height of its object in pixels.
fn objects_of(level: &Level) -> Vec<(EntityRef, Mark, [i64; 4])> {
    let pixels = |cells: f64| (cells.clamp(-1e6, 1e6) * CELL as f64).round() as i64;
    let object = |(entity, mark): (EntityRef, Mark)| {
        let [left, bottom, right, top] = mark.area;
        let width = right - left;
        // An object goes where most of it is in the map.
        let left = (left + width / 2.0).rem_euclid(COLUMNS as f64) - width / 2.0;
        (entity, mark, [left, ROWS as f64 - top, width, top - bottom].map(pixels))
    };
    marks::marks(&level.entities).into_iter().map(object).collect()
}

fn baseline_of(level: &Level) -> Baseline {
    let objects = objects_of(level).into_iter().map(|(entity, _, rectangle)| (entity.to_string(), rectangle)).collect();
    Baseline { objects, cells: Some(stored::runs_of(level)), ..stored::of_rules(level) }
}

pub fn describe(entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
    baseline::of_entry(entry, find, baseline_of)
}

/// Reads a map or a template, as far as that needs no level. Each object counts as one that the map was written with.
#[cfg(any(test, fuzzing))]
pub fn tiles_of(text: &str) -> Option<Vec<u32>> {
    use super::rules::{RuleMap, RuleValues};

    templates::parse(text).ok();
    let map = document::Map::read(text).ok()?;
    let tiles = layer_data::tiles(map.layer("tilelayer", TERRAIN_LAYER).ok()?.layer(), COLUMNS, ROWS);
    let objects = map.layer("objectgroup", ENTITY_LAYER).map_or(&[][..], |path| &path.layer().objects);
    let as_written = |object: &document::Object| {
        let [width, height] = object.size().map(|pixels| i64::from(pixels as i32));
        Some((objects::entity_called(object)?, [0, 0, width, height]))
    };
    if let Ok(entities) = objects::MapEntities::find(objects, [0.0; 2], objects.iter().filter_map(as_written).collect())
    {
        let rules = RuleValues::new(RuleMap::new(), |_| None);
        let mut reader = properties::PropertyReader::of_map(&map.properties).unwrap_or_default();
        reader.read_entities(&entities, &rules).ok();
        terrain_layer::TerrainLayer::new(vec![1; COLUMNS * ROWS], &map, &entities, &rules).kind_at(0, 0).ok();
    }
    tiles.ok()
}
