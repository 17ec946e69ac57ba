//! `--mod` and `--first-level`.

use crate::fixtures::*;
use crate::sandbox::*;

fn first_rows(sandbox: &Sandbox) -> Vec<String> {
    let list = sandbox.level_list();
    list.rows.iter().filter(|row| !row.is_blank()).map(|row| format!("{} {}", row.id, row.seconds)).collect()
}

#[test]
fn each_verb_reads_what_adding_the_mod_would_give() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("old/{RULES}"), "to_save = 3");
    sandbox.lrx("mod add game old").ok();
    sandbox.write(&format!("m/{RULES}"), "paint_wall = true\nseconds = 77\n[[doors]]\nx = 160");
    sandbox.write("m/SOUNDS/NEW.TXT.DAT", "new");
    let verbs = ["list game".to_owned(), "test game --deep".to_owned(), format!("cat game {LEVEL}")];
    let before = sandbox.tree("game");
    let previews = verbs.each_ref().map(|verb| sandbox.lrx(&format!("{verb} --mod m")).ok().out);
    sandbox.lrx("extract game --mod m --convert=all -o a/extracted").ok();
    sandbox.lrx("export game --mod m -o a/exported").ok();
    sandbox.lrx("extract game --mod m --no-mods --convert=all -o alone").ok();
    assert!(sandbox.tree("game") == before);
    let alone = sandbox.read_text(&format!("alone/{RULES}"));
    assert!(alone.contains("seconds = 77") && alone.contains("to_save = 15"));

    sandbox.lrx("mod add game m").ok();
    assert!(verbs.map(|verb| sandbox.lrx(&verb).ok().out) == previews);
    sandbox.lrx("extract game --convert=all -o b/extracted").ok();
    sandbox.lrx("export game -o b/exported").ok();
    assert!(sandbox.tree("a") == sandbox.tree("b"));
}

#[test]
fn a_download_can_be_previewed_and_a_bad_mod_stops_the_run() {
    let sandbox = Sandbox::with_demo();
    sandbox.write_zip("game.zip", &[("Game/LEMMINGS.BOX", &sandbox.read("game/LEMMINGS.BOX"))]);
    sandbox.write(&format!("m/{RULES}"), "seconds = 77");
    sandbox.lrx("extract game.zip --mod m --convert=all -o out").ok();
    assert!(
        sandbox
            .tree("out")
            .iter()
            .any(|(name, file)| name.ends_with(RULES) && String::from_utf8_lossy(file).contains("= 77"))
    );

    sandbox.write(&format!("second/{RULES}"), "to_save = 7");
    sandbox.lrx("mod share game second -o second.zip").ok();
    for second in ["second", "second.zip"] {
        sandbox.lrx(&format!("list game --mod m {second}")).fails("needs a --mod of its own");
    }
    sandbox.lrx("list game/greeting.chunk --mod m").fails("exactly one game");
    sandbox.write(&format!("m/{RULES}"), "seconds = 0");
    assert_eq!(sandbox.lrx("list game --mod m").fails("seconds is 0").out, b"");
}

#[test]
fn a_preview_has_the_mods_that_adding_would_put_back() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("old/{RULES}"), "to_save = 3");
    sandbox.write(&format!("m/{RULES}"), "seconds = 77");
    sandbox.lrx("mod add game old").ok();
    std::fs::remove_file(sandbox.path("game/PATCH.BOX")).unwrap();
    sandbox.lrx("extract game --mod m -o preview").ok();
    sandbox.lrx("mod add game m").ok();
    sandbox.lrx("extract game -o added").ok();
    assert!(sandbox.tree("preview") == sandbox.tree("added"));
}

#[test]
fn the_first_level_lasts_until_the_next_change() {
    let sandbox = Sandbox::with_demo();
    let official = sandbox.tree("game");
    sandbox.workshop_mod("m", "seconds = 9");
    sandbox.write(&format!("other/{TEXT}"), text_with("Dig"));
    sandbox.lrx("mod add game m --first-level NOWHERE").fails("the game has MOLEHILL and WORKSHOP");
    for undo in ["add game other", "install game m other", "remove game other"] {
        sandbox.lrx("mod install game m other --first-level workshop").ok();
        assert_eq!(first_rows(&sandbox), ["WORKSHOP 9", "MOLEHILL 300"]);
        assert!(sandbox.lrx("mod status game").ok().text().contains("WORKSHOP is the first level"));
        assert_eq!(sandbox.lrx("mod status game --json").ok().json()[0]["first_level"], "WORKSHOP");
        sandbox.lrx(&format!("mod {undo}")).ok().says("WORKSHOP is back in its own place");
        assert_eq!(first_rows(&sandbox), ["MOLEHILL 300", "WORKSHOP 9"]);
    }
    for undo in ["remove", "add"] {
        sandbox.lrx("mod remove game").ok();
        sandbox.lrx("mod add game --first-level WORKSHOP.LVL").ok();
        assert_eq!(first_rows(&sandbox), ["WORKSHOP 480", "MOLEHILL 300"]);
        sandbox.lrx(&format!("mod {undo} game")).ok();
        assert!(sandbox.tree("game") == official);
    }
}

#[test]
fn the_first_level_gets_into_no_mod() {
    let sandbox = Sandbox::with_demo();
    sandbox.workshop_mod("m", "title = 'Mine'");
    sandbox.lrx("mod add game m --first-level WORKSHOP").ok();
    sandbox.lrx("extract game --convert=all -o w").ok().says("--first-level WORKSHOP");
    sandbox.lrx("mod share game w -o w.zip").exits(0);
    for form in ["w", "w.zip"] {
        sandbox.lrx(&format!("mod install game {form}")).ok();
        assert_eq!(first_rows(&sandbox), ["MOLEHILL 300", "WORKSHOP 480"]);
    }
}

#[test]
fn a_preview_without_mods_finds_the_loose_files_of_a_small_install() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("small/PATCH.BOX", sandbox.read("game/PATCH.BOX"));
    sandbox.write(&format!("old/{RULES}"), "to_save = 3");
    sandbox.lrx("mod add small old --disc game").ok();
    sandbox.write(&format!("small/{LEVEL}"), sandbox.entry("game", LEVEL));
    sandbox.write(&format!("m/{RULES}"), "seconds = 77");
    sandbox.lrx("extract small --disc game --no-mods --mod m -o out").warns("this loose file hides");
}
