//! What 675488f promised still holds. It wrote `tests/data/release-2*`: never renew those.

use std::path::Path;

use serde_json::json;

use crate::fixtures::*;
use crate::sandbox::*;

/// `modded` is `game` with `hill.zip` and a mod called `words` installed.
fn stored() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&Path::new(PROJECT).join("tests/data/release-2"), ".");
    sandbox.write("modded/LEMMINGS.BOX", sandbox.read("game/LEMMINGS.BOX"));
    sandbox
}

#[test]
fn its_converted_folder_is_unchanged_and_already_there() {
    let sandbox = stored();
    let before = sandbox.tree("converted");
    sandbox.lrx("pack converted --changed-from game -o new.box").says("0 replaced, 0 added").exits(0);
    sandbox.lrx("mod install game converted").says("changes nothing");
    sandbox.lrx("extract game --convert=all -o converted").ok().says("Extracted 0 files");
    assert!(before.iter().all(|(name, data)| sandbox.read(&format!("converted/{name}")) == *data));

    // An editor saves it without the palette.
    sandbox.repaint(&format!("converted/{TERRAIN}"), 256, &[(80, 60)], EARTH);
    sandbox.lrx("mod install game converted").ok();
    sandbox.lrx("export game --format json -i *.lvl -o level --overwrite").ok();
    let cells = &sandbox.read_json("level/COMPILED/MOLEHILL.json")["cells"];
    assert_eq!(json!([cells[35][80], cells[90][0], cells[90][1], cells[90][2]]), json!([1, 0x41, 0x101, 0x8003]));
}

#[test]
fn its_shared_zip_gives_the_same_game() {
    let sandbox = stored();
    sandbox.lrx("mod install game hill.zip").ok();
    for name in ["COMPILED/MOLEHILL.LVL", "COMPILED/LEVELMAP.DAT", &format!("{WALL}/OUT_MOLEHILL_0_0HI.BMP")] {
        let [now, then] = ["game", "modded"].map(|game| sandbox.lrx(&format!("cat {game} {name}")).ok().out);
        assert!(now == then, "{name}");
    }
}

#[test]
fn its_shared_zip_brings_new_entries_at_any_path() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&Path::new(PROJECT).join("tests/data/release-2/game"), "game");
    sandbox.write("new.zip", std::fs::read(Path::new(PROJECT).join("tests/data/release-2-new-entries.zip")).unwrap());
    let lines = ["replaced  LANGUAGE/UK.LTX", "   added  MUSIC/THEME.DAT", "   added  TOP.DAT"];
    assert_eq!(sandbox.lrx("mod add game new.zip").ok().lines(), lines);

    // Any other zip file may have anything beside a mod's files.
    let files = unzipped(&sandbox.read("new.zip"));
    sandbox.write_zip("own.zip", &files.iter().map(|(name, data)| (name.as_str(), &data[..])).collect::<Vec<_>>());
    sandbox.lrx("mod install game own.zip").ok().says("TOP.DAT: left out");
}

#[test]
fn its_modded_game_is_known_and_can_be_put_back() {
    let sandbox = stored();
    let status = sandbox.lrx("mod status modded --json").ok().json();
    assert_eq!(status[0]["name"], "hill.zip");
    assert_eq!(status[1], json!({"name": "words", "entries": ["LANGUAGE/UK.LTX"]}));
    sandbox.lrx("mod remove modded").ok().says("Removed 2 mods");
    assert!(sandbox.tree("modded") == sandbox.tree("game"));
}

#[test]
fn its_exported_json_is_already_there() {
    stored().lrx("export game --format json").ok().says("Exported 0 files").says("3 already there");
}

#[test]
fn its_flags_are_all_there() {
    stored().has_the_flags_in("flags.txt");
}
