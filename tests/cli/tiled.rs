//! `extract --convert=tiled`, and the way back. `.ci/tiled` tries the real Tiled.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::fixtures::*;
use crate::sandbox::*;

const MAP: &str = "w/COMPILED/MOLEHILL.LVL.tmj";
const PACK: &str = "pack w --changed-from game --base game/PATCH.BOX -o new.box --overwrite";

type Encoder = fn(&[u8]) -> Vec<u8>;
type Edit = fn(&mut Value);

fn mapped() -> Sandbox {
    let sandbox = Sandbox::with_demo();
    std::fs::remove_file(sandbox.path("game/BADGE.BMP")).unwrap();
    sandbox.lrx("extract game --convert=tiled --gallery -o w").ok();
    sandbox
}

pub fn named<'a>(list: &'a mut Value, name: &str) -> &'a mut Value {
    list.as_array_mut().unwrap().iter_mut().find(|item| item["name"] == name).unwrap_or_else(|| panic!("no {name}"))
}

pub fn terrain(map: &mut Value) -> &mut Value {
    named(&mut map["layers"], "terrain")
}

pub fn objects(map: &mut Value) -> &mut Value {
    &mut named(&mut map["layers"], "entities")["objects"]
}

pub fn add(map: &mut Value, object: &str, key: &str, pixels: f64) {
    let value = &mut named(objects(map), object)[key];
    *value = json!(value.as_f64().unwrap() + pixels);
}

#[test]
fn a_map_takes_the_place_of_rules_and_terrain() {
    let sandbox = mapped();
    assert_eq!(
        sandbox.names("w/COMPILED"),
        [
            "LEVELMAP.DAT",
            "MOLEHILL.LVL",
            "MOLEHILL.LVL.tmj",
            "RELEASERATE.PC",
            "WORKSHOP.LVL",
            "WORKSHOP.LVL.tmj",
            "lrx-cells.png"
        ]
    );
    let map = sandbox.read_json(MAP);
    let pictures: Vec<&Value> =
        map["layers"].as_array().unwrap().iter().filter(|layer| layer["type"] == "imagelayer").collect();
    assert_eq!(pictures.len(), 2);
    for layer in pictures {
        assert!(layer["locked"] == true && sandbox.path("w/COMPILED").join(layer["image"].as_str().unwrap()).is_file());
    }
    assert!(sandbox.read_text("w/index.html").contains("MOLEHILL.LVL.tmj"));
    sandbox.lrx(PACK).ok().says("0 replaced, 0 added");
}

#[test]
fn a_map_gives_the_same_level_as_the_small_files() {
    let sandbox = mapped();
    sandbox.edit_json(MAP, |map| {
        named(&mut map["properties"], "seconds")["value"] = json!(600);
        named(&mut map["properties"], "title")["value"] = json!("Uphill");
        named(&mut named(objects(map), "entrance 0")["properties"], "count")["value"] = json!(30);
        terrain(map)["data"][5] = json!(2);
        add(map, "entrance 0", "x", 41.5);
        add(map, "entrance 0", "y", -6.5);
        add(map, "exit 0", "x", -15.0);
    });
    sandbox.lrx("mod share game w -o shared.zip").ok();
    let shared = unzipped(&sandbox.read("shared.zip"));
    assert_eq!(shared.keys().filter(|name| name.starts_with("COMPILED")).collect::<Vec<_>>(), [TERRAIN, RULES]);

    let by_hand = converted_demo();
    by_hand.repaint(&format!("w/{TERRAIN}"), 256, &[(5, 0)], EARTH);
    let rules = "title = 'Uphill'\nseconds = 600\n[[entrances]]\ncount = 30\nx = 36\ny = 23\n[[exits]]\nx = 230\n";
    by_hand.write(&format!("w/{RULES}"), rules);
    by_hand.lrx("mod install game w").ok();
    for form in ["w", "shared.zip"] {
        sandbox.lrx(&format!("mod install game {form}")).ok();
        assert!(sandbox.read("game/PATCH.BOX") == by_hand.read("game/PATCH.BOX"), "{form}");
    }
}

#[test]
fn saving_again_is_no_change() {
    let sandbox = mapped();
    let written = sandbox.read(MAP);
    let encoders: [(&str, Encoder); 3] = [("", <[u8]>::to_vec), ("zlib", zlib), ("gzip", gzip)];
    for (compression, encode) in encoders {
        sandbox.write(MAP, &written);
        sandbox.edit_json(MAP, |map| {
            let layer = terrain(map);
            let flipped = |tile: &Value| tile.as_u64().map(|tile| if tile == 0 { 0 } else { tile as u32 | 0xA000_0000 }).unwrap();
            let bytes: Vec<u8> = layer["data"].as_array().unwrap().iter().map(flipped).flat_map(u32::to_le_bytes).collect();
            layer["data"] = json!(BASE64_STANDARD.encode(encode(&bytes)));
            layer["encoding"] = json!("base64");
            layer["compression"] = json!(compression);
            // Tiled 1.9 alone says `class` for `type`.
            for object in objects(map).as_array_mut().unwrap() {
                object["class"] = object.as_object_mut().unwrap().remove("type").unwrap();
            }
            let notes = json!({ "type": "objectgroup", "name": "notes", "objects": [{ "id": 99, "name": "idea", "x": 1, "y": 2 }] });
            map["layers"].as_array_mut().unwrap().push(notes);
        });
        sandbox.lrx(PACK).ok().says("0 replaced, 0 added");
    }
}

#[test]
fn what_a_level_cannot_take_is_named() {
    let sandbox = mapped();
    let written = sandbox.read(MAP);
    let edits: [(&str, Edit); 8] = [
        ("fluid 0 cannot be moved", |map| add(map, "fluid 0", "x", 32.0)),
        ("exit 0 has been resized", |map| add(map, "exit 0", "width", 8.0)),
        ("needs at least one entrance", |map| drop(objects(map).as_array_mut().unwrap().remove(0))),
        ("new entrance 0 (x 26, y 25) cannot be put there", |map| {
            let copy = objects(map)[0].clone();
            objects(map).as_array_mut().unwrap().push(copy);
        }),
        ("resized to 300 x 96", |map| map["width"] = json!(300)),
        ("off the top", |map| add(map, "entrance 0", "y", -96.0)),
        ("must be a whole number", |map| named(&mut map["properties"], "seconds")["value"] = json!("long")),
        ("x 7, y 0", |map| terrain(map)["data"][7] = json!(500)),
    ];
    for (cause, edit) in edits {
        sandbox.write(MAP, &written);
        sandbox.edit_json(MAP, edit);
        sandbox.lrx(PACK).fails(cause);
    }
    sandbox.write(MAP, vec![b' '; 3 << 20]);
    sandbox.lrx(PACK).fails("the limit of 2 MiB");
}
