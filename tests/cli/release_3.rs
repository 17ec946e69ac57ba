//! What 2a1a1ce promised still holds. It wrote `tests/data/release-3` from the game in `release-2`: never renew that.

use std::path::Path;

use serde_json::json;

use crate::fixtures::*;
use crate::sandbox::*;

const MAP: &str = "tiled/COMPILED/MOLEHILL.LVL.tmj";

/// `moved.zip` moves the entrance and repaints a tile. `modded` is `game` with that zip added, and then a mod called
/// `words`. `edited.tmj` is the map of `tiled`, edited and saved by Tiled 1.8, and `edited.box` is the patch made of it.
fn stored() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&Path::new(PROJECT).join("tests/data/release-2/game"), "game");
    sandbox.copy_in(&Path::new(PROJECT).join("tests/data/release-3"), ".");
    sandbox.write("modded/LEMMINGS.BOX", sandbox.read("game/LEMMINGS.BOX"));
    sandbox
}

/// Compares the decoded entries, since a later encoder may write other bytes.
#[track_caller]
fn assert_same_entries(sandbox: &Sandbox, now: &str, then: &str) {
    let names = sandbox.lrx(&format!("list {then}")).ok();
    assert_eq!(sandbox.lrx(&format!("list {now}")).ok().lines(), names.lines());
    for name in names.lines() {
        assert!(sandbox.entry(now, name) == sandbox.entry(then, name), "{name}");
    }
}

#[test]
fn its_converted_folders_are_unchanged_and_already_there() {
    let sandbox = stored();
    for (folder, flag) in [("converted", "--convert=all"), ("tiled", "--convert=tiled")] {
        sandbox.lrx(&format!("mod add game {folder}")).says("changes nothing");
        sandbox.lrx(&format!("pack {folder} --changed-from game -o -")).exits(0).says("0 replaced, 0 added");
        sandbox.lrx(&format!("extract game {flag} -o {folder}")).ok().says("Extracted 0 files");
    }
}

#[test]
fn its_baselines_keep_an_edit_from_undoing_an_update() {
    let sandbox = stored();
    sandbox.replace(&format!("converted/{RULES}"), "seconds = 300", "seconds = 420");
    sandbox.replace(&format!("converted/{TEXT}"), "Play", "Start");
    let mut updated = sandbox.level();
    updated.to_save = 9;
    let table = text_table(&[b"Play", b"Settings", b"", b"Save them", b"Quit"]);
    let patch = archive(&[("COMPILED\\MOLEHILL.LVL", &updated.to_bytes().unwrap()), ("LANGUAGE\\UK.LTX", &table)]);
    sandbox.write("game/PATCH.BOX", patch);

    sandbox.lrx("mod add game converted").ok();
    assert_eq!((sandbox.level().seconds, sandbox.level().to_save), (420, 9));
    assert_eq!(sandbox.strings()[..2], ["Start", "Settings"]);
}

#[test]
fn its_edited_map_gives_the_same_patch() {
    let sandbox = stored();
    sandbox.write(MAP, sandbox.read("edited.tmj"));
    sandbox.lrx("mod add game tiled").exits(0);
    assert_same_entries(&sandbox, "game/PATCH.BOX", "edited.box");
}

#[test]
fn its_shared_zip_moves_the_entrance_to_the_same_place() {
    let sandbox = stored();
    sandbox.write(&format!("words/{TEXT}"), text_with("Begin"));
    sandbox.write(&format!("words/{RULES}"), "[skills]\nminer = 7");
    sandbox.lrx("mod add game moved.zip words").ok();
    assert_same_entries(&sandbox, "game/PATCH.BOX", "modded/PATCH.BOX");
}

#[test]
fn its_store_gives_up_one_mod_and_then_the_other() {
    let sandbox = stored();
    let status = sandbox.lrx("mod status modded --json").ok().json();
    assert_eq!(status[0]["name"], "moved.zip");
    assert_eq!(status[1], json!({"name": "words", "entries": [LEVEL, "LANGUAGE/UK.LTX"]}));

    let official = sandbox.tree("game");
    sandbox.lrx("mod remove modded words").ok();
    sandbox.lrx("mod add game moved.zip").ok();
    assert_same_entries(&sandbox, "modded/PATCH.BOX", "game/PATCH.BOX");
    sandbox.lrx("mod remove modded moved.zip").ok();
    assert!(sandbox.tree("modded") == official);
}

#[test]
fn its_store_puts_both_mods_back_after_an_update() {
    let sandbox = stored();
    sandbox.write("before.box", sandbox.read("modded/PATCH.BOX"));
    sandbox.write("modded/PATCH.BOX", sandbox.read("game/PATCH.BOX"));
    sandbox.lrx("mod add modded").ok().says("moved.zip and words back");
    assert_same_entries(&sandbox, "modded/PATCH.BOX", "before.box");
}

#[test]
fn its_deep_report_keeps_every_field() {
    let sandbox = stored();
    let report = sandbox.lrx("test game --deep --json").exits(0).json().remove(0);
    let then = sandbox.read_json("deep.json");
    for field in ["names", "bytes", "bitmap_bytes", "errors", "retail"] {
        assert_eq!(report.get(field), then.get(field), "{field}");
    }
    for (name, count) in then["counts"].as_object().unwrap() {
        assert_eq!(report["counts"][name], *count, "{name}");
    }
    for old in then["warnings"].as_array().unwrap() {
        let is_alike = |new: &serde_json::Value| new["entry"] == old["entry"] && new["kind"] == old["kind"];
        assert!(report["warnings"].as_array().unwrap().iter().any(is_alike), "{old}");
    }
    assert!(report["lrx"].is_string() && report["warnings"][0]["message"].is_string());
}

#[test]
fn its_flags_are_all_there() {
    stored().has_the_flags_in("flags.txt");
}

#[test]
fn its_record_keeps_an_edited_level_from_undoing_an_update_of_a_door() {
    let sandbox = stored();
    let mut edited = sandbox.level();
    edited.seconds = 77;
    sandbox.write(&format!("converted/{LEVEL}"), edited.to_bytes().unwrap());
    let mut updated = sandbox.level();
    updated.entities.doors[0].quota = 3;
    sandbox.update_patch(&[(LEVEL, updated.to_bytes().unwrap())]);
    sandbox.lrx("mod add game converted").ok();
    assert_eq!((sandbox.level().seconds, sandbox.level().entities.doors[0].quota), (77, 3));
}

#[test]
fn a_level_with_another_setting_of_a_door_is_still_taken_whole() {
    let sandbox = stored();
    let mut edited = sandbox.level();
    edited.entities.doors[0].quota = 3;
    sandbox.write(&format!("converted/{LEVEL}"), edited.to_bytes().unwrap());
    sandbox.write(&format!("time/{RULES}"), "seconds = 55");
    sandbox.lrx("mod add game time converted").warns("converted wins");
    assert!(sandbox.level() == edited);
}
