//! Rules for the game's record files, and for a level's rules as TOML.

use std::collections::BTreeMap;

use crate::app::asset::base::stored;
use crate::app::asset::baseline_file;
use crate::app::asset::context::{Baseline, Shape};
use crate::app::asset::level::rules::{RuleMap, RuleValues};
use crate::app::asset::level::stated::StatedRules;
use crate::app::asset::level::{export, rules_toml, terrain};
use crate::format::Level;
use crate::format::bitmap::pixels::{Picture, Pixels};
use crate::game::{Entry, Game};
use crate::observer::Collector;

fn values(stated: StatedRules) -> RuleMap {
    stated.values.into_iter().map(|located| located.value).collect()
}

/// A level's own rules and cells are no change to it, and its scene is well formed.
pub fn level(data: &[u8]) {
    crate::invariants::level(data);
    let Ok(mut level) = Level::from_bytes(data) else { return };
    let rules = RuleValues::of(&level).values;
    assert_eq!(stored::rules_in(&stored::of_rules(&level)).values, rules);
    assert_eq!(values(rules_toml::read(&rules_toml::write(None, None, &rules, None)).unwrap()), rules);
    for (rule, value) in rules {
        rule.set_field(&mut level, value.number().unwrap_or(0));
    }
    assert!(level.to_bytes().unwrap() == data);

    if let Ok(Picture { pixels: Pixels::Indexed { indices, .. }, .. }) = terrain::picture(&level.cylinder.cells) {
        let baseline = Baseline { cells: Some(stored::runs_of(&level)), ..Baseline::default() };
        let base = stored::parts_in(Shape::Terrain, &baseline, "A.LVL").unwrap();
        assert!(base.cells().eq(terrain::top_row_first(&level.cylinder.cells)));
        assert!(terrain::painted_cells(&base, &base, |index, _| Ok(indices[index].into())).unwrap() == base);
    }
    if let Ok(glb) =
        export::scene_of(&level, &Entry::in_memory("A.LVL", Vec::new()), &Game::default(), &Collector::default())
    {
        let size = u32::from_le_bytes(glb[12..16].try_into().unwrap()) as usize;
        // JSON gets a null in place of a number that is not finite.
        assert!(!has_null(&serde_json::from_slice(&glb[20..][..size]).unwrap()));
    }
}

fn has_null(value: &serde_json::Value) -> bool {
    match value {
        serde_json::Value::Array(items) => items.iter().any(has_null),
        serde_json::Value::Object(fields) => fields.values().any(has_null),
        other => other.is_null(),
    }
}

/// Rules that are read survive being written, and so does any title.
pub fn level_rules(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let titled = rules_toml::read(&rules_toml::write(Some(&text), Some(true), &BTreeMap::new(), None)).unwrap();
    assert_eq!(titled.title.unwrap().value, text);
    if let Ok(read) = rules_toml::read(&text).map(values) {
        assert_eq!(rules_toml::read(&rules_toml::write(None, None, &read, None)).map(values), Ok(read));
    }
}

/// The validator takes every sound that is read, and no cut gives a sound another format.
pub fn sound(data: &[u8]) {
    if let Ok(format) = crate::app::validate::wav::read(data) {
        assert!(crate::app::validate::wav::read(&data[..data.len() - 1]).ok().is_none_or(|cut| cut == format));
        assert!(crate::app::validate::inspect("A.WAV", data).summary().is_readable);
    }
}

/// A record of baselines survives being written, and no base differs from itself.
pub fn baselines(data: &[u8]) {
    if let Ok(files) = baseline_file::from_bytes(data) {
        assert_eq!(baseline_file::from_bytes(&baseline_file::to_bytes(&files).unwrap()).unwrap(), files);
        for baseline in files.values() {
            for shape in [Shape::Picture, Shape::Wall, Shape::Lines, Shape::Rows, Shape::Map] {
                let Some(parts) = stored::parts_in(shape, baseline, "A.LVL") else { continue };
                assert!(parts.differing_from(&parts).is_empty());
                // A record lists every cell, and `painted_cells` relies on that.
                let cells = stored::cells_in(baseline).filter(|_| shape == Shape::Map).unwrap_or_default();
                assert_eq!(parts.cells().count(), cells.len());
            }
        }
    }
}

/// A map that is read has a tile for each cell, and none of them is flipped.
pub fn tiled_map(data: &[u8]) {
    if let Some(tiles) = crate::app::asset::level::tiled::tiles_of(&String::from_utf8_lossy(data)) {
        assert!(tiles.len() == 256 * 96 && tiles.iter().all(|tile| tile >> 28 == 0));
    }
}
