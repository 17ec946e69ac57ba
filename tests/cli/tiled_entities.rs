//! Making a level in a map, and maps as Tiled saves them.

use lrx::format::Level;
use lrx::format::level::EntityRef::{Door, Lamp};
use lrx::format::level::{CellKind, cell};
use serde_json::{Value, json};

use crate::level_entities::switched_on;
use crate::sandbox::*;
use crate::tiled::{add, named, objects, terrain};

const MAP: &str = "w/COMPILED/WORKSHOP.LVL.tmj";
const INSTALL: &str = "mod install game w";

/// The demo, with its maps in `w` and this edit in that of the second level.
pub fn edited(edit: impl FnOnce(&mut Value)) -> Sandbox {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game --convert=tiled -o w").ok();
    sandbox.edit_json(MAP, edit);
    sandbox
}

pub fn fill(map: &mut Value, kind: CellKind, [x, y, width, height]: [usize; 4]) {
    for index in (y..y + height).flat_map(|row| row * 256 + x..row * 256 + x + width) {
        terrain(map)["data"][index] = json!(if kind == CellKind::Empty { 0 } else { kind as u32 + 1 });
    }
}

fn keep(map: &mut Value, is_kept: impl Fn(&str) -> bool) {
    objects(map).as_array_mut().unwrap().retain(|object| is_kept(object["name"].as_str().unwrap()));
}

fn push(list: &mut Value, item: Value) {
    list.as_array_mut().unwrap().push(item);
}

fn property<'a>(map: &'a mut Value, object: &str, name: &str) -> &'a mut Value {
    &mut named(&mut named(objects(map), object)["properties"], name)["value"]
}

fn count(level: &Level, value: u32) -> usize {
    level.cylinder.cells.iter().filter(|&&cell| cell == value).count()
}

#[test]
fn a_map_shows_every_entity_and_none_of_their_cells() {
    let sandbox = edited(|map| {
        assert_eq!(map["layers"][0]["name"], "terrain");
        assert!(terrain(map)["data"].as_array().unwrap().iter().all(|tile| tile.as_u64() <= Some(9)));
        let [door, lamp, partner] =
            ["door 0", "lamp 0", "teleporter 1"].map(|name| named(objects(map), name)["id"].clone());
        assert_eq!(
            ["right_on", "right_on 2", "right_on 3"].map(|name| property(map, "trigger 0", name).clone()),
            [door, lamp, json!(0)]
        );
        assert_eq!(*property(map, "teleporter 0", "partner"), partner);
        assert_eq!(*property(map, "trigger 2", "kind"), "floor plate");
        assert_eq!(*property(map, "entrance 1", "type"), "water");
        assert_eq!(*property(map, "door 1", "mode"), "counts walkers");
        assert_eq!(*property(map, "fluid 0", "drained"), false);
        assert_eq!(named(objects(map), "prop 0")["type"], "prop");
    });
    sandbox.lrx(INSTALL).warns("changes nothing");
}

#[test]
fn a_blank_start_gives_a_new_level_and_a_small_zip() {
    let sandbox = edited(|map| {
        fill(map, CellKind::Empty, [0, 0, 256, 96]);
        keep(map, |name| ["entrance 0", "exit 0", "trigger 0"].contains(&name));
        fill(map, CellKind::Steel, [0, 56, 256, 2]);
        add(map, "entrance 0", "y", 100.0);
        add(map, "trigger 0", "y", 104.0);
        let mut copy = named(objects(map), "exit 0").clone();
        copy["id"] = json!(91);
        copy["x"] = json!(400.7);
        push(objects(map), copy);
        push(
            objects(map),
            json!({ "id": 90, "name": "", "class": "door", "x": 300.9, "y": 183, "width": 12, "height": 40.5 }),
        );
        *property(map, "trigger 0", "right_on 3") = json!(90);
    });
    sandbox.lrx(INSTALL).ok().says("`right_on` of trigger 0 aims at an object that has been deleted");
    let level = sandbox.workshop();
    let counts = [cell::STEEL, cell::ENTRANCE, cell::CLOSED_DOOR, cell::EMPTY].map(|value| count(&level, value));
    assert_eq!(counts, [512, 40, 30, 256 * 96 - 582]);
    assert_eq!((level.entities.iter().count(), level.entities.exits[1].position()[0]), (5, 101.0));
    assert_eq!(switched_on(&level), [Door(0)]);

    let patch = sandbox.read("game/PATCH.BOX");
    sandbox.lrx("mod share game w -o new.zip").ok();
    assert!(sandbox.read("new.zip").len() < 4096);
    sandbox.lrx("mod install game new.zip").ok();
    assert!(sandbox.read("game/PATCH.BOX") == patch);
}

#[test]
fn paint_changes_no_cell_of_an_entity() {
    let sandbox = edited(|map| {
        fill(map, CellKind::Earth, [0, 0, 130, 96]);
        add(map, "entrance 0", "x", 16.0);
    });
    let old = sandbox.workshop();
    sandbox.lrx(INSTALL).warns("is buried").says("paint under an entity changes nothing");
    let level = sandbox.workshop();
    for value in [cell::ENTRANCE, cell::CLOSED_DOOR, cell::WATER, cell::STEEL | cell::WATER, cell::LAVA] {
        assert_eq!(count(&level, value), count(&old, value));
    }
    assert_eq!([15, 16].map(|x| level.cylinder.cell(x, 80)), [cell::EARTH, cell::ENTRANCE]);
}

#[test]
fn a_map_without_a_version_deletes_no_prop_lamp_or_command() {
    for has_record in [true, false] {
        let sandbox = edited(|map| {
            map["properties"]
                .as_array_mut()
                .unwrap()
                .retain(|one| one["name"] != "~version" && one["name"] != "paint_wall");
            keep(map, |name| name != "prop 0" && name != "lamp 0");
            objects(map)
                .as_array_mut()
                .unwrap()
                .iter_mut()
                .for_each(|object| object["properties"] = json!([{ "name": "state", "value": "a note" }]));
            fill(map, CellKind::Door, [60, 16, 4, 14]);
            fill(map, CellKind::Entrance, [12, 11, 8, 5]);
        });
        if !has_record {
            std::fs::remove_file(sandbox.path("w/lrx-baseline.json")).unwrap();
        }
        sandbox.lrx(INSTALL).warns("changes nothing");
    }
}

#[test]
fn a_template_gives_an_object_what_it_leaves_out() {
    let xml = r#"<template><object name="trigger 0" width="8" height="24"><properties>
        <property name="right_on" type="object" value="4"/><property name="state" value="left"/>
        </properties></object></template>"#;
    let as_json = json!({ "object": { "name": "trigger 0", "width": 8, "height": 24, "properties": [{ "name": "right_on", "value": 4 }] } });
    for (file, template) in [("lever.tx", xml.to_owned()), ("lever.tj", as_json.to_string())] {
        let sandbox = edited(|map| {
            let lamp = named(objects(map), "lamp 0")["id"].clone();
            let lever = named(objects(map), "trigger 0");
            let properties = json!([{ "name": "right_on", "type": "object", "value": lamp }]);
            *lever = json!({ "id": lever["id"], "template": format!("../{file}"), "x": lever["x"], "y": lever["y"], "properties": properties });
        });
        sandbox.lrx(INSTALL).fails("there is no such file").says("Detach");
        sandbox.write(&format!("w/{file}"), template);
        sandbox.lrx(INSTALL).ok();
        assert_eq!(switched_on(&sandbox.workshop()), [Lamp(0)]);
    }
}

#[test]
fn pasted_tile_sets_groups_and_large_chunks_give_the_same_level() {
    let paint = |map: &mut Value| fill(map, CellKind::Earth, [100, 2, 5, 1]);
    let plain = edited(paint);
    plain.lrx(INSTALL).ok();
    let forms: [fn(&mut Value); 5] = [
        |map| map["layers"].as_array_mut().unwrap().iter_mut().for_each(|layer| layer["offsetx"] = json!(8)),
        |map| {
            map["layers"].as_array_mut().unwrap().iter_mut().for_each(|layer| layer["offsetx"] = json!(-16));
            map["layers"] = json!([{ "type": "group", "offsetx": 16, "layers": map["layers"] }]);
        },
        |map| {
            push(
                &mut map["tilesets"],
                json!({ "firstgid": 22, "name": "cells 2", "image": "../../old/lrx-cells.png" }),
            );
            terrain(map)["data"][2 * 256 + 100] = json!(23);
        },
        |map| map["layers"] = json!([{ "type": "group", "name": "all", "offsetx": 16, "layers": map["layers"] }]),
        |map| {
            let mut tiles = terrain(map).as_object_mut().unwrap().remove("data").unwrap();
            tiles.as_array_mut().unwrap().resize(256 * 256, json!(0));
            terrain(map)["chunks"] = json!([{ "x": 0, "y": 0, "width": 256, "height": 256, "data": tiles }]);
        },
    ];
    for form in forms {
        let sandbox = edited(|map| {
            paint(map);
            form(map);
        });
        sandbox.lrx(INSTALL).ok();
        assert!(sandbox.workshop() == plain.workshop());
    }
}

#[test]
fn slips_in_tiled_are_named() {
    type Slip = fn(&mut Value);
    let errors: [(&str, Slip); 5] = [
        ("teleporter 1 has no partner", |map| keep(map, |name| name != "teleporter 0")),
        ("`gate` (object 3) is no entity", |map| named(objects(map), "exit 0")["name"] = json!("gate")),
        ("must be \"closed\" or \"open\"", |map| *property(map, "door 0", "state") = json!("ajar")),
        ("no upright rectangle", |map| named(objects(map), "door 0")["rotation"] = json!(45)),
        ("the group `ground` has been shifted", |map| {
            map["layers"][0] = json!({ "type": "group", "name": "ground", "offsety": 8, "layers": [map["layers"][0]] });
        }),
    ];
    for (cause, slip) in errors {
        edited(slip).lrx(INSTALL).fails(cause);
    }
    let stray = json!({ "type": "objectgroup", "name": "Layer via Copy", "objects": [{ "id": 70, "name": "exit 0" }] });
    edited(|map| push(&mut map["layers"], stray)).lrx(INSTALL).warns("is on the layer `Layer via Copy`");

    let sandbox = edited(|_| {});
    sandbox.write("w/COMPILED/WORKSHOP.json", sandbox.read(MAP));
    sandbox.write("w/COMPILED/MOLEHILL.LVL.tmx", "<map/>");
    sandbox.lrx(INSTALL).warns("save it as WORKSHOP.LVL.tmj").says("save it as MOLEHILL.LVL.tmj");
}

#[cfg(target_os = "linux")]
#[test]
fn many_large_maps_and_templates_fit_in_one_gibibyte() {
    let nested = json!([{ "name": "junk", "value": vec![json!({ "": 0 }); 9000] }]);
    let sandbox = edited(|map| {
        for number in 0..64 {
            push(objects(map), json!({ "id": 100 + number, "template": format!("../{number}.tj") }));
        }
    });
    let names: Vec<String> = (0..16).map(|number| format!("COMPILED\\L{number}.LVL")).collect();
    let level = sandbox.entry("game", "COMPILED/WORKSHOP.LVL");
    sandbox.write("many/LEMMINGS.BOX", archive_of_copies(&names, &level));
    for number in 0..64 {
        sandbox.write(&format!("m/{number}.tj"), json!({ "object": { "properties": nested } }).to_string());
    }
    let mut map = sandbox.read_json(MAP);
    for number in 0..16 {
        if number == 8 {
            map["layers"].as_array_mut().unwrap().resize(500_000, json!({}));
        }
        sandbox.write(&format!("m/COMPILED/L{number}.LVL.tmj"), map.to_string());
    }
    sandbox.shell("ulimit -d 1048576; lrx mod add many m -n -j 16").fails("is no entity of this level");
}

#[test]
fn a_copy_is_not_made_again_in_a_level_that_was_extracted_over_the_folder() {
    let sandbox = edited(|map| {
        let mut copy = named(objects(map), "rat 0").clone();
        copy["id"] = json!(90);
        copy["x"] = json!(700);
        push(objects(map), copy);
    });
    sandbox.lrx(INSTALL).ok();
    sandbox.lrx("extract game --convert=all -o w --overwrite").ok();
    sandbox.lrx(INSTALL).fails("has new ones already").says("delete WORKSHOP.LVL and");
    for suffix in ["", ".toml", ".png"] {
        std::fs::remove_file(sandbox.path(&format!("w/COMPILED/WORKSHOP.LVL{suffix}"))).unwrap();
    }
    sandbox.lrx(INSTALL).ok();
    assert_eq!(sandbox.workshop().entities.rats.len(), 2);
}

#[test]
fn a_blank_start_leaves_no_cell_that_lay_outside_its_entitys_box() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.workshop();
    level.cylinder.cells[95 * 256..][..3].copy_from_slice(&[
        cell::LAVA,
        cell::STEEL | cell::GRAVITY_PAD,
        cell::CLOSED_DOOR,
    ]);
    level.entities.start_entrance = 17;
    sandbox.update_patch(&[("COMPILED/WORKSHOP.LVL", level.to_bytes().unwrap())]);
    sandbox.lrx("extract game --convert=tiled -o w").ok();
    sandbox.edit_json(MAP, |map| {
        fill(map, CellKind::Empty, [0, 0, 256, 96]);
        keep(map, |name| ["entrance 0", "exit 0", "trigger 0"].contains(&name));
    });
    sandbox.lrx(INSTALL).warns("no lemming can stand in exit 0");
    let level = sandbox.workshop();
    assert_eq!((count(&level, cell::EMPTY), level.entities.start_entrance), (256 * 96 - 40, 0));
}
