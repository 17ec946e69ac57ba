//! The gallery's section of levels.

use serde_json::{Value, json};

use super::convert::Converted;
use super::palette::{CellKind, PALETTE};
use crate::asset::context::{GalleryItem, GallerySection};
use crate::asset::export::texture;
use crate::asset::wall;
use crate::format::level::{Entities, Level, Placed, SKILLS, Trap, Trigger};
use crate::format::level_list;
use crate::game::Entry;
use crate::name;

const SECTION: &str = "levels";

pub fn section() -> GallerySection {
    let describe =
        |kind: &CellKind| json!({ "name": kind.name, "colour": kind.colour, "isPaint": kind.paint.is_some() });
    GallerySection {
        id: SECTION,
        markup: include_str!("../../../assets/guide/levels.html"),
        style: include_str!("../../../assets/guide/levels.css"),
        script: include_str!("../../../assets/guide/levels.js"),
        data: vec![("palette", PALETTE.iter().map(describe).collect())],
    }
}

/// `rules` and `cells` are the paths of the level's files.
pub fn item(converted: &Converted<'_>, rules: String, cells: Option<String>) -> GalleryItem {
    let Converted { placed, level, slot, title, .. } = converted;
    let walls = wall_keys(placed.entry, level);
    let mut data = json!({
        "id": level_list::id_of(placed.entry.name()),
        "slot": slot,
        "title": title,
        "seconds": level.seconds,
        "to_save": level.to_save,
        "lemmings": level.lemmings(),
        "skills": SKILLS.into_iter().zip(level.skills).collect::<Vec<(&str, u32)>>(),
        "marks": marks(&level.entities),
        "rules": rules,
        "cells": cells,
    });
    GalleryItem::in_section(SECTION, slot.unwrap_or(usize::MAX), &rules, move |pictures| {
        data["walls"] = json!(walls.map(|key| pictures.get(key.as_str()).copied()));
        data
    })
}

/// The keys of the pictures of the level's outer and inner wall.
fn wall_keys(entry: &Entry, level: &Level) -> [String; 2] {
    let first_tile = level.cylinder.mesh.materials.first().map_or("", |material| &material.texture);
    let first_tile = texture::entry_name(entry, first_tile);
    wall::LAYERS.map(|layer| [name::folder(&first_tile), layer].concat())
}

fn lemming_type(number: u32) -> &'static str {
    match number {
        1 => " (water lemmings)",
        2 => " (acid lemmings)",
        3 => " (rats)",
        _ => "",
    }
}

/// Left, bottom, right and top, in cells.
fn area(placed: &Placed) -> [f64; 4] {
    [placed.min[0], placed.min[1], placed.max[0], placed.max[1]]
}

/// Where the entities are, for showing them on the level's picture.
fn marks(entities: &Entities) -> Vec<Value> {
    let mut marks = Vec::new();
    let mut mark = |kind: &'static str, label: String, area: [f64; 4]| {
        if area.iter().all(|edge| edge.is_finite()) {
            marks.push(json!({ "kind": kind, "label": label, "area": area }));
        }
    };
    for (index, entrance) in entities.entrances.iter().enumerate() {
        let label = format!("entrance {index}: {}{}", entrance.count, lemming_type(entrance.r#type));
        mark("entrance", label, area(&entrance.placed));
    }
    for exit in &entities.exits {
        // An exit's box includes its far edges.
        let [left, bottom, right, top] = area(&exit.placed);
        mark("exit", format!("exit{}", lemming_type(exit.accepts)), [left, bottom, right + 1.0, top + 1.0]);
    }
    for door in &entities.doors {
        let label = match door.mode {
            0 if door.is_open.is_set() => "open door".into(),
            0 => "door".into(),
            _ => format!("door, counts {}", door.quota),
        };
        mark("door", label, [door.left, door.bottom, door.right, door.top].map(f64::from));
    }
    for fluid in &entities.fluids {
        let kind = ["water", "lava", "acid"].get(fluid.kind as usize).copied().unwrap_or("fluid");
        mark(kind, if fluid.drained == 0 { kind.into() } else { format!("{kind}, drained") }, area(&fluid.placed));
    }
    for teleporter in &entities.teleporters {
        let label = format!("teleporter {} to {}", teleporter.placed.visual.entity.id, teleporter.partner_id);
        mark("teleporter", label, area(&teleporter.placed));
    }
    for trigger in &entities.triggers {
        let label = match trigger {
            Trigger::Button(_) => "button",
            Trigger::Lever(_) => "lever",
            Trigger::FloorPlate(_) => "floor plate",
            Trigger::GravityPad(_) => "gravity pad",
            Trigger::SpeedPad(_) => "speed pad",
        };
        mark("switch", label.into(), area(&trigger.base().placed));
    }
    for trap in &entities.traps {
        let label = match trap {
            Trap::Fixed(_) => "trap",
            Trap::Moving(_) => "moving trap",
            Trap::Falling(_) => "falling trap",
        };
        mark("trap", label.into(), area(&trap.base().placed));
    }
    marks
}
