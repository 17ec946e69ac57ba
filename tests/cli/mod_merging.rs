//! What one part is, whose change it is, and what is said of it.

use lrx::format::Level;
use lrx::format::level::EntityRef;
use serde_json::json;

use crate::fixtures::*;
use crate::sandbox::*;

const TABLE: &str = "LANGUAGE/UK.LTX";

impl Sandbox {
    fn update_level(&self, edit: impl FnOnce(&mut Level)) {
        let mut level = Level::from_bytes(&self.entry("game/LEMMINGS.BOX", LEVEL)).unwrap();
        edit(&mut level);
        self.update_patch(&[(LEVEL, level.to_bytes().unwrap())]);
    }

    fn edit_record(&self, file: &str, edit: impl FnOnce(&mut serde_json::Map<String, serde_json::Value>)) {
        self.edit_json("w/lrx-baseline.json", |record| {
            edit(record["files"][file.to_uppercase()].as_object_mut().unwrap())
        });
    }
}

#[test]
fn a_position_is_one_part() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("a/{RULES}"), "[[entrances]]\nx = 40\ny = 15");
    sandbox.write(&format!("b/{RULES}"), "[[entrances]]\nx = 60");
    sandbox.lrx("mod install game a b").warns("b wins (the position of entrance 0)");
    let entrance = &sandbox.level().entities.entrances[0];
    assert_eq!((entrance.spawn_x, 95 - entrance.spawn_y), (60, 25));
}

#[test]
fn a_move_onto_another_mods_paint_names_both() {
    let sandbox = converted_demo();
    sandbox.repaint(&format!("w/{TERRAIN}"), 256, &[(60, 23)], EARTH);
    sandbox.write(&format!("b/{RULES}"), "[[entrances]]\nx = 60");
    sandbox.lrx("mod install game w b").fails(&format!("b/{RULES} and w/{TERRAIN}: {LEVEL}: entrance 0 cannot"));
}

#[test]
fn removing_lines_conflicts_with_editing_or_adding_any() {
    let sandbox = Sandbox::with_demo();
    let official = sandbox.strings();
    sandbox.write(&format!("cut/{TEXT}"), "Play\nOptions\n");
    sandbox.write(&format!("edit/{TEXT}"), official[..4].join("\n") + "\nLeave\n");
    sandbox.write(&format!("more/{TEXT}"), official.join("\n") + "\nMore\n");
    for earlier in ["edit", "more"] {
        sandbox.lrx(&format!("mod install game {earlier} cut")).warns("cut wins (line");
        assert_eq!(sandbox.strings(), official[..2]);
    }
    sandbox.lrx("mod install game cut edit").warns("edit wins (line 5)");
    assert_eq!(sandbox.strings(), [&official[..4], &["Leave".into()]].concat());
    sandbox.write(&format!("third/{TEXT}"), official.join("\n").replace("\n\n", "\nThird\n"));
    sandbox.lrx("mod install game cut third").warns("third wins (line 3)");
    assert_eq!(sandbox.strings().len(), 5);

    sandbox.lrx("mod install game more").exits(0);
    sandbox.update_patch(&[(TABLE, text_table(&[&b"Update"[..]; 7]))]);
    sandbox.lrx("mod add game").warns("an official update has changed the number of strings from 5 to 7");
}

#[test]
fn a_whole_level_with_a_moved_exit_keeps_an_update_but_one_with_a_new_model_says_that_it_does_not() {
    let sandbox = converted_demo();
    let mut level = sandbox.level();
    level.move_entity(EntityRef::Exit(0), 100, 0).and(level.move_entity(EntityRef::Exit(0), 152, 0)).unwrap();
    sandbox.write(&format!("w/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.update_level(|level| level.level_path = "updated".into());
    sandbox.lrx("mod install game w").ok();
    let found = sandbox.level();
    assert_eq!((&*found.level_path, found.entities.exits[0].placed.visual.entity.pos[0]), ("updated", 230.0));

    level.entities.exits[0].placed.max[1] += 0.5;
    sandbox.write(&format!("w/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.lrx("mod install game w").warns("an official update has changed COMPILED/MOLEHILL.LVL too");
    assert!(sandbox.level() == level);
}

#[test]
fn an_entity_is_known_again_when_an_earlier_one_is_deleted() {
    let sandbox = Sandbox::with_demo();
    sandbox.update_level(|level| {
        let mut second = level.entities.entrances[0].clone();
        second.placed.visual.entity.id = level.entities.id_count as u16;
        level.entities.id_count += 1;
        level.entities.entrances.push(second);
    });
    let mut level = sandbox.level();
    level.entities.entrances.remove(0);
    sandbox.write(&format!("deleted/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.write(&format!("first/{RULES}"), "[[entrances]]\ncount = 31");
    sandbox.write(&format!("second/{RULES}"), "[[entrances]]\n[[entrances]]\ncount = 32");
    let counts = || Vec::from_iter(sandbox.level().entities.entrances.iter().map(|entrance| entrance.count));
    sandbox.lrx("mod install game deleted first").warns("count of entrance 0 is passed over");
    assert_ne!(counts(), [31]);
    sandbox.lrx("mod install game deleted second").exits(0);
    assert_eq!(counts(), [32]);

    // An author who builds on that game knows the second entrance as the first.
    sandbox.lrx("extract game --convert=all -i *.lvl -o w").ok();
    std::fs::remove_file(sandbox.path(&format!("w/{LEVEL}"))).unwrap();
    sandbox.replace(&format!("w/{RULES}"), "count = 32", "count = 33");
    sandbox.lrx("mod install game w").exits(0);
    assert_eq!(counts(), [20, 33]);
}

#[test]
fn a_record_that_lacks_a_rule_takes_it_from_the_game() {
    let sandbox = converted_demo();
    for file in [RULES, LEVEL] {
        for key in ["seconds", "exit.0.x", "entrance.0.id"] {
            sandbox.edit_record(file, |baseline| _ = baseline["rules"].as_object_mut().unwrap().remove(key).unwrap());
        }
    }
    sandbox.lrx("mod install game w").warns("changes nothing");
    let mut level = sandbox.level();
    level.to_save = 3;
    sandbox.write(&format!("w/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.write(&format!("other/{RULES}"), "seconds = 9");
    sandbox.lrx("mod install game other w").ok();
    assert_eq!((sandbox.level().seconds, sandbox.level().to_save), (9, 3));
}

#[test]
fn a_level_that_is_recorded_by_its_content_alone_does_not_undo_an_update_in_silence() {
    let sandbox = converted_demo();
    sandbox.edit_record(LEVEL, |baseline| baseline.retain(|key, _| key == "content"));
    let mut level = sandbox.level();
    level.seconds = 9;
    sandbox.write(&format!("w/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.update_level(|level| level.skills[6] = 9);
    sandbox.lrx("mod install game w").warns("it would undo the official patch: it has a part of COMPILED/MOLEHILL.LVL");
}

#[test]
fn a_record_above_a_mod_must_be_usable_too() {
    let sandbox = converted_demo();
    sandbox.replace("w/lrx-baseline.json", "\"version\": 1", "\"version\": 2");
    sandbox.lrx("mod add game w/COMPILED").fails("it is of version 2");
}

#[test]
fn an_edited_map_and_an_edited_rules_file_are_both_named() {
    let sandbox = converted_demo();
    sandbox.lrx("extract game --convert=tiled -o w").ok();
    sandbox.replace(&format!("w/{LEVEL}.tmj"), "300", "301");
    sandbox.replace(&format!("w/{RULES}"), "miner = 2", "miner = 3");
    sandbox.lrx("mod add game w").fails(&format!("w/{RULES}: it and w/{LEVEL}.tmj have both been edited"));
}

#[test]
fn a_title_in_the_list_that_the_rules_file_does_not_show_is_named() {
    let sandbox = converted_demo();
    let mut list = lrx::format::LevelList::from_bytes(&sandbox.read("w/COMPILED/LEVELMAP.DAT")).unwrap();
    list.rows[0].title = "Hidden".into();
    sandbox.write("w/COMPILED/LEVELMAP.DAT", list.to_bytes().unwrap());
    sandbox.lrx("mod add game w").ok().says("and LEVELMAP.DAT has \"Hidden\"; the list counts");
    list.rows[0].seconds = 5;
    sandbox.write("w/COMPILED/LEVELMAP.DAT", list.to_bytes().unwrap());
    sandbox.lrx("mod add game w").warns("stay those of the level");
}

#[test]
fn a_folder_of_a_mods_level_with_fewer_rows_can_be_installed() {
    let sandbox = Sandbox::with_demo();
    let mut level = sandbox.level();
    level.cylinder.cells.truncate(95 * 256);
    level.cylinder.rows = 95;
    sandbox.write(&format!("low/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.lrx("mod add game low").exits(0);
    sandbox.lrx("extract game --convert=all -i *.lvl -o w").ok();
    sandbox.lrx("mod install game w").exits(0);
    assert!(sandbox.level() == level);
}

#[test]
fn a_mod_knows_its_changes_when_another_repeats_them_or_an_update_takes_them_in() {
    let sandbox = Sandbox::with_demo();
    for name in ["a", "b"] {
        sandbox.write(&format!("{name}/{TEXT}"), text_with("Dig"));
    }
    let status = ["a", "b"].map(|name| json!({ "name": name, "entries": [TABLE] }));
    sandbox.lrx("mod add game a b").ok();
    assert_eq!(sandbox.lrx("mod status game --json").json(), status);

    sandbox.update_patch(&[(TABLE, sandbox.entry("game", TABLE)), ("VERSION", b"2".into())]);
    let update = sandbox.read("game/PATCH.BOX");
    sandbox.lrx("mod add game").exits(0).says("0 entries changed");
    assert_eq!(sandbox.lrx("mod status game --json").json(), status);

    sandbox.write(&format!("c/{RULES}"), "seconds = 9");
    sandbox.lrx("mod add game c").ok();
    sandbox.write("game/PATCH.BOX", update);
    sandbox.lrx("mod status game").ok().says("these mods are out: a, b and c");
    sandbox.update_patch(&[]);
    sandbox.lrx("mod add game").exits(0);
    assert_eq!(sandbox.strings()[0], "Dig");
}

#[test]
fn add_tells_only_of_what_it_changes() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("a/{RULES}"), "to_save = 98");
    sandbox.write(&format!("b/{RULES}"), "to_save = 99");
    sandbox.write("b/LANGUAGE/POLISH.LTX.txt", "Łódź\n");
    sandbox.write(&format!("c/{TEXT}"), text_with("Играть"));
    sandbox.lrx("mod add game a b").warns("b wins").says("only 20 lemmings").says("number of strings");
    assert_eq!(
        sandbox.lrx("mod add game c --code-page 1251").ok().says("1 entry changed").lines(),
        [format!("replaced  {TABLE}")]
    );
    sandbox.lrx("mod remove game b").warns("to_save is 98");
}

#[test]
fn two_mods_cannot_share_a_name() {
    let sandbox = plain_game(None);
    sandbox.write("other/ONE/D/B", "other");
    for verb in ["add", "install"] {
        sandbox.lrx(&format!("mod {verb} g one other/ONE")).fails("one: it and other/ONE would both be called one");
    }
    assert_eq!(played(&sandbox), "base base base");
}

#[test]
fn an_installed_bitmap_is_not_packed_again_and_a_hidden_one_comes_back() {
    let sandbox = converted_demo();
    let stored = || sandbox.lrx(&format!("cat game {WALL}/OUT_MOLEHILL_0_0HI.BMP --raw")).ok().out;
    for (name, colour) in [("a", EARTH), ("b", [1, 2, 3, 255])] {
        sandbox.write(&format!("{name}/{WALL}/OUT.png"), sandbox.read(&format!("w/{WALL}/OUT.png")));
        sandbox.repaint(&format!("{name}/{WALL}/OUT.png"), 1024, &[(0, 0)], colour);
    }
    sandbox.write(&format!("words/{TEXT}"), text_with("Dig"));
    sandbox.lrx("mod add game a").ok();
    let of_a = stored();
    sandbox.lrx("mod add game b --level 0").warns("b wins");
    let of_b = stored();
    sandbox.lrx("mod add game words --level 9").ok();
    assert!(stored() == of_b);
    sandbox.lrx("mod remove game b").ok();
    assert!(stored() == of_a);
}

#[test]
fn what_an_earlier_release_let_in_gets_a_warning_and_stays() {
    let markers = b"<<<<<<< HEAD\nA\n=======\nB\n>>>>>>> topic\n";
    for (path, data, cause) in [
        (TEXT, &markers[..], "conflict marker"),
        (TEXT, b"", "the file is empty"),
        ("SOUNDS/CHEER.WAV", b"ID3\x03", "MP3"),
    ] {
        let sandbox = Sandbox::with_demo();
        let entry = path.trim_end_matches(".txt");
        let official = sandbox.entry("game", entry);
        sandbox.write(&format!("old/{TEXT}"), text_with("Dig"));
        sandbox.write(&format!("new/{RULES}"), "seconds = 77");
        sandbox.lrx("mod add game old").ok();
        sandbox.change_stored_mod(&[(path, data)]);
        sandbox.lrx("mod add game new").warns(cause);
        assert!(sandbox.level().seconds == 77 && sandbox.entry("game", entry) != official);
    }
}

#[test]
fn a_value_that_is_set_back_is_no_change_and_the_mod_that_still_sets_it_is_named() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("a/{RULES}"), "seconds = 9");
    sandbox.write(&format!("a/{TEXT}"), text_with("Dig"));
    sandbox.lrx("mod add game a").ok();
    for form in ["all", "tiled"] {
        sandbox.lrx(&format!("extract game --convert={form} -i *.lvl -i *.ltx -o w")).ok();
    }
    sandbox.lrx("mod add game w --dry-run").ok();
    std::fs::remove_file(sandbox.path(&format!("w/{LEVEL}.tmj"))).unwrap();
    sandbox.replace(&format!("w/{RULES}"), "seconds = 9", "seconds = 300");
    sandbox.replace(&format!("w/{TEXT}"), "Dig", "Play");
    let run = sandbox.lrx("mod add game w").says("the official value of seconds is no change, so that of a stays");
    run.says("value of line 1 is no change");
    sandbox.lrx("mod share game w -o m.zip").fails("nothing to share");
}

#[test]
fn a_rules_file_from_another_extraction_is_not_taken_for_the_recorded_one() {
    let sandbox = converted_demo();
    sandbox.update_level(|level| level.seconds = 500);
    sandbox.lrx("extract game --convert=all -o new").ok();
    sandbox.write(&format!("new/{RULES}"), sandbox.read(&format!("w/{RULES}")));
    sandbox.lrx("mod add game new").warns("it would undo the official patch");
}

#[test]
fn an_old_rules_file_cannot_undo_what_it_does_not_state() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("a/{RULES}"), "seconds = 9");
    let file = std::fs::File::options().write(true).open(sandbox.path(&format!("a/{RULES}"))).unwrap();
    file.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30)).unwrap();
    sandbox.update_level(|level| level.to_save = 3);
    sandbox.lrx("mod add game a").ok();
    sandbox.update_level(|level| level.seconds = 500);
    sandbox.lrx("mod install game a").warns("it may undo an official update");
}

#[test]
fn a_level_whose_entrance_cells_were_edited_comes_in_whole() {
    let sandbox = Sandbox::with_demo();
    let official = sandbox.level();
    let of_entrance = official.cylinder.cells.iter().position(|&cell| cell == 0x82).unwrap();
    for (index, cell) in [(of_entrance, 1), (of_entrance, 0), (95 * 256, 0x82)] {
        let mut level = official.clone();
        level.cylinder.cells[index] = cell;
        sandbox.write(&format!("m/{LEVEL}"), level.to_bytes().unwrap());
        sandbox.lrx("mod install game m").exits(0);
        assert!(sandbox.level() == level);
    }
}

#[test]
fn a_conflict_among_the_mods_of_an_earlier_release_is_told_once() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("a/{RULES}"), "[[entrances]]\nx = 40");
    sandbox.write(&format!("b/{RULES}"), "[[entrances]]\ny = 15");
    sandbox.write(&format!("c/{TEXT}"), text_with("Dig"));
    sandbox.lrx("mod add game a b").warns("b wins");
    sandbox.replace("game/lrx-mods/installed.json", "has_whole_parts", "unknown");
    sandbox.lrx("mod add game c").warns("b wins");
    sandbox.lrx("mod add game c").ok().says("c: it takes the place of the installed mod");
}

#[test]
fn only_a_mod_that_changes_a_copied_number_has_a_share_in_the_list() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("a/{RULES}"), "seconds = 9");
    sandbox.write(&format!("b/{RULES}"), "[[entrances]]\nx = 60");
    sandbox.lrx("mod add game a").ok();
    assert_eq!(sandbox.lrx("mod add game b").ok().lines(), [format!("replaced  {LEVEL}")]);

    sandbox.update_level(|level| level.cylinder.cells[72 * 256 + 60] = 1);
    sandbox.lrx("mod add game").fails("take it out: lrx mod remove GAME b");
    sandbox.lrx("mod remove game b").exits(0);
    sandbox.lrx("mod add game").exits(0);
}

#[test]
fn a_level_whose_exit_lrx_could_not_move_there_comes_in_whole() {
    let sandbox = Sandbox::with_demo();
    sandbox.update_level(|level| level.entities.exits[0].placed.visual.set_model(None));
    let mut level = sandbox.level();
    let exit = &mut level.entities.exits[0].placed;
    for point in [&mut exit.visual.entity.pos, &mut exit.min, &mut exit.max] {
        point[1] += 48.0;
    }
    sandbox.write(&format!("m/{LEVEL}"), level.to_bytes().unwrap());
    sandbox.lrx("mod add game m").exits(0);
    assert!(sandbox.level() == level);
}

#[test]
fn a_value_that_is_set_back_cancels_its_own_mods_edit_and_no_other() {
    let sandbox = Sandbox::with_demo();
    let official = sandbox.level();
    sandbox.write(&format!("first/{RULES}"), "seconds = 500");
    sandbox.write(&format!("second/{RULES}"), "seconds = 700\nto_save = 7");
    sandbox.lrx("mod install game second").ok();
    sandbox.lrx("extract game --convert=all -o w").ok();
    // The level in the folder still has 700 and 7.
    sandbox.replace(&format!("w/{RULES}"), "seconds = 700", &format!("seconds = {}", official.seconds));
    sandbox.replace(&format!("w/{RULES}"), "to_save = 7", "to_save = 8");
    sandbox.lrx("mod install game first w").ok();
    assert_eq!((sandbox.level().seconds, sandbox.level().to_save), (500, 8));
}
