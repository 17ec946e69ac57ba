//! The gallery's section of levels.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;

use super::converted::{Converted, wall_keys};
use super::palette::{PALETTE, Swatch};
use super::{marks, terrain};
use crate::app::asset::context::{GalleryItem, GallerySection};
use crate::app::asset::png_file;
use crate::app::level_names;
use crate::format::level::{Level, SKILLS};

const SECTION: &str = "levels";

pub fn section() -> GallerySection {
    let describe = |Swatch { kind, colour }: &Swatch| json!({ "name": kind.name(), "colour": colour, "isPaint": kind.value().is_some() });
    GallerySection {
        id: SECTION,
        markup: include_str!("../../../../assets/guide/levels.html"),
        style: include_str!("../../../../assets/guide/levels.css"),
        script: include_str!("../../../../assets/guide/levels.js"),
        data: vec![("palette", PALETTE.iter().map(describe).collect())],
    }
}

/// The paths of the files through which a level is edited.
pub enum LevelFiles {
    Two { rules: String, terrain: Option<String> },
    Map(String),
}

/// Its marks, and as much again as its rules and its cells take.
pub fn gallery_cost(level: &Level) -> usize {
    const RULES_AND_CELLS: usize = 64;
    RULES_AND_CELLS + marks::marks(&level.entities).len()
}

pub fn item(converted: &Converted<'_>, files: LevelFiles) -> GalleryItem {
    let Converted { placed, level, slot, title, .. } = converted;
    let (rules, cells, embedded_cells) = match files {
        LevelFiles::Two { rules, terrain } => (rules, terrain, None),
        // A page that is opened from a folder may not read the map, so it gets the cells as they are now.
        LevelFiles::Map(map) => (map, None, picture_url(level)),
    };
    let walls = wall_keys(placed.entry, level);
    let mut data = json!({
        "id": level_names::id_of(placed.entry.name()),
        "slot": slot,
        "title": title,
        "seconds": level.seconds,
        "to_save": level.to_save,
        "lemmings": level.lemmings(),
        "skills": SKILLS.into_iter().zip(level.skills).collect::<Vec<(&str, u32)>>(),
        "marks": marks::with_whole_pools(marks::marks(&level.entities)),
        "rules": rules,
        "cells": cells,
        "embedded_cells": embedded_cells,
    });
    GalleryItem::in_section(SECTION, slot.unwrap_or(usize::MAX), &rules, move |pictures| {
        data["walls"] = json!(walls.map(|key| pictures.get(key.as_str()).copied()));
        data
    })
}

fn picture_url(level: &Level) -> Option<String> {
    let png = png_file::write(&terrain::picture(&level.cylinder.cells).ok()?).ok()?;
    Some(format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png)))
}
