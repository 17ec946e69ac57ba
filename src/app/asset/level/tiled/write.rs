//! Writes a level's map, and the picture of its tiles.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::properties::{NO_OBJECT, is_property, numbered};
use super::{
    CELL, ENTITY_LAYER, PROVENANCE, TERRAIN_LAYER, TILE_SET, TITLE, VERSION, baseline_of, describe, objects_of,
    tile_of, unversioned,
};
use crate::app::asset::context::ExtractContext;
use crate::app::asset::export::json::Json;
use crate::app::asset::level::converted::{Converted, wall_keys};
use crate::app::asset::level::palette::PALETTE;
use crate::app::asset::level::rules::{Access, Literal, Rule, RuleValue, RuleValues};
use crate::app::asset::level::stated::PAINT_WALL;
use crate::app::asset::level::terrain;
use crate::app::asset::picture::PNG;
use crate::app::asset::wall;
use crate::app::own_files::TILE_SET_NAME;
use crate::error::Problem;
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::pixels::{Picture, Pixels, Size};
use crate::format::level::{Command, EntityRef, Trap, cell};
use crate::game::Game;
use crate::support::name;

/// Tiled opens a map on its lowest layer, which must be the one to paint. So the wall's pictures lie over it, as a wash.
const WALL_OPACITY: f64 = 0.3;

/// The tiles must be zoomed to be told apart, and rows this short then still fit Tiled's panel.
const TILES_IN_A_ROW: u32 = 7;

pub fn tile_set_picture() -> Picture {
    let side = CELL as u32;
    let size = Size { width: TILES_IN_A_ROW * side, height: (PALETTE.len() as u32).div_ceil(TILES_IN_A_ROW) * side };
    let kind_at = |pixel: u32| {
        let row = pixel / size.width / side;
        let column = pixel % size.width / side;
        (row * TILES_IN_A_ROW + column).min(PALETTE.len() as u32 - 1) as u8
    };
    let indices = (0..size.area() as u32).map(kind_at).collect();
    Picture { size, pixels: Pixels::indexed(PALETTE.iter().map(|kind| kind.rgba()).collect(), indices) }
}

pub fn write(path: &str, converted: &Converted<'_>, context: &mut ExtractContext<'_>) -> Result<(), Problem> {
    let size = match terrain::size(converted.level.cylinder.cells.len()) {
        Ok(size) => size,
        Err(cause) => {
            context.observer.warn(converted.placed.entry.problem(format!("it gets no map: {cause}")));
            return Ok(());
        }
    };
    let text = map(converted, size, context.game).document(3);
    let is_older_form = |file: &[u8]| unversioned::is_untouched(file, converted);
    converted.emit(path, &text, is_older_form, describe, baseline_of, context)
}

fn property(name: &str, value: Value) -> Value {
    let kind = match value {
        Value::String(_) => "string",
        Value::Bool(_) => "bool",
        _ => "int",
    };
    json!({ "name": name, "type": kind, "value": value })
}

/// Writes rules as properties.
struct PropertyWriter {
    rules: RuleValues,
    object_ids: BTreeMap<EntityRef, u64>,
    has_moving_trap: bool,
}

impl PropertyWriter {
    fn properties(&self, rules: impl Iterator<Item = Rule>) -> Vec<Value> {
        let mut properties = Vec::new();
        for (rule, value) in
            rules.filter(|&rule| is_property(rule)).filter_map(|rule| self.rules.values.get_key_value(&rule))
        {
            match (rule.allowed().write(value), value) {
                (Literal::Number(number), _) => properties.push(property(rule.key(), number.into())),
                (Literal::Flag(flag), _) => properties.push(property(rule.key(), flag.into())),
                (Literal::Text(word), RuleValue::Number(_)) => properties.push(property(rule.key(), word.into())),
                _ => properties.extend(self.links(*rule, value)),
            }
        }
        properties
    }

    /// A list ends with a property that is not set, so that a designer can add a target by clicking.
    fn links(&self, rule: Rule, value: &RuleValue) -> Vec<Value> {
        let mut ids: Vec<u64> =
            value.names().iter().filter_map(|name| self.object_ids.get(&name.entity)).copied().collect();
        if matches!(rule.access(), Access::Targets(_, order) if order != Command::PICK_PATH || self.has_moving_trap) {
            ids.push(NO_OBJECT);
        }
        let link =
            |(index, id): (usize, u64)| json!({ "name": numbered(rule.key(), index), "type": "object", "value": id });
        ids.into_iter().enumerate().map(link).collect()
    }
}

fn scalars(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Json {
    Json::Object(fields.into_iter().map(|(key, value)| (key, Json::Scalar(value))).collect())
}

fn list(key: &'static str, items: Vec<Value>) -> Json {
    Json::Object(vec![(key, Json::List(items.into_iter().map(Json::Scalar).collect()))])
}

fn layer(id: usize, kind: &str, name: &str, opacity: f64, is_visible: bool) -> Json {
    scalars([
        ("id", id.into()),
        ("type", kind.into()),
        ("name", name.into()),
        ("opacity", opacity.into()),
        ("visible", is_visible.into()),
        ("x", 0.into()),
        ("y", 0.into()),
    ])
}

/// The paths from the map to the pictures of the outer and the inner wall, if the game has that wall.
fn wall_paths(Converted { placed, level, .. }: &Converted<'_>, game: &Game) -> Option<[String; 2]> {
    let [outer, _] = wall_keys(placed.entry, level);
    let folder = name::folder(&outer);
    let id = name::file_name(folder.trim_end_matches('/'));
    let first_tile = game.table.find_listed(&format!("{outer}_{id}_0_0HI{BITMAP}"))?;
    let top = "../".repeat(placed.path.matches('/').count());
    Some(wall::LAYERS.map(|layer| format!("{top}{}{layer}{PNG}", name::folder(first_tile.name()))))
}

fn map(converted: &Converted<'_>, size: Size, game: &Game) -> Json {
    let level = &converted.level;
    let dimensions = || scalars([("width", size.width.into()), ("height", size.height.into())]);
    let tiles = terrain::top_row_first(&level.cylinder.cells).map(cell::without_entities).map(tile_of);
    let terrain = layer(1, "tilelayer", TERRAIN_LAYER, 1.0, true)
        .joined(dimensions())
        .joined(Json::Object(vec![("data", Json::Numbers(tiles.collect()))]));

    let placed = objects_of(level);
    let writer = PropertyWriter {
        rules: RuleValues::of(level),
        object_ids: placed.iter().map(|&(entity, ..)| entity).zip(1..).collect(),
        has_moving_trap: level.entities.traps.iter().any(|trap| matches!(trap, Trap::Moving(_))),
    };
    let mut objects = Vec::new();
    for (entity, mark, [x, y, width, height]) in placed {
        objects.push(json!({
            "id": writer.object_ids[&entity], "name": entity.to_string(), "type": mark.kind, "x": x, "y": y, "width": width, "height": height,
            "rotation": 0, "visible": true, "properties": writer.properties(Rule::of_entity(entity)),
        }));
    }
    let next_object = objects.len() + 1;
    let entities = layer(2, "objectgroup", ENTITY_LAYER, 1.0, true)
        .joined(scalars([("color", "#30e060".into()), ("draworder", "topdown".into())]))
        .joined(list("objects", objects));

    let mut layers = vec![terrain, entities];
    if let Some([outer, inner]) = wall_paths(converted, game) {
        let picture = |path: String| scalars([("image", path.into()), ("locked", true.into())]);
        layers.insert(1, layer(3, "imagelayer", "INN (the wall behind)", WALL_OPACITY, true).joined(picture(inner)));
        layers
            .insert(2, layer(4, "imagelayer", "OUT (the terrain's look)", WALL_OPACITY, false).joined(picture(outer)));
    }

    let mut own = Vec::from_iter(converted.title.as_deref().map(|title| property(TITLE, title.into())));
    own.extend(writer.properties(Rule::of_level()));
    own.push(property(PAINT_WALL, true.into()));
    own.push(property(VERSION, 2.into()));
    own.push(property(PROVENANCE, converted.provenance.to_string().into()));
    let head = [
        ("type", "map".into()),
        ("version", "1.8".into()),
        ("orientation", "orthogonal".into()),
        ("renderorder", "right-down".into()),
        ("infinite", false.into()),
        ("tilewidth", CELL.into()),
        ("tileheight", CELL.into()),
        ("backgroundcolor", "#000000".into()),
        ("nextlayerid", 5.into()),
        ("nextobjectid", next_object.into()),
    ];
    scalars(head)
        .joined(dimensions())
        .joined(list("properties", own))
        .joined(list("tilesets", vec![tile_set()]))
        .joined(Json::Object(vec![("layers", Json::List(layers))]))
}

fn tile_set() -> Value {
    let picture = tile_set_picture().size;
    let tiles: Vec<Value> =
        PALETTE.iter().enumerate().map(|(id, swatch)| json!({ "id": id, "type": swatch.kind.name() })).collect();
    json!({
        "name": TILE_SET, "firstgid": 1, "image": TILE_SET_NAME, "imagewidth": picture.width, "imageheight": picture.height,
        "tilewidth": CELL, "tileheight": CELL, "tilecount": PALETTE.len(), "columns": TILES_IN_A_ROW, "margin": 0, "spacing": 0,
        "tiles": tiles,
    })
}
