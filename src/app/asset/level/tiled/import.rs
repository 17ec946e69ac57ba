//! Makes edits of a level's map.

use std::collections::BTreeMap;

use super::document::{Map, Object, Property};
use super::{CELL, ENTITY_LAYER, PROVENANCE, TERRAIN_LAYER, TILE_SET, TITLE, layer_data};
use crate::app::asset::base::{Base, Clues, base_of};
use crate::app::asset::context::{Edit, PackContext, Reading, Shape, SharedFile, Source};
use crate::app::asset::level::paint_error::PaintError;
use crate::app::asset::level::palette::PALETTE;
use crate::app::asset::level::rules::Rule;
use crate::app::asset::level::side_files::{TERRAIN, level_path};
use crate::app::asset::level::stated::{Located, Provenance, StatedRules};
use crate::app::asset::level::{import_rules, import_terrain, terrain};
use crate::app::asset::png_file;
use crate::app::limits;
use crate::error::Problem;
use crate::format::bitmap::pixels::Size;
use crate::format::level::EntityRef;
use crate::game::Entry;

const UNDO: &str = "undo that in Tiled, and save the map again";

/// An edit of the map that a level cannot take.
#[derive(Debug, thiserror::Error)]
enum MapError {
    #[error("the map has been resized to {0} x {1} tiles, and must be {2}")]
    Resized(i64, i64, Size),
    #[error("the map's tiles have been resized, and must be {CELL} x {CELL} pixels")]
    TilesResized,
    #[error("the layer `{TERRAIN_LAYER}` has been shifted; set its offset back to 0")]
    TerrainShifted,
    #[error("the layer `{TERRAIN_LAYER}`: {0}")]
    Tiles(#[from] layer_data::Error),
    #[error("{0} has been added, and entities cannot be; for notes, make another layer")]
    Added(String),
    #[error("{0} has been deleted or renamed, and entities cannot be")]
    Deleted(String),
    #[error("{0} has been resized or turned, and entities cannot be")]
    Reshaped(String),
    #[error("{0} has been moved, and only entrances and exits can be")]
    Moved(String),
    #[error("{0} must be {1}")]
    WrongType(String, &'static str),
}

/// Players get the usual rules file and terrain picture.
pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let file = &source.file;
    let refused = |error: MapError| file.problem(error).with_hint(UNDO);
    let map = Map::read(&source.read_document(limits::MAP_FILE, context)?).map_err(|error| file.problem(error))?;
    let mut reader = RuleReader::default();
    reader.map_properties(&map.properties).map_err(refused)?;
    let base = base_of(source, context, Clues { stated: Some(&reader.stated), terrain: None })?;
    let (cells, picture) = read_terrain(&map, &base, source, context)?;

    let (entities, offset) = map.layer("objectgroup", ENTITY_LAYER).map_err(|error| file.problem(error))?;
    reader.objects(&entities.objects, offset, &base).map_err(refused)?;
    for place in &reader.unknown {
        context.warn(file.problem(format!("{place} is passed over, since a level has no such value")));
    }
    let mut reading = import_rules::reading_of(&reader.stated, &base, source, context)?;
    reading.edits.push(cells);
    reading.shared.extend(picture);
    Ok(reading)
}

/// The edit of the cells, and their picture if any is painted.
fn read_terrain<'g>(
    map: &Map,
    base: &Base<'_, 'g>,
    source: &Source<'g>,
    context: &PackContext<'_, 'g>,
) -> Result<(Edit<'g>, Option<SharedFile>), Problem> {
    let file = &source.file;
    let size = terrain::size(base.written().cells().count()).map_err(|error| file.problem(error))?;
    let (layer, offset) = map.layer("tilelayer", TERRAIN_LAYER).map_err(|error| file.problem(error))?;
    check_shape(map, size, offset).map_err(|error| file.problem(error).with_hint(UNDO))?;
    let tiles = layer_data::tiles(layer, size.width as usize, size.height as usize)
        .map_err(|error| file.problem(MapError::from(error)))?;
    let own_set = map.tilesets.iter().find(|set| set.name == TILE_SET).or(map.tilesets.first());
    let first_tile = own_set.map_or(1, |set| set.firstgid);
    let kind_of = |tile: u32| match tile.checked_sub(first_tile) {
        _ if tile == 0 => Ok(0),
        Some(kind) if (kind as usize) < PALETTE.len() => Ok(kind as usize),
        _ => Err(PaintError::UnknownTile),
    };
    let hint = "paint with the tiles from empty to crumbling earth; Tiled shows x and y at the bottom of its window";
    let shown = terrain::painted_cells(&base.official, base.written(), |index, _| kind_of(tiles[index]))
        .map_err(|errors| file.problem(errors).with_hint(hint))?;
    let edit = import_terrain::edit_of(shown, base, source, context);
    if edit.change.diff().is_none_or(|diff| diff.is_empty()) {
        return Ok((edit, None));
    }
    let picture = terrain::picture_of_kinds(tiles.iter().map(|&tile| kind_of(tile).unwrap_or(0)))
        .map_err(|error| file.problem(error))?;
    let png = png_file::write(&picture).map_err(|error| file.problem(error))?;
    let path = [level_path(source), TERRAIN].concat();
    Ok((edit, Some(base.share(Shape::Terrain, path.clone(), Entry::in_memory(&path, png)))))
}

fn check_shape(map: &Map, size: Size, terrain_offset: [f64; 2]) -> Result<(), MapError> {
    if [map.width, map.height] != [size.width, size.height].map(i64::from) {
        return Err(MapError::Resized(map.width, map.height, size));
    }
    if [map.tilewidth, map.tileheight] != [CELL; 2] {
        return Err(MapError::TilesResized);
    }
    if terrain_offset.into_iter().any(|pixels| in_cells(pixels) != 0) {
        return Err(MapError::TerrainShifted);
    }
    Ok(())
}

/// To the nearest cell.
fn in_cells(pixels: f64) -> i64 {
    (pixels / CELL as f64).clamp(-1e9, 1e9).round() as i64
}

/// Gathers the rules that a map's properties and objects state.
#[derive(Default)]
struct RuleReader {
    stated: StatedRules,
    /// The places of properties that are no rules.
    unknown: Vec<String>,
}

impl RuleReader {
    fn map_properties(&mut self, properties: &[Property]) -> Result<(), MapError> {
        for property in properties {
            let place = format!("the map's property `{}`", property.name);
            if property.name == PROVENANCE {
                self.stated.provenance = property.value.as_str().and_then(Provenance::parse);
                continue;
            }
            if property.name != TITLE {
                self.number(property, Rule::of_level(), place)?;
                continue;
            }
            let title = property.value.as_str().ok_or_else(|| MapError::WrongType(place.clone(), "a string"))?;
            self.stated.title = Some(Located { value: title.to_owned(), place });
        }
        Ok(())
    }

    fn number(
        &mut self,
        property: &Property,
        mut rules: impl Iterator<Item = Rule>,
        place: String,
    ) -> Result<(), MapError> {
        let Some(rule) = rules.find(|rule| rule.key() == property.name && !rule.is_position()) else {
            self.unknown.push(place);
            return Ok(());
        };
        let value = property
            .value
            .as_f64()
            .filter(|value| value.fract() == 0.0)
            .ok_or_else(|| MapError::WrongType(place.clone(), "a whole number"))?;
        self.stated.values.push(Located { value: (rule, value as i64), place });
        Ok(())
    }

    fn objects(
        &mut self,
        objects: &[Object],
        [offset_x, offset_y]: [f64; 2],
        base: &Base<'_, '_>,
    ) -> Result<(), MapError> {
        // An object is called as its entity prints, such as `door 3`.
        let written: BTreeMap<String, (EntityRef, [i64; 4])> =
            base.objects().map(|object| (object.0.to_string(), object)).collect();
        let mut unseen = written.clone();
        let mut added = None;
        for object in objects {
            let name = &object.name;
            let Some((entity, rectangle)) = unseen.remove(name) else {
                let described = match name.as_str() {
                    "" => format!("an object without a name (id {})", object.id),
                    _ if written.contains_key(name) => format!("a second `{name}`"),
                    _ => format!("`{name}`"),
                };
                added.get_or_insert(described);
                continue;
            };
            let [x, y, width, height] = rectangle.map(|pixels| pixels as f64);
            if (object.width - width).abs().max((object.height - height).abs()) >= 0.5 || object.rotation % 360.0 != 0.0
            {
                return Err(MapError::Reshaped(name.clone()));
            }
            self.entity(entity, object, [object.x + offset_x - x, object.y + offset_y - y].map(in_cells), base)?;
        }
        match (unseen.into_keys().next(), added) {
            (Some(name), _) => Err(MapError::Deleted(name)),
            (None, Some(described)) => Err(MapError::Added(described)),
            (None, None) => Ok(()),
        }
    }

    /// `step` is how far it has been dragged, in cells.
    fn entity(
        &mut self,
        entity: EntityRef,
        object: &Object,
        step: [i64; 2],
        base: &Base<'_, '_>,
    ) -> Result<(), MapError> {
        let axes: Vec<Rule> = Rule::of_entity(entity).filter(|rule| rule.is_position()).collect();
        if axes.is_empty() && step != [0, 0] {
            return Err(MapError::Moved(entity.to_string()));
        }
        for (rule, cells) in axes.into_iter().zip(step) {
            let written = base.rules.values.get(&rule).copied().unwrap_or(0);
            self.stated
                .values
                .push(Located { value: (rule, written.saturating_add(cells)), place: entity.to_string() });
        }
        for property in &object.properties {
            self.number(property, Rule::of_entity(entity), format!("the property `{}` of {entity}", property.name))?;
        }
        Ok(())
    }
}
