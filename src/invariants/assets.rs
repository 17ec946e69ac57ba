//! Rules for the game's record files, and for a level's rules as TOML.

use crate::asset::level::rules::Rule;
use crate::asset::level::{export, rules_toml, terrain};
use crate::format::level::Level;
use crate::format::{level_list, sprite};
use crate::game::{Entry, Game};
use crate::media::{File, Region};
use crate::problem::Errors;

/// A level's own rules and cells are no change to it, and its scene is well formed.
pub fn level(data: &[u8]) {
    let Ok(level) = Level::read(data) else { return };
    let (rules, mut patched) = (Rule::all(&level), data.to_vec());
    let reread = rules_toml::read(&rules_toml::write(None, &rules, None)).unwrap();
    for (line, &(rule, value)) in reread.values.iter().zip(&rules) {
        assert_eq!(line.value, (rule, value));
        rule.number(&level).unwrap().set(&mut patched, value);
    }
    assert!(patched == data && reread.values.len() == rules.len());
    if let Ok(picture) = terrain::picture(&level) {
        assert!(terrain::strokes(&picture, &level).unwrap().is_empty());
    }

    let file = File { name: "A.LVL".into(), label: String::new(), region: Region::memory(Vec::new()), path: None };
    if let Ok(glb) = export::scene_of(&level, &Entry::of_file(file), &Game::default(), &Errors::default()) {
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

/// A sprite file that is read has no spare byte, and no cut of it is read.
pub fn sprite(data: &[u8]) {
    if let Ok(clips) = sprite::read(data) {
        assert!(serde_json::to_vec(&clips).is_ok());
        assert!(sprite::read(&data[..data.len() - 1]).is_err());
        assert!(sprite::read(&[data, &[0]].concat()).is_err());
    }
}

/// A new title changes no other field of the list.
pub fn level_list(data: &[u8]) {
    let Ok(rows) = level_list::read(data) else { return };
    let Some(first) = rows.first() else { return };
    let mut changed = data.to_vec();
    first.set_title(&mut changed, b"new");
    let mut again = level_list::read(&changed).unwrap();
    assert_eq!(std::mem::replace(&mut again[0].title, first.title.clone()), "new");
    assert_eq!(serde_json::to_value(again).unwrap(), serde_json::to_value(rows).unwrap());
}

/// Rules that are read survive being written, and so does any title.
pub fn level_rules(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let titled = rules_toml::read(&rules_toml::write(Some(&text), &[], None)).unwrap();
    assert_eq!(titled.title.unwrap().value, text);
    let values =
        |sheet: rules_toml::Sheet| sheet.values.into_iter().map(|line| line.value).collect::<Vec<(Rule, i64)>>();
    if let Ok(read) = rules_toml::read(&text).map(values) {
        assert_eq!(rules_toml::read(&rules_toml::write(None, &read, None)).map(values), Ok(read));
    }
}
