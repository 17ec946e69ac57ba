//! Makes edits of a level's map.

use std::sync::{Mutex, PoisonError};

use super::document::{Layer, LayerPath, Map};
use super::map_error::MapError;
use super::objects::{self, MapEntities};
use super::properties::PropertyReader;
use super::terrain_layer::TerrainLayer;
use super::{CELL, ENTITY_LAYER, TERRAIN_LAYER, in_cells, layer_data, templates, unversioned};
use crate::app::asset::base::{Base, Clues, base_of};
use crate::app::asset::context::{Edit, PackContext, Part, Reading, Shape, SharedFile, Source};
use crate::app::asset::level::side_files::{TERRAIN, level_path};
use crate::app::asset::level::{import_rules, import_terrain, palette, terrain};
use crate::app::asset::png_file;
use crate::app::limits;
use crate::app::wording::{counted, shortened};
use crate::error::Problem;
use crate::format::bitmap::pixels::Size;
use crate::game::Entry;

/// Parsing a map can take a hundred times its size. So only one thread at a time reads one that is larger than Tiled
/// makes it of a level.
const USUAL_SIZE: u64 = 128 << 10;
static LARGE_MAP: Mutex<()> = Mutex::new(());

/// Players get the usual rules file and terrain picture.
pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let file = &source.file;
    let _turn = (file.stored_size() > USUAL_SIZE).then(|| LARGE_MAP.lock().unwrap_or_else(PoisonError::into_inner));
    let refused = |error: MapError| {
        let hint = error.hint();
        file.problem(error).with_hint(hint)
    };
    let map = Map::read(&source.read_document(limits::MAP_FILE, context)?).map_err(|error| file.problem(error))?;
    let mut reader = PropertyReader::of_map(&map.properties).map_err(refused)?;
    let base = base_of(source, context, Clues { stated: Some(&reader.stated), terrain: None })?;

    let size = terrain::size(base.written().cells().count()).map_err(|error| file.problem(error))?;
    let terrain_layer = map.layer("tilelayer", TERRAIN_LAYER).map_err(|error| file.problem(error))?;
    let entity_layer = map.layer("objectgroup", ENTITY_LAYER).map_err(|error| file.problem(error))?;
    check_size(&map, size).map_err(refused)?;
    let offset = entity_offset(&terrain_layer, &entity_layer).map_err(refused)?;
    let tiles = layer_data::tiles(terrain_layer.layer(), size.width as usize, size.height as usize)
        .map_err(|error| file.problem(format!("the layer `{TERRAIN_LAYER}`: {error}")))?;

    let objects = templates::resolve(&entity_layer.layer().objects, file)
        .map_err(|error| file.problem(error).with_hint(templates::HINT))?;
    let written =
        base.objects().filter(|(entity, _)| reader.stated.shows_every_entity || unversioned::shows(entity.kind()));
    let entities = MapEntities::find(&objects, offset, written.collect()).map_err(refused)?;
    reader.read_entities(&entities, &base.rules).map_err(refused)?;
    report(&reader, source, context);
    warn_of_stray_entities(&map, entity_layer.layer(), source, context);

    let (cells, picture) =
        read_terrain(&TerrainLayer::new(tiles, &map, &entities, &base.rules), &base, source, context)?;
    // Every new map has `paint_wall` on, so it counts only once the author has edited the level there.
    let has_edited_cells = cells.change.diff().is_some_and(|diff| !diff.edited.is_empty());
    let mut reading = import_rules::reading_of(&reader.stated, has_edited_cells, &base, source, context)?;
    reading.edits.push(cells);
    reading.shared.extend(picture);
    Ok(reading)
}

fn check_size(map: &Map, size: Size) -> Result<(), MapError> {
    if [map.width, map.height] != [size.width, size.height].map(i64::from) {
        return Err(MapError::Resized(map.width, map.height, size));
    }
    if [map.tilewidth, map.tileheight] == [CELL; 2] { Ok(()) } else { Err(MapError::TilesResized) }
}

/// How far the entities have been shifted against the terrain, in pixels. Terrain that has been shifted on its own is
/// an error, since that is easily done by a slip, and would displace every entity.
fn entity_offset(terrain: &LayerPath<'_>, entities: &LayerPath<'_>) -> Result<[f64; 2], MapError> {
    let sum = |layers: &[&Layer]| [0, 1].map(|axis| layers.iter().map(|layer| layer.offset()[axis]).sum::<f64>());
    let is_none = |offset: [f64; 2]| offset.map(in_cells) == [0, 0];
    if is_none(sum(terrain.all())) {
        return Ok(sum(entities.all()));
    }
    let of_terrain = terrain.apart_from(entities);
    let against_terrain = [0, 1].map(|axis| sum(entities.all())[axis] - sum(terrain.all())[axis]);
    if is_none(sum(of_terrain)) || is_none(against_terrain) {
        return Ok(against_terrain);
    }
    match of_terrain.iter().find(|layer| layer.is_group() && layer.offset() != [0.0; 2]) {
        Some(group) => Err(MapError::GroupShifted(shortened(&group.name))),
        None => Err(MapError::TerrainShifted),
    }
}

fn report(reader: &PropertyReader, source: &Source<'_>, context: &PackContext<'_, '_>) {
    for place in &reader.unknown {
        context.warn(source.file.problem(format!("{place} is passed over, since a level has no such value")));
    }
    for place in &reader.dangling {
        context.note(
            source.file.note(format_args!("{place} aims at an object that has been deleted, so that command goes")),
        );
    }
}

/// Tiled draws and pastes on the layer that is selected, and makes one if that is no layer of objects.
fn warn_of_stray_entities(map: &Map, entity_layer: &Layer, source: &Source<'_>, context: &PackContext<'_, '_>) {
    for layer in map.all_layers().into_iter().filter(|layer| !std::ptr::eq(*layer, entity_layer)) {
        let stray = layer
            .objects
            .iter()
            .find(|object| objects::entity_called(object).is_some() || objects::has_class_door(object));
        if let Some(object) = stray {
            let cause = format!(
                "{} is on the layer `{}`, which is no part of the level",
                objects::describe(object),
                shortened(&layer.name)
            );
            let hint = format!("if it is meant as an entity, move it to the layer `{ENTITY_LAYER}`");
            return context.warn(source.file.problem(cause).with_hint(hint));
        }
    }
}

/// The edit of the cells, and their picture if any is painted.
fn read_terrain<'g>(
    layer: &TerrainLayer,
    base: &Base<'_, 'g>,
    source: &Source<'g>,
    context: &PackContext<'_, 'g>,
) -> Result<(Edit<'g>, Option<SharedFile>), Problem> {
    let file = &source.file;
    let hint = "paint with the tiles from empty to crumbling earth, and draw a door as a rectangle on the layer `entities`; Tiled shows x and y at the bottom of its window";
    let shown = terrain::painted_cells(&base.official, base.written(), |index, cell| layer.kind_at(index, cell))
        .map_err(|errors| file.problem(errors).with_hint(hint))?;
    let written = || base.written().cells().enumerate();
    let mut in_vain = written().filter(|&(index, cell)| layer.is_painted_under_entity(index, cell));
    if let Some((first, _)) = in_vain.next() {
        let cells = counted(1 + in_vain.count() as u64, "cell");
        context.note(
            file.note(format_args!("paint under an entity changes nothing: {cells}, such as {}", Part::Cell(first))),
        );
    }
    let edit = import_terrain::edit_of(shown, base, source, context);
    if edit.change.diff().is_none_or(|diff| diff.is_empty()) {
        return Ok((edit, None));
    }
    let kinds = written().map(|(index, cell)| layer.kind_at(index, cell).unwrap_or(palette::kind_of(cell)));
    let picture = terrain::picture_of_kinds(kinds).map_err(|error| file.problem(error))?;
    let png = png_file::write(&picture).map_err(|error| file.problem(error))?;
    let path = [level_path(source), TERRAIN].concat();
    Ok((edit, Some(base.share(Shape::Terrain, path.clone(), Entry::in_memory(&path, png)))))
}
