//! A mod is what its author changed, also after an official update.

use lrx::format::Bitmap;

use crate::fixtures::*;
use crate::sandbox::*;

const RECORD: &str = "w/lrx-baseline.json";

fn tile(number: usize) -> String {
    format!("{WALL}/OUT_MOLEHILL_{number}_0HI.BMP")
}

fn first_pixel(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    Bitmap::from_bytes(&sandbox.entry("game", name)).unwrap().to_rgba("", None).unwrap()[..3].to_vec()
}

/// Changes a line, a rule, a cell, a tile, a picture and a sound that [`edit`] leaves alone.
fn update(sandbox: &Sandbox) {
    let mut level = lrx::format::Level::from_bytes(&sandbox.entry("game/LEMMINGS.BOX", LEVEL)).unwrap();
    level.to_save = 7;
    level.cylinder.cells[95 * 256 + 1] = 3;
    level.level_path = "updated".into();
    let mut sound = sandbox.entry("game", "SOUNDS/CHEER.WAV");
    sound[100] ^= 1;
    sandbox.update_patch(&[
        (
            "LANGUAGE/UK.LTX",
            text_table(&[b"Play", b"Settings", b"", b"Save the diggers^before the lava rises!", b"Quit"]),
        ),
        (LEVEL, level.to_bytes().unwrap()),
        (&tile(1), pack(&bitmap(128, &[[9; 3]; 128 * 128], 24))),
        ("TEXTURES/FRONTEND/MAP.BMP", pack(&bitmap(128, &[[9; 3]; 128 * 128], 24))),
        ("SOUNDS/CHEER.WAV", sound),
    ]);
}

fn edit(sandbox: &Sandbox) {
    sandbox.write(&format!("w/{TEXT}"), text_with("Dig"));
    sandbox.replace(&format!("w/{RULES}"), "seconds = 300", "seconds = 99");
    sandbox.repaint(&format!("w/{TERRAIN}"), 256, &[(0, 0)], EARTH);
    sandbox.repaint(&format!("w/{WALL}/OUT.png"), 1024, &[(0, 0)], [1, 2, 3, 255]);
    sandbox.repaint("w/TEXTURES/FRONTEND/MAP.png", 128, &[], EARTH);
}

#[track_caller]
fn has_both(sandbox: &Sandbox) {
    let level = sandbox.level();
    assert_eq!((level.seconds, level.to_save, &*level.level_path), (99, 7, "updated"));
    assert_eq!(level.cylinder.cells[95 * 256..][..2], [1, 3]);
    assert_eq!(sandbox.strings()[..2], ["Dig", "Settings"]);
    let pixels = [&*tile(0), &tile(1), "TEXTURES/FRONTEND/MAP.BMP"].map(|name| first_pixel(sandbox, name));
    assert_eq!(pixels, [[1, 2, 3], [9; 3], [9; 3]]);
    let row = &sandbox.level_list().rows[0];
    assert_eq!((row.seconds, row.to_save), (99, 7));
    assert!(sandbox.entry("game", "SOUNDS/CHEER.WAV") != sandbox.read("w/SOUNDS/CHEER.WAV"));
}

#[test]
fn a_folder_its_zip_and_the_stored_mod_all_keep_an_update() {
    let sandbox = converted_demo();
    edit(&sandbox);
    sandbox.lrx("mod share game w -o m.zip").ok();
    sandbox.lrx("mod add game w").ok();
    update(&sandbox);
    sandbox.lrx("mod status game").ok().says("these mods are out: w").says("run: lrx mod add game");
    for command in ["mod add game", "mod install game m.zip", "mod install game w"] {
        sandbox.lrx(command).ok();
        has_both(&sandbox);
    }
}

#[test]
fn extracting_again_keeps_the_record_right() {
    let sandbox = converted_demo();
    edit(&sandbox);
    update(&sandbox);
    for command in [
        "--convert=all --skip-existing",
        "--convert=all -i *.lvl --skip-existing",
        "--convert -i map.bmp --overwrite",
        "-i *.wav --skip-existing",
    ] {
        sandbox.lrx(&format!("extract game -o w {command}")).ok();
    }
    sandbox.lrx("mod install game w").ok();
    has_both(&sandbox);

    // The picture was extracted from the update, so it is no change once that is gone.
    sandbox.update_patch(&[]);
    assert!(!sandbox.lrx("mod install game w").ok().text().contains("MAP.BMP"));
}

#[test]
fn extracting_again_notices_each_changed_file_of_a_level() {
    let sandbox = converted_demo();
    let again = "extract game --convert=all -o w";
    let before = sandbox.tree("w");
    sandbox.lrx(again).ok().says("Extracted 0 files");
    for name in [LEVEL, RULES, TERRAIN] {
        sandbox.write(&format!("w/{name}"), "edited");
        sandbox.lrx(again).fails(&format!("{name}: kept"));
        std::fs::remove_file(sandbox.path(&format!("w/{name}"))).unwrap();
        sandbox.lrx(again).ok().says("Extracted 1 file");
        assert!(sandbox.tree("w") == before);
    }
    sandbox.write(&format!("titled/{RULES}"), "title = 'New'");
    sandbox.lrx("pack titled --base game/PATCH.BOX --changed-from game -o game/PATCH.BOX --overwrite").ok();
    sandbox.lrx(again).fails(&format!("{RULES}: kept"));
}

#[test]
fn runs_at_once_each_add_their_files_to_the_record() {
    let sandbox = converted_demo();
    std::thread::scope(|scope| {
        for filter in ["-i *.bmp -i *.alf", "-i *.ltx", "-x *.bmp -x *.alf -x *.ltx"] {
            let sandbox = &sandbox;
            scope.spawn(move || sandbox.lrx(&format!("extract game --convert=all -o parts {filter}")).ok());
        }
    });
    assert_eq!(sandbox.read_text("parts/lrx-baseline.json"), sandbox.read_text(RECORD));
}

#[test]
fn a_record_is_limited_by_what_is_chosen_and_not_by_the_game() {
    let sandbox = Sandbox::new();
    let names: Vec<String> = (0..90_000).map(|number| number.to_string()).collect();
    sandbox.write("a.box", archive_of_copies(&names, b""));
    sandbox.lrx("extract a.box 7 --convert=all -o w").ok();
    assert_eq!(sandbox.names("w"), ["7", "lrx-baseline.json"]);
}

#[test]
fn only_convert_all_starts_a_record_and_pack_passes_it_over() {
    let sandbox = converted_demo();
    for flags in ["-o plain", "--convert -o plain"] {
        sandbox.lrx(&format!("extract game {flags}")).ok();
        assert!(!sandbox.path("plain/lrx-baseline.json").exists());
    }
    sandbox.lrx("pack w --base game/PATCH.BOX --changed-from game -o -").ok().says("0 replaced, 0 added");
    sandbox.replace(RECORD, "\"version\": 1", "\"version\": 2");
    sandbox.lrx("mod install game w").fails("it is of version 2");
    sandbox.write(RECORD, "{");
    sandbox.lrx("mod install game w").fails("delete it");
}

#[test]
fn a_folder_without_a_record_is_warned_of() {
    let sandbox = converted_demo();
    std::fs::remove_file(sandbox.path(RECORD)).unwrap();
    edit(&sandbox);
    sandbox.lrx("mod install game w").ok();
    sandbox.update_patch(&[("LANGUAGE/POLISH.LTX", text_table(&[b"1.1", b"", b"", b"", b""]))]);
    sandbox.lrx("mod install game w").warns("it has LANGUAGE/POLISH.LTX as an earlier patch does");
}

#[test]
fn a_zip_carries_its_code_page() {
    let sandbox = converted_demo();
    sandbox.write(&format!("w/{TEXT}"), text_with("Играть"));
    sandbox.lrx("mod share game w --code-page 1251 -o m.zip").ok();
    sandbox.lrx("mod install game m.zip").ok();
    assert!(sandbox.entry("game", "LANGUAGE/UK.LTX").windows(6).any(|word| word == b"\xC8\xE3\xF0\xE0\xF2\xFC"));
}

#[test]
fn a_modded_game_names_its_mods_and_can_be_read_without_them() {
    let sandbox = converted_demo();
    sandbox.write(&format!("theirs/{RULES}"), "seconds = 9\nto_save = 1");
    sandbox.lrx("mod add game theirs").ok();
    sandbox.lrx("extract game --convert=all --gallery --no-mods -o clean").ok();
    assert!(sandbox.tree("clean") == sandbox.tree("w"));

    sandbox.lrx("extract game --convert=all -o mine").ok().says("its installed mods: theirs");
    sandbox.replace(&format!("mine/{RULES}"), "seconds = 9", "seconds = 300");
    sandbox.lrx("mod share game mine -o m.zip").warns("of the installed mod theirs");
    sandbox.lrx("mod install game m.zip").exits(0);
    assert_eq!((sandbox.level().seconds, sandbox.level().to_save), (300, 1));
}

#[test]
fn whole_entries_combine_by_meaning() {
    let sandbox = converted_demo();
    let mut level = sandbox.level();
    level.cylinder.cells[95 * 256] = 1;
    level.entities.entrances[0].count = 30;
    let table = text_table(&[b"Play", b"Whole", b"", b"Save the diggers^before the lava rises!", b"Quit"]);
    sandbox.write(
        "whole.box",
        archive(&[("COMPILED\\MOLEHILL.LVL", &level.to_bytes().unwrap()), ("LANGUAGE\\UK.LTX", &table)]),
    );
    sandbox.write(&format!("parts/{RULES}"), "seconds = 99");
    sandbox.write(&format!("parts/{TEXT}"), text_with("Dig"));
    sandbox.lrx("mod install game parts whole.box").ok();
    level.seconds = 99;
    assert!(sandbox.level() == level);
    assert_eq!(sandbox.strings()[..2], ["Dig", "Whole"]);
    let row = &sandbox.level_list().rows[0];
    assert_eq!((row.seconds, row.lemmings), (99, 30));
}

#[test]
fn of_two_files_that_disagree_the_one_that_counts_is_named() {
    let sandbox = converted_demo();
    let mut level = sandbox.level();
    level.seconds = 5;
    level.to_save = 5;
    level.cylinder.cells[95 * 256 + 9] = 1;
    sandbox.write(&format!("w/{LEVEL}"), level.to_bytes().unwrap());
    edit(&sandbox);
    let run = sandbox.lrx("mod install game w").ok().says("seconds = 99, and MOLEHILL.LVL has 5; this file counts");
    run.says("to_save = 15, and MOLEHILL.LVL has 5; the level counts")
        .says("1 cell, such as x 9, y 0; the level counts");
    let installed = sandbox.read("game/PATCH.BOX");
    sandbox.lrx("mod share game w -o m.zip").ok();
    sandbox.lrx("mod install game m.zip").ok();
    assert!(sandbox.read("game/PATCH.BOX") == installed);
}
