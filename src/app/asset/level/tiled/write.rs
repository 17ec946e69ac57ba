//! Writes a level's map, and the picture of its tiles.

use serde_json::{Value, json};

use super::{CELL, ENTITY_LAYER, PROVENANCE, TERRAIN_LAYER, TILE_SET, TITLE, baseline_of, describe, objects_of};
use crate::app::asset::context::ExtractContext;
use crate::app::asset::export::json::Json;
use crate::app::asset::level::converted::{Converted, wall_keys};
use crate::app::asset::level::palette::{self, PALETTE};
use crate::app::asset::level::rules::{Rule, RuleValues};
use crate::app::asset::level::terrain;
use crate::app::asset::picture::PNG;
use crate::app::asset::wall;
use crate::app::own_files::TILE_SET_NAME;
use crate::error::Problem;
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::pixels::{Picture, Pixels, Size};
use crate::game::Game;
use crate::game::entry::Content;
use crate::support::name;

/// The terrain's look lies over the cells as a thin wash, so that both can be seen.
const OUTER_OPACITY: f64 = 0.3;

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
    let written = || converted.recorded(&text, baseline_of(&converted.level));
    context.emit(path, &Content::Bytes(&text), describe, &converted.entries, written)
}

fn property(name: &str, value: Value) -> Value {
    json!({ "name": name, "type": if value.is_string() { "string" } else { "int" }, "value": value })
}

/// An object's place shows its position.
fn properties(rules: impl Iterator<Item = Rule>, values: &RuleValues) -> Vec<Value> {
    rules.filter(|rule| !rule.is_position()).map(|rule| property(rule.key(), values.values[&rule].into())).collect()
}

fn scalars(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Json {
    Json::Object(fields.into_iter().map(|(key, value)| (key, Json::Scalar(value))).collect())
}

fn list(key: &'static str, items: Vec<Value>) -> Json {
    Json::Object(vec![(key, Json::List(items.into_iter().map(Json::Scalar).collect()))])
}

fn layer(id: usize, kind: &str, name: &str, opacity: f64) -> Json {
    scalars([
        ("id", id.into()),
        ("type", kind.into()),
        ("name", name.into()),
        ("opacity", opacity.into()),
        ("visible", true.into()),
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
    // Tile 0 is no tile, which is what Tiled's eraser leaves.
    let tiles = terrain::top_row_first(&level.cylinder.cells)
        .map(|cell| if cell == 0 { 0 } else { 1 + palette::kind_of(cell) as u32 });
    let terrain = layer(1, "tilelayer", TERRAIN_LAYER, 1.0)
        .joined(dimensions())
        .joined(Json::Object(vec![("data", Json::Numbers(tiles.collect()))]));

    let rules = RuleValues::of(level);
    let mut objects = Vec::new();
    for (entity, mark, [x, y, width, height]) in objects_of(level) {
        objects.push(json!({
            "id": objects.len() + 1, "name": entity.to_string(), "type": mark.kind, "x": x, "y": y, "width": width, "height": height,
            "rotation": 0, "visible": true, "properties": properties(Rule::of_entity(entity), &rules),
        }));
    }
    let next_object = objects.len() + 1;
    let entities = layer(2, "objectgroup", ENTITY_LAYER, 1.0)
        .joined(scalars([("color", "#30e060".into()), ("draworder", "topdown".into())]))
        .joined(list("objects", objects));

    let mut layers = vec![terrain, entities];
    if let Some([outer, inner]) = wall_paths(converted, game) {
        let picture = |path: String| scalars([("image", path.into()), ("locked", true.into())]);
        layers.insert(0, layer(3, "imagelayer", "INN (the wall behind)", 1.0).joined(picture(inner)));
        layers.insert(2, layer(4, "imagelayer", "OUT (the terrain's look)", OUTER_OPACITY).joined(picture(outer)));
    }

    let mut own = Vec::from_iter(converted.title.as_deref().map(|title| property(TITLE, title.into())));
    own.extend(properties(Rule::of_level(), &rules));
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
