//! `mod`

use serde_json::json;

use crate::fixtures::*;
use crate::sandbox::*;

#[test]
fn the_loop_goes_round_and_ends_where_it_began() {
    for (patch, original) in [(Some("Patch.Box"), "official"), (None, "base")] {
        let sandbox = plain_game(patch);
        let before = sandbox.tree("g");
        assert_eq!(sandbox.lrx("mod install g one --dry-run").ok().lines(), ["replaced  D/A"]);
        assert_eq!(sandbox.tree("g"), before);

        sandbox.write("one/D/NEW", "new");
        sandbox.lrx("mod install g one two").ok().says("Installed 2 mods");
        assert_eq!(played(&sandbox), format!("one two {original}"));
        assert!(sandbox.names("g").contains(&patch.unwrap_or("patch.box").to_owned()));
        assert_eq!(sandbox.lrx("list g").ok().lines(), ["D/A", "D/B", "D/NEW", "P"]);
        let status = [json!({"name": "one", "entries": ["D/A", "D/NEW"]}), json!({"name": "two", "entries": ["D/B"]})];
        assert_eq!(sandbox.lrx("mod status g --json").ok().json(), status);

        std::fs::remove_file(sandbox.path("one/D/NEW")).unwrap();
        assert_eq!(
            sandbox.lrx("mod install g one").ok().lines(),
            ["replaced  D/A", "  undone  D/B", "  undone  D/NEW"]
        );
        assert_eq!(played(&sandbox), format!("one base {original}"));
        assert_eq!(sandbox.lrx("mod status g").ok().lines(), ["one: 1 entry", "  D/A"]);

        sandbox.lrx("mod remove g").ok().says("Removed 1 mod");
        assert!(sandbox.tree("g") == before && !sandbox.path("g/lrx-mods").exists());
        sandbox.lrx("mod remove g").ok().says("has no mods");
        sandbox.lrx("mod install g one").ok();
        sandbox.write("one/D/A", "base");
        sandbox.lrx("mod install g one").warns("changes nothing");
        assert_eq!(sandbox.tree("g"), before);
    }
}

#[test]
fn an_official_update_becomes_the_original() {
    let sandbox = plain_game(Some("patch.box"));
    sandbox.lrx("mod install g one").ok();
    let update = archive(&[("P", b"update")]);
    sandbox.write("g/patch.box", &update);
    sandbox.lrx("mod status g").ok().says("has no mods");
    sandbox.lrx("mod install g two").ok().says("the original from now on");
    assert_eq!(played(&sandbox), "base two update");
    sandbox.lrx("mod remove g").ok();
    // The update may be someone's finished mod, so the patch before it stays.
    assert_eq!((sandbox.names("g").len(), sandbox.read("g/patch.box")), (3, update));
}

#[test]
fn the_official_patch_outlives_what_others_do_to_lrxs() {
    let sandbox = plain_game(Some("patch.box"));
    let official = sandbox.read("g/patch.box");
    sandbox.lrx("mod install g one").ok();
    std::fs::remove_file(sandbox.path("g/patch.box")).unwrap();
    sandbox.lrx("mod install g one").ok();
    assert_eq!(played(&sandbox), "one base official");

    sandbox.lrx("pack two --base g/patch.box -o g/patch.box --overwrite").ok();
    sandbox.lrx("mod remove g").warns("still has modded entries").says("left in place");
    assert!(sandbox.tree("g").values().any(|file| *file == official));
}

#[test]
fn a_stored_record_is_read_and_a_later_one_refused() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&std::path::Path::new(PROJECT).join("tests/data/mod-record-1"), "g");
    let record = "g/lrx-mods/installed.json";
    sandbox.replace(record, "\"version\": 1", "\"version\": 2");
    sandbox.lrx("mod remove g").fails("it is of version 2");
    sandbox.replace(record, "\"version\": 2", "\"version\": 1");
    assert_eq!(sandbox.lrx("mod status g").ok().lines(), ["mine: 1 entry", "  B.TXT"]);
    sandbox.lrx("mod remove g").ok();
    assert_eq!(sandbox.read("g/PATCH.BOX"), archive(&[("B.TXT", b"official")]));
}

#[test]
fn a_mod_may_be_a_zip_or_an_archive_and_the_later_wins() {
    let sandbox = plain_game(Some("patch.box"));
    let finished = archive(&[("P", b"official"), ("D\\A", b"box"), ("D\\B", b"box")]);
    sandbox.write("old.box", &finished);
    sandbox
        .write("old.zip", zip_of(zip::CompressionMethod::Deflated, &[("PATCH.BOX", &finished), ("readme.txt", b"")]));
    let files: [(&str, &[u8]); 4] =
        [("My Mod/D/A", b"zip"), ("My Mod/D/A.bak", b""), ("readme.txt", b""), ("Прочти.txt", b"")];
    sandbox.write("new.zip", zip_of(zip::CompressionMethod::Deflated, &files));
    for old in ["old.box", "old.zip"] {
        let run =
            sandbox.lrx(&format!("mod install g {old} new.zip")).warns("and new.zip both change D/A; new.zip wins");
        run.says(old).says("A.bak: left out").says("readme.txt: left out");
        assert_eq!(played(&sandbox), "zip box official");
    }
    assert_eq!(sandbox.lrx("list g").lines().len(), 3);
}

#[test]
fn mods_of_one_wall_one_level_and_one_list_combine() {
    let sandbox = converted_demo();
    let list = sandbox.read("w/COMPILED/LEVELMAP.DAT");
    for (name, x, rules) in [("a", 0, "title = 'A'\nseconds = 9"), ("b", 200, "[[entrances]]\ncount = 30")] {
        for (file, width) in [(format!("{WALL}/INN.png"), 1024), (TERRAIN.into(), 256)] {
            sandbox.write(&format!("{name}/{file}"), sandbox.read(&format!("w/{file}")));
            sandbox.repaint(&format!("{name}/{file}"), width, &[(x, 0)], EARTH);
        }
        sandbox.write(&format!("{name}/{RULES}"), rules);
    }
    let last_title = list.len() - 17;
    sandbox.write(
        "c.box",
        archive(&[("COMPILED\\LEVELMAP.DAT", &[&list[..last_title], b"other", &list[last_title + 5..]].concat())]),
    );
    assert_eq!(sandbox.lrx("mod install game a b c.box").ok().lines().len(), 6);

    sandbox.lrx("export game --format json").ok();
    let (level, rows) =
        (sandbox.read_json("exported/COMPILED/MOLEHILL.json"), sandbox.read_json("exported/COMPILED/LEVELMAP.json"));
    assert_eq!(json!([level["seconds"], level["cells"][95][0], level["cells"][95][200]]), json!([9, 1, 1]));
    assert_eq!(json!([rows[0]["title"], rows[0]["seconds"], rows[0]["lemmings"]]), json!(["A", 9, 30]));
    assert!(sandbox.lrx("cat game compiled/levelmap.dat").out.ends_with(&[b"other", &list[last_title + 5..]].concat()));

    sandbox.write(&format!("b/{RULES}"), "title = 'B'");
    sandbox.lrx("mod install game a b").warns("a and b both change COMPILED/LEVELMAP.DAT; b wins");
}

#[test]
fn a_shared_mod_has_only_its_changes_and_installs_alike() {
    let sandbox = converted_demo();
    sandbox.replace(&format!("w/{RULES}"), "builder = 10", "builder = 1");
    sandbox.replace("w/LANGUAGE/UK.LTX.txt", "Play", "Dig");
    sandbox.repaint("w/TEXTURES/FRONTEND/^BUBBLE.png", 96, &[(0, 0)], EARTH);
    sandbox.write("w/notes.md", "mine");
    sandbox.lrx("mod install game w").ok();
    let installed = sandbox.read("game/PATCH.BOX");

    let zip = sandbox.lrx("mod share game w -o -").ok().out;
    let files = unzipped(&zip);
    assert_eq!(
        files.keys().collect::<Vec<_>>(),
        [RULES, "LANGUAGE/UK.LTX.txt", "TEXTURES/FRONTEND/^BUBBLE.png", "lrx-baseline.json"]
    );
    let keys: Vec<_> = str::from_utf8(&files[RULES])
        .unwrap()
        .lines()
        .filter(|line| !line.starts_with('#') && !line.is_empty())
        .collect();
    assert_eq!(keys, ["[skills]", "builder = 1"]);
    sandbox.lrx("mod share game w -o a.zip -j1").ok();
    assert!(sandbox.read("a.zip") == zip);
    sandbox.lrx("mod share game w -o a.zip").fails("--overwrite");
    sandbox.lrx("mod share game w -o game/PATCH.BOX --overwrite").fails("one of the inputs");

    sandbox.write("finished.box", &installed);
    sandbox.lrx("mod share game finished.box -o b.zip").ok();
    assert!(unzipped(&sandbox.read("b.zip")).contains_key("LANGUAGE/UK.LTX.txt"));
    for zip in ["a.zip", "b.zip"] {
        sandbox.lrx("mod remove game").ok();
        sandbox.lrx(&format!("mod install game {zip}")).ok();
        assert!(sandbox.read("game/PATCH.BOX") == installed, "{zip}");
    }
}

#[test]
fn what_would_hide_a_mod_or_undo_the_patch_gets_a_warning() {
    let sandbox = plain_game(Some("patch.box"));
    sandbox.write("g/d/a", "loose");
    sandbox.lrx("mod install g one").warns("g/d/a: this loose file hides the modded D/A");
    sandbox.write("two/P", "base");
    sandbox.lrx("mod install g two").warns("two/P: it would undo the official patch");
    sandbox.write("two/P", "mine");
    sandbox.lrx("mod install g two").ok();
}

#[test]
fn any_error_leaves_the_game_as_it_was() {
    let sandbox = plain_game(Some("patch.box"));
    let zip = |name: &str, data: &[u8]| zip_of(zip::CompressionMethod::Deflated, &[("D/A", b"x"), (name, data)]);
    sandbox.write("up.zip", zip("../UP", b""));
    sandbox.write("bomb.zip", zip("D/BIG", &vec![0; 2 << 20]));
    sandbox.write("bad/D/X.png", "junk");
    for _ in 0..2 {
        let before = sandbox.tree("");
        sandbox.lrx("mod install g two up.zip").fails("unsafe name").says("left as it was");
        sandbox.lrx("mod install g bomb.zip --max-output 1M").fails("past the limit");
        sandbox.lrx("mod install g two bad").fails("not a readable PNG");
        sandbox.lrx("mod install g missing").fails("missing: ");
        sandbox.lrx("mod install one g").fails("GAME comes first");
        assert!(sandbox.tree("") == before);
        sandbox.lrx("mod install g one").ok();
    }
}

#[test]
fn a_small_install_is_modded_against_its_disc() {
    let sandbox = plain_game(Some("patch.box"));
    std::fs::create_dir(sandbox.path("cd")).unwrap();
    std::fs::rename(sandbox.path("g/lemmings.box"), sandbox.path("cd/LEMMINGS.BOX")).unwrap();
    sandbox.write("one/D/B", "base");
    sandbox.lrx("mod install g one").fails("add --disc");
    assert_eq!(sandbox.lrx("mod install g one --disc cd").ok().lines(), ["replaced  D/A"]);
}

#[test]
fn installs_at_once_take_turns() {
    let sandbox = plain_game(Some("patch.box"));
    let before = sandbox.tree("g");
    std::thread::scope(|scope| {
        for command in ["mod install g one", "mod install g two", "mod remove g"] {
            let sandbox = &sandbox;
            scope.spawn(move || (0..8).for_each(|_| _ = sandbox.lrx(command).ok()));
        }
    });
    sandbox.lrx("mod remove g").ok();
    assert_eq!(sandbox.tree("g"), before);
}

#[cfg(windows)]
#[test]
fn a_running_game_is_named_and_a_read_only_patch_is_no_obstacle() {
    let sandbox = plain_game(Some("patch.box"));
    let before = sandbox.tree("g");
    let held = hold(&sandbox, "g/patch.box");
    sandbox.lrx("mod install g one").fails("if the game is running");
    assert_eq!(sandbox.tree("g"), before);
    let mut permissions = held.metadata().unwrap().permissions();
    drop(held);
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("g/patch.box"), permissions).unwrap();
    ["mod install g one", "mod install g two", "mod remove g"].iter().for_each(|command| _ = sandbox.lrx(command).ok());
    assert_eq!(sandbox.tree("g"), before);
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_needs_rights_is_named() {
    let sandbox = plain_game(Some("patch.box"));
    let script = "chmod a-w g; trap 'chmod u+w g' EXIT; lrx mod install g one --dry-run; lrx mod install g one";
    sandbox.unprivileged_shell(script).fails("make it writable").says("Would install");
}

#[test]
fn a_loose_file_of_the_game_is_no_part_of_a_mod_until_it_is_edited() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game --convert=all -o w").ok();
    sandbox.write("w/LANGUAGE/UK.LTX.txt", [b"x", &sandbox.read("w/LANGUAGE/UK.LTX.txt")[..]].concat());
    assert_eq!(sandbox.lrx("mod install game w").ok().says("as a loose file").lines(), ["replaced  LANGUAGE/UK.LTX"]);
    sandbox.lrx("mod share game w -o m.zip").ok();
    assert_eq!(
        Vec::from_iter(unzipped(&sandbox.read("m.zip")).into_keys()),
        ["LANGUAGE/UK.LTX.txt", "lrx-baseline.json"]
    );
    sandbox.write("w/BADGE.png", png(1, &[[1, 2, 3, 255]]));
    sandbox.lrx("mod install game w").warns("hides the modded BADGE.BMP");
}
