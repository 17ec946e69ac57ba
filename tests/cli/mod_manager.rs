//! Adding and removing one mod at a time.

use std::path::Path;

use crate::fixtures::*;
use crate::sandbox::*;

#[test]
fn mods_are_added_replaced_and_removed_by_name() {
    let sandbox = plain_game(Some("patch.box"));
    let before = sandbox.tree("g");
    sandbox.lrx("mod add g one").ok();
    std::fs::remove_dir_all(sandbox.path("one")).unwrap();
    sandbox.lrx("mod add g two").ok().says("Added two to g, beside one");
    assert_eq!(played(&sandbox), "one two official");

    sandbox.write("newer/two/P", "newer");
    sandbox.lrx("mod add g newer/two").ok();
    assert_eq!(played(&sandbox), "one base newer");
    assert_eq!(sandbox.names("g/lrx-mods").len(), 4);

    sandbox.lrx("mod remove g three").fails("its mods are one and two");
    sandbox.lrx("mod uninstall g ONE").ok().says("Removed 1 mod from g, and kept two");
    assert_eq!(played(&sandbox), "base base newer");
    sandbox.lrx("mod remove g two").ok();
    assert_eq!(sandbox.tree("g"), before);
}

#[test]
fn install_names_the_mods_that_it_drops() {
    let sandbox = plain_game(None);
    sandbox.lrx("mod add g one").ok();
    sandbox.lrx("mod install g two").ok().says("one: taken out");
}

#[test]
fn a_mod_that_is_out_can_be_removed_without_putting_the_others_back() {
    let sandbox = plain_game(Some("patch.box"));
    sandbox.lrx("mod add g one two").ok();
    sandbox.write("g/patch.box", archive(&[("P", b"update")]));
    sandbox.lrx("mod remove g one").ok();
    assert_eq!(played(&sandbox), "base base update");
    sandbox.lrx("mod add g").ok().says("Put two back");
    assert_eq!(played(&sandbox), "base two update");
}

#[test]
fn mods_that_675488f_installed_survive_an_add() {
    let sandbox = Sandbox::new();
    let stored = Path::new(PROJECT).join("tests/data/release-2");
    sandbox.copy_in(&stored.join("game"), "game");
    sandbox.copy_in(&stored.join("modded"), "game");
    let wall = sandbox.entry("game", &format!("{WALL}/OUT_MOLEHILL_0_0HI.BMP"));
    sandbox.write(&format!("new/{RULES}"), "to_save = 3");
    sandbox.lrx("mod add game new").ok();
    assert_eq!((sandbox.level().seconds, sandbox.level().to_save, &*sandbox.strings()[0]), (200, 3, "Dig"));
    sandbox.lrx("mod remove game words").ok();
    assert_eq!((sandbox.level().seconds, &*sandbox.strings()[0]), (200, "Play"));
    assert!(sandbox.entry("game", &format!("{WALL}/OUT_MOLEHILL_0_0HI.BMP")) == wall);
}

#[test]
fn the_official_patch_outlives_one_that_is_copied_over_lrxs() {
    let sandbox = plain_game(Some("patch.box"));
    let official = sandbox.read("g/patch.box");
    sandbox.lrx("mod add g one").ok();
    sandbox.write("g/patch.box", archive(&[("D\\B", b"theirs")]));
    for command in ["mod remove g", "mod add g one", "mod remove g"] {
        sandbox.lrx(command).ok();
        assert!(sandbox.tree("g").values().any(|file| *file == official), "{command}");
    }
}

#[cfg(unix)]
#[test]
fn a_mod_that_is_dropped_on_lrx_in_the_games_folder_is_added_after_a_yes() {
    let sandbox = plain_game(Some("patch.box"));
    sandbox.lrx("one").fails("put lrx into the game's folder");
    sandbox.shell(r#"cp "$(command -v lrx)" g/; echo n | g/lrx one; g/lrx one < /dev/null"#).ok().says("Would add one");
    assert_eq!(played(&sandbox), "base base official");
    assert_eq!(sandbox.shell("echo y | g/lrx one").ok().says("Added one").lines(), ["replaced  D/A"]);
    assert_eq!(played(&sandbox), "one base official");
    sandbox.shell("g/lrx g").ok().says("Extracted");
}
