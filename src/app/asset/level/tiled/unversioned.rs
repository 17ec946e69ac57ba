//! The maps that have no [version](super::VERSION).

use super::document::{Map, Object};
use super::properties::PropertyReader;
use super::{ENTITY_LAYER, TERRAIN_LAYER, layer_data, objects, objects_of, tile_of};
use crate::app::asset::level::converted::Converted;
use crate::app::asset::level::rules::{Rule, RuleValues};
use crate::app::asset::level::terrain;
use crate::app::text;
use crate::format::level::{COLUMNS, EntityKind, EntityRef};

/// Whether they have objects for this kind.
pub fn shows(kind: EntityKind) -> bool {
    !matches!(kind, EntityKind::Prop | EntityKind::Lamp)
}

/// Whether `file` is such a map of this level, with no edit in it.
pub fn is_untouched(file: &[u8], converted: &Converted<'_>) -> bool {
    compare(file, converted) == Some(true)
}

fn compare(file: &[u8], Converted { level, title, provenance, .. }: &Converted<'_>) -> Option<bool> {
    let map = Map::read(&text::decode_leniently(file)).ok()?;
    let stated = PropertyReader::of_map(&map.properties).ok()?.stated;
    let rules = RuleValues::of(level);
    let has_rules = !stated.shows_every_entity && stated.is_as_written(&rules, title.as_deref(), *provenance);

    let cells = &level.cylinder.cells;
    let tiles = layer_data::tiles(map.layer("tilelayer", TERRAIN_LAYER).ok()?.layer(), COLUMNS, cells.len() / COLUMNS);
    let has_cells = tiles.ok()?.into_iter().eq(terrain::top_row_first(cells).map(tile_of));

    let is_as_written = |object: &Object, entity: EntityRef, rectangle: [i64; 4]| {
        let value_of = |key: &str| rules.values.get(&Rule::named(entity, key)?)?.number();
        let [width, height] = object.size();
        objects::entity_called(object) == Some(entity)
            && [object.x, object.y, width, height] == rectangle.map(|pixels| pixels as f64)
            && object.properties.iter().all(|property| property.value.as_i64() == value_of(&property.name))
    };
    let found = &map.layer("objectgroup", ENTITY_LAYER).ok()?.layer().objects;
    let mut written = objects_of(level);
    written.retain(|(entity, ..)| shows(entity.kind()));
    let has_objects = found.len() == written.len()
        && found.iter().zip(written).all(|(object, (entity, _, rectangle))| is_as_written(object, entity, rectangle));
    Some(has_rules && has_cells && has_objects)
}
