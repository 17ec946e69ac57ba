//! The model's values in real files: in the official patch, in an author's folder, and in the modded game.

use lrx::format::level::EntityRef;
use lrx::format::{Bitmap, Level, LevelList};
use serde_json::json;

use super::rules::*;
use crate::fixtures::*;
use crate::sandbox::*;
use crate::tiled::{add, named, terrain};

/// How an author edits a level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    SmallFiles,
    Tiled,
    /// A program of their own, on the `.LVL` file and the list.
    Library,
}

pub fn entry_of(place: Place) -> String {
    match place {
        Line(_) => "LANGUAGE/UK.LTX".into(),
        Title => LIST.into(),
        Tile(tile) => format!("{WALL}/OUT_MOLEHILL_{tile}_0HI.BMP"),
        Picture => "TEXTURES/TITLE.BMP".into(),
        File => "DATA/FILE.DAT".into(),
        _ => LEVEL.into(),
    }
}

/// The x and the y of the entrance or the exit. Two values may share either.
fn position(place: Place, value: u8) -> [i32; 2] {
    let index = usize::from(value - 1);
    if place == Entrance { [[26, 40, 60][index % 3], [25, 20, 15][index / 3]] } else { [[234, 232, 230][index], 49] }
}

fn set_in_level(level: &mut Level, place: Place, old: u8, value: u8) {
    match place {
        Seconds => level.seconds = value.into(),
        ToSave => level.to_save = value.into(),
        Cell(x) => level.cylinder.cells[95 * 256 + x] = value.into(),
        Remainder => level.level_path = value.to_string(),
        _ => {
            let [[old_x, old_y], [x, y]] = [old, value].map(|value| position(place, value));
            let entity = if place == Entrance { EntityRef::Entrance(0) } else { EntityRef::Exit(0) };
            level.move_entity(entity, x - old_x, old_y - y).unwrap();
        }
    }
}

fn lines_of(values: &Values) -> Vec<String> {
    (0..LINES)
        .map(|line| values[&Line(line)])
        .filter(|&value| value != REMOVED)
        .map(|value| value.to_string())
        .collect()
}

/// `version` makes each patch another file.
pub fn write_official_patch(sandbox: &Sandbox, values: &Values, version: usize) {
    let mut level = Level::from_bytes(&sandbox.entry("game/LEMMINGS.BOX", LEVEL)).unwrap();
    for (&place, &value) in values.iter().filter(|(place, _)| place.is_in_level()) {
        set_in_level(&mut level, place, 1, value);
    }
    let mut list = LevelList::from_bytes(&sandbox.entry("game/LEMMINGS.BOX", LIST)).unwrap();
    list.rows[0].seconds = level.seconds;
    list.rows[0].to_save = level.to_save.into();
    list.rows[0].title = values[&Title].to_string();
    let grey = |side: usize, place: Place| pack(&bitmap(side, &vec![[values[&place]; 3]; side * side], 24));
    sandbox.update_patch(&[
        (&entry_of(Line(0)), text_table(&lines_of(values).iter().map(String::as_bytes).collect::<Vec<_>>())),
        (LEVEL, level.to_bytes().unwrap()),
        (LIST, list.to_bytes().unwrap()),
        (&entry_of(Tile(0)), grey(128, Tile(0))),
        (&entry_of(Tile(1)), grey(128, Tile(1))),
        (&entry_of(Picture), grey(4, Picture)),
        (&entry_of(File), vec![values[&File]]),
        ("VERSION", version.to_string().into()),
    ]);
}

/// Changes `place` in the folder from `old` to what `now` has.
pub fn edit(sandbox: &Sandbox, folder: &str, tool: Tool, place: Place, old: u8, now: &Values) {
    let at = |path: &str| format!("{folder}/{path}");
    let value = now[&place];
    match (place, tool) {
        (Line(_), _) => sandbox.write(&at(TEXT), lines_of(now).join("\n") + "\n"),
        (Tile(tile), _) => {
            let pixels: Vec<_> = (0..128 * 128).map(|index| (128 * tile + index % 128, index / 128)).collect();
            sandbox.repaint(&at(&format!("{WALL}/OUT.png")), 1024, &pixels, [value, value, value, 255]);
        }
        (Picture, _) => sandbox.write(&at("TEXTURES/TITLE.png"), png(4, &[[value, value, value, 255]; 16])),
        (File, _) => sandbox.write(&at(&entry_of(File)), [value]),
        (Title, Tool::Library) => {
            let mut list = LevelList::from_bytes(&sandbox.read(&at(LIST))).unwrap();
            list.rows[0].title = value.to_string();
            sandbox.write(&at(LIST), list.to_bytes().unwrap());
        }
        (_, Tool::Library) => {
            let mut level = Level::from_bytes(&sandbox.read(&at(LEVEL))).unwrap();
            set_in_level(&mut level, place, old, value);
            sandbox.write(&at(LEVEL), level.to_bytes().unwrap());
        }
        (_, Tool::Tiled) => edit_map(sandbox, &at(&format!("{LEVEL}.tmj")), place, old, value),
        (Cell(x), _) => sandbox.repaint(&at(TERRAIN), 256, &[(x, 0)], if value == 1 { EARTH } else { STEEL }),
        _ => edit_rules(sandbox, &at(RULES), place, value),
    }
}

fn edit_rules(sandbox: &Sandbox, path: &str, place: Place, value: u8) {
    let mut lines: Vec<String> = sandbox.read_text(path).lines().map(String::from).collect();
    let mut set = |key: &str, skipped: usize, value: String| {
        let line = lines.iter_mut().filter(|line| line.starts_with(&format!("{key} = "))).nth(skipped).unwrap();
        *line = format!("{key} = {value}");
    };
    match place {
        Title => set("title", 0, format!("'{value}'")),
        Seconds => set("seconds", 0, value.to_string()),
        ToSave => set("to_save", 0, value.to_string()),
        _ => {
            for (key, number) in ["x", "y"].into_iter().zip(position(place, value)) {
                set(key, usize::from(place == Exit), number.to_string());
            }
        }
    }
    sandbox.write(path, lines.join("\n"));
}

fn edit_map(sandbox: &Sandbox, path: &str, place: Place, old: u8, value: u8) {
    let mut map = sandbox.read_json(path);
    // The model's tiles are the authors' alone.
    named(&mut map["properties"], "paint_wall")["value"] = json!(false);
    match place {
        Title => named(&mut map["properties"], "title")["value"] = json!(value.to_string()),
        Seconds => named(&mut map["properties"], "seconds")["value"] = json!(value),
        ToSave => named(&mut map["properties"], "to_save")["value"] = json!(value),
        Cell(x) => terrain(&mut map)["data"][x] = json!(if value == 1 { 2 } else { 3 }),
        _ => {
            for (axis, key) in ["x", "y"].into_iter().enumerate() {
                let cells = position(place, value)[axis] - position(place, old)[axis];
                add(&mut map, if place == Entrance { "entrance 0" } else { "exit 0" }, key, 4.0 * f64::from(cells));
            }
        }
    }
    sandbox.write(path, map.to_string());
}

/// A position that is none of the model's gives 0.
pub fn in_game(sandbox: &Sandbox) -> Values {
    let level = sandbox.level();
    let strings = sandbox.strings();
    let row = &sandbox.level_list().rows[0];
    assert_eq!((row.seconds, row.to_save), (level.seconds, level.to_save.into()));
    let entrance = &level.entities.entrances[0];
    let exit_x = level.entities.exits[0].placed.visual.entity.pos[0] as i32;
    let value = |place: Place| match place {
        Line(line) => strings.get(line).map_or(REMOVED, |text| text.parse().unwrap_or(u8::MAX)),
        Title => row.title.parse().unwrap(),
        Seconds => level.seconds as u8,
        ToSave => level.to_save as u8,
        Entrance => (1..=9)
            .find(|&value| position(place, value) == [entrance.spawn_x, 95 - entrance.spawn_y].map(i32::from))
            .unwrap_or(0),
        Exit => (1..=3).find(|&value| position(place, value)[0] == exit_x).unwrap_or(0),
        Cell(x) => level.cylinder.cells[95 * 256 + x] as u8,
        Tile(_) | Picture => {
            Bitmap::from_bytes(&sandbox.entry("game", &entry_of(place))).unwrap().to_rgba("", None).unwrap()[0]
        }
        File => sandbox.entry("game", &entry_of(File))[0],
        Remainder => level.level_path.parse().unwrap(),
    };
    PLACES.into_iter().map(|place| (place, value(place))).collect()
}
