//! `test --deep`, and the same checks after a merge.

use lrx::format::Sprite;
use serde_json::json;

use crate::fixtures::*;
use crate::sandbox::*;

const SOUND: &str = "SOUNDS/CHEER.WAV";
const SPRITE: &str = "SPRITES/MOLE.SPR";
const LFS: &[u8] = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 350000\n";

fn kinds(report: &serde_json::Value, list: &str) -> Vec<String> {
    let mut kinds: Vec<String> =
        report[list].as_array().unwrap().iter().map(|one| one["kind"].as_str().unwrap().into()).collect();
    kinds.dedup();
    kinds
}

#[test]
fn a_deep_test_counts_and_holds_nothing_private() {
    let sandbox = Sandbox::with_demo();
    let run = sandbox.lrx("test game --deep --json").exits(0);
    let report = &run.json()[0];
    let counts =
        ["levels", "fluids", "clips", "views", "sounds", "strings", "blank_rows"].map(|name| &report["counts"][name]);
    assert_eq!(json!([counts, report["errors"], report["retail"]]), json!([[2, 6, 3, 32, 1, 10, 123], [], null]));
    assert!(!run.text().contains("game/") && !run.text().contains("Mountain"));
    sandbox.lrx("test game --json").exits(2);
}

#[test]
fn a_deep_test_finds_each_kind_of_fault() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.level();
    level.textures.extend((0..9).map(|number| format!("Gone{number}")));
    level.sounds.extend(["cheer".into(), "boo".into()]);
    level.cylinder.mesh.materials[3].texture += "x";
    level.sprites.push("gone".into());
    level.cylinder.cells.pop();
    level.entities.doors[0].entity.id = 10;
    level.entities.exits[0].placed.part_mins.push([0.0; 3]);
    level.skills[0] = 100;
    level.to_save = 40_001;
    level.entities.entrances[0].count = 40_000;
    let mut sprite = Sprite::from_bytes(&sandbox.entry("game", SPRITE)).unwrap();
    sprite.clips[0].frames[0].views[0].right = 999;
    sprite.clips[1].frames[0].views[0].sheet = "gone".into();
    let mut list = sandbox.level_list();
    list.rows[1].id = "gone".into();
    list.rows[1].title = "x".repeat(128);
    sandbox.update_patch(&[
        (LEVEL, level.to_bytes().unwrap()),
        (SPRITE, sprite.to_bytes().unwrap()),
        (LIST, list.to_bytes().unwrap()),
        ("TEXTURES/^NEW.BMP", bitmap(1, &[[0; 3]], 24)),
    ]);
    let expected = "missing_texture missing_tile missing_sheet missing_sprite missing_sound missing_level alpha_file \
        outside_sheet row_disagrees title_length grid texture_count entity_id dangling_reference part_boxes \
        skill_count entrance_count to_save";
    assert_eq!(kinds(&sandbox.lrx("test game --deep --json").exits(0).json()[0], "warnings").join(" "), expected);
    assert!(!sandbox.lrx("test game --deep").warns("and 4 more like these").err.contains("GONE8"));
    sandbox.lrx("test game --deep -v").warns("GONE8");

    sandbox.update_patch(&[(SOUND, b"OggS".to_vec()), (LEVEL, [sandbox.entry("game", LEVEL), vec![0]].concat())]);
    assert!(sandbox.lrx("test game").ok().text().contains("all sound"));
    assert_eq!(
        kinds(&sandbox.lrx("test game --deep --json").exits(1).json()[0], "errors"),
        ["wrong_format", "unreadable"]
    );
}

#[test]
fn a_loose_file_that_is_not_checked_does_not_count_as_being_there() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.level();
    level.sprites.push("Mine".into());
    sandbox.update_patch(&[(LEVEL, level.to_bytes().unwrap())]);
    sandbox.write("game/SPRITES/MINE.SPR", "junk");
    sandbox.lrx("test game --deep").warns("SPRITES/MINE.SPR");
}

#[test]
fn a_game_that_looks_retail_is_compared_with_the_known_counts() {
    let sandbox = Sandbox::with_demo();
    // The retail patch 1.1 has 311 entries, and the demo's has 4.
    let names: Vec<String> = (0..306).map(|number| format!("{number}.DAT")).collect();
    let mut entries: Vec<(&str, Vec<u8>)> = names.iter().map(|name| (name.as_str(), vec![])).collect();
    entries.push((LEVEL, sandbox.entry("game", LEVEL)));
    sandbox.update_patch(&entries);
    let run = sandbox.lrx("test game --deep").exits(0);
    for line in [
        "1 of 48 counts are those of the retail game",
        "levels in the game: 2, and not 102",
        "levels in all level files: 3, and not 105",
    ] {
        assert!(run.text().contains(line), "{}", run.text());
    }
}

#[test]
fn a_mod_cannot_replace_an_entry_by_something_else() {
    let sandbox = Sandbox::with_demo();
    let before = sandbox.tree("game");
    let level = sandbox.entry("game", LEVEL);
    for (name, data, cause) in [
        (LEVEL, &b""[..], "the file is empty"),
        (LEVEL, &level[..level.len() - 9], "truncated"),
        (LEVEL, LFS, "Git LFS pointer"),
        (TEXT, LFS, "Git LFS pointer"),
        (TEXT, b"", "the file is empty"),
        ("TEXTURES/FRONTEND/MAP.BMP", &bitmap(9, &[[0; 3]; 81], 24)[..99], "truncated"),
        (SOUND, b"ID3\x03", "it is an MP3 file"),
        (SOUND, &sandbox.entry("game", SOUND)[..999], "truncated"),
    ] {
        sandbox.write(&format!("m/{name}"), data);
        let run = sandbox.lrx("mod install game m").fails(cause).says(&format!("error: m/{name}: "));
        assert!(!run.err.contains("changes nothing"));
        sandbox.lrx("pack m --base game/PATCH.BOX --changed-from game -o -").warns(cause);
        std::fs::remove_dir_all(sandbox.path("m")).unwrap();
    }
    assert!(sandbox.tree("game") == before);
    sandbox.write(&format!("m/{LEVEL}"), [level, vec![0]].concat());
    sandbox.lrx("mod install game m").warns("1 byte after its last record");
}

#[test]
fn what_the_game_may_not_take_is_warned_of() {
    let sandbox = converted_demo();
    let mut float = sandbox.entry("game", SOUND);
    float[20] = 3;
    let mut sprite = Sprite::from_bytes(&sandbox.entry("game", SPRITE)).unwrap();
    sprite.clips.pop();
    sprite.clips[0].frames.pop();
    sandbox.write(&format!("w/{SOUND}"), float);
    sandbox.write(&format!("w/{SPRITE}"), sprite.to_bytes().unwrap());
    sandbox.write("w/TEXTURES/SHEETS/$MOLE.png", png(2, &[EARTH; 4]));
    let lone_cells: Vec<(usize, usize)> = (0..900).map(|cell| (cell % 128 * 2, cell / 128 * 2)).collect();
    sandbox.repaint(&format!("w/{TERRAIN}"), 256, &lone_cells, EARTH);
    let run = sandbox.lrx("mod install game w").warns("CHEER.WAV: it is in floating point").says("16-bit PCM");
    let run = run.says("it has lost the clip hop").says("clip walk has 3 frames, and had 4").says("outside its sheet");
    run.says("$MOLE.png: the picture is 2 x 2, and replaces one of 192 x 96")
        .says("so the game may crash")
        .says("y 0 to 15");
}

#[test]
fn two_good_mods_that_make_a_bad_level_are_both_named() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("greedy/{RULES}"), "to_save = 20");
    sandbox.write(&format!("few/{RULES}"), "[[entrances]]\ncount = 16");
    sandbox.lrx("mod install game few").ok();
    sandbox
        .lrx("mod add game greedy")
        .warns(&format!("few/{RULES} and greedy/{RULES}: {LEVEL}: to_save is 20, but there are only 16"));
}

#[test]
fn messages_name_the_true_cause() {
    let sandbox = converted_demo();
    let with_rules = |text: &[u8]| {
        sandbox.write(&format!("m/{RULES}"), text);
        sandbox.lrx("mod install game m")
    };
    with_rules("title = “Hill”".as_bytes()).fails("line 1: it has the curly quote “");
    with_rules("\nseconds\u{A0}= 5".as_bytes()).fails("line 2: it has a no-break space");
    with_rules("title = \"“Hill”\"".as_bytes()).ok();
    with_rules(b"title = '\xC7\xE5\xE2\xE5'").warns("looks like nonsense");
    with_rules(b"title = 'L\x92\xE9t\xE9 \xE0 No\xEBl'").ok();

    let terrain = format!("w/{TERRAIN}");
    sandbox.repaint(&terrain, 256, &[(0, 0)], [9, 9, 9, 0]);
    sandbox.lrx("mod install game w").says("changes nothing");
    sandbox.repaint(&terrain, 256, &[(0, 0)], EARTH);
    let painted = rgba(&sandbox.read(&terrain));
    let with_gamma = |gamma: f64| {
        let shift = |value: u8| (255.0 * (f64::from(value) / 255.0).powf(gamma)).round() as u8;
        sandbox.write(&terrain, png(256, &painted.iter().map(|pixel| pixel.map(shift)).collect::<Vec<_>>()));
        sandbox.lrx("mod install game w")
    };
    with_gamma(2.2 / 1.8).ok().says("colour profile").says("1 of its cells change");
    with_gamma(2.2).fails("colour profile");
}

#[test]
fn a_mod_is_refused_if_its_level_does_not_fill_the_grid() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.level();
    level.cylinder.cells.truncate(10);
    let before = sandbox.tree("game");
    for (folder, name) in [("short", LEVEL), ("new", "COMPILED/NEW.LVL")] {
        sandbox.write(&format!("{folder}/{name}"), level.to_bytes().unwrap());
        for verb in ["mod add game", "mod install game", "mod share -o shared.zip game"] {
            sandbox.lrx(&format!("{verb} {folder}")).fails("it has 10 cells, and its grid of 256 x 96 needs 24,576");
        }
    }
    assert!(sandbox.tree("game") == before);
    sandbox.lrx("pack short -o short.box").warns("it has 10 cells");
}

#[test]
fn such_a_level_that_was_installed_before_blocks_no_other_mod() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.level();
    level.level_path = "replaced whole".into();
    sandbox.write(&format!("old/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.lrx("mod add game old").exits(0);
    // This release would not install it, so the store's copy is changed afterwards.
    level.cylinder.cells.truncate(10);
    sandbox.change_stored_mod(&[(LEVEL, &level.to_bytes().unwrap())]);

    sandbox.write(&format!("new/{RULES}"), "seconds = 77");
    sandbox.lrx("mod add game new").warns("it has 10 cells");
    assert_eq!((sandbox.level().seconds, sandbox.level().cylinder.cells.len()), (77, 10));
}
