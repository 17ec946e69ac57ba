//! What git, spreadsheets, editors and sync tools leave in a working folder.

use crate::fixtures::*;
use crate::sandbox::*;

const INSTALL: &str = "mod install game w";
const PACK: &str = "pack w --changed-from game --base game/PATCH.BOX -o -";

fn in_conflict(text: &str) -> String {
    format!("<<<<<<< HEAD\r\n{text}\n=======\n{text}\n>>>>>>> topic\n")
}

#[test]
fn conflict_markers_are_named_in_every_file_of_a_mod() {
    let sandbox = converted_demo();
    sandbox.lrx("extract game --convert=tiled -o w").ok();
    for name in [TEXT, RULES, &format!("{LEVEL}.tmj"), "PATCH.LST", "lrx-baseline.json"] {
        let path = format!("w/{name}");
        let text = sandbox.read_text(&path);
        sandbox.write(&path, in_conflict(&text));
        for command in [INSTALL, PACK].into_iter().filter(|&command| command == INSTALL || !name.ends_with("json")) {
            sandbox.lrx(command).fails(&format!("{name}: line 1: it has git's conflict marker <<<<<<<"));
        }
        sandbox.write(&path, text);
    }
    sandbox.write(
        "w/PATCH.LST",
        format!("\u{FEFF}{}", in_conflict("a")).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    sandbox.write(&format!("w/{TEXT}"), text_with("======="));
    sandbox.lrx(INSTALL).fails("PATCH.LST: line 1: it has git's").says("conflict marker =======");
}

#[test]
fn conflict_markers_are_named_in_the_other_text_files() {
    let sandbox = Sandbox::with_demo();
    sandbox.pipe("/a", "paths pack -o tree").ok();
    sandbox.write("disc.cue", in_conflict("FILE \"a.bin\" BINARY\nTRACK 01 MODE1/2048\nINDEX 01 00:00:00"));
    sandbox.write("a.pem", in_conflict("-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----"));
    sandbox.write("game/lrx-mods/installed.json", in_conflict("{}"));
    for command in
        ["paths pack", "paths match tree -", "explain", "list disc.cue", "paths list a.pem", "mod status game"]
    {
        sandbox.pipe(in_conflict("/a"), command).says("line 1: it has git's conflict marker");
    }
}

#[test]
fn a_string_of_the_game_may_look_like_anything() {
    let sandbox = Sandbox::with_demo();
    sandbox.update_patch(&[("LANGUAGE/UK.LTX", text_table(&[b"Play, now", b">>>>>>> A, B & C", b"\"Oh,\tno\""]))]);
    sandbox.lrx("extract game --convert=all -i *.ltx -o w").ok();
    sandbox.replace(&format!("w/{TEXT}"), "Play", "Dig");
    sandbox.replace(&format!("w/{TEXT}"), "Oh", "Ah");
    sandbox.lrx(INSTALL).ok();
}

#[test]
fn other_line_endings_are_no_change() {
    for (official, saved) in [("a\r\nb\r\n", "a\nb\n"), ("a\nb", "a\r\nb"), ("a\r\nb\nc", "a\nb\nc")] {
        let sandbox = Sandbox::with_demo();
        sandbox.update_patch(&[("NOTES.LST", official.into())]);
        sandbox.lrx("extract game --convert=all -i *.lst -o w").ok();
        sandbox.write("w/NOTES.LST", saved);
        sandbox.lrx(INSTALL).says("NOTES.LST: it differs only in its line endings").warns("changes nothing");
        sandbox.lrx(PACK).ok().says("0 replaced");
        sandbox.write("w/NOTES.LST", format!("{saved}\n"));
        assert_eq!(sandbox.lrx(INSTALL).ok().lines(), ["replaced  NOTES.LST"]);
    }
}

#[test]
fn a_text_from_a_spreadsheet_is_warned_of() {
    let sandbox = Sandbox::with_demo();
    for (text, cause) in [
        ("Go\n\"Options\"\n\n\"Dig, then \"\"build\"\"\"\nQuit\n", "line 2 and 1 more line: it is in quotes"),
        ("Go\ttoo long?\nOptions\n\nSave\nQuit\n", "line 1: it has a second column"),
        ("Go;why?\nOptions;\n;\nSave;\nQuit;\n", "line 1 and 4 more lines: it has a second column"),
        ("Go,why?\nOptions,\n\nSave,\nQuit,\n", "it has a second column"),
        ("Go\nThis & that\n\nSave\nQuit\n", "line 2: the game's font does not draw &"),
    ] {
        sandbox.write(&format!("w/{TEXT}"), text);
        sandbox.lrx(INSTALL).warns(cause);
    }
    sandbox.lrx("pack w -o -").ok().says("line 2: the game's font does not draw &");
    sandbox.write(&format!("w/{TEXT}"), text_with("Say \"go\", then dig; or not"));
    sandbox.lrx(INSTALL).ok();
    sandbox.write(&format!("w/{RULES}"), "title = 'Up & down'");
    sandbox.lrx(INSTALL).warns("line 1: the game's font does not draw &");
}

#[test]
fn all_lacking_characters_are_listed_and_the_hint_works() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("w/{TEXT}"), "Jouer\u{202F}!\nA\u{200B}\u{2212}\n\nSave\nQuit\n");
    let run =
        sandbox.lrx(INSTALL).fails("U+202F, line 1; type a plain space instead").says("U+200B, line 2; delete it");
    assert!(!run.says("type - instead").err.contains("--code-page"));
    sandbox.write(&format!("w/{TEXT}"), text_with("Dağ"));
    sandbox.lrx(INSTALL).fails("type g instead").says("--code-page 1254");
    sandbox.lrx(&format!("{INSTALL} --code-page 1254")).ok();
}

#[test]
fn hidden_files_and_placeholders_are_no_entries_unless_the_game_has_them() {
    let sandbox = Sandbox::with_demo();
    sandbox.update_patch(&[("SOUNDS/.OWN", b"old".into())]);
    for name in
        ["SOUNDS/.OWN", "SOUNDS/.gitkeep", "COMPILED/a.tiled-project", "COMPILED/a.tiled-session", ".old/PATCH.LST"]
    {
        sandbox.write(&format!("w/{name}"), "new");
    }
    assert_eq!(sandbox.lrx(INSTALL).ok().says("left out: 4 files").lines(), ["replaced  SOUNDS/.OWN"]);
    sandbox.lrx("mod remove game").ok();
    sandbox.write("w/LANGUAGE/.POLISH.LTX.txt.icloud", "bplist00");
    sandbox.lrx(PACK).warns("the real POLISH.LTX.txt is not there").says("1 replaced, 0 added");
    sandbox.lrx(INSTALL).warns("cloud placeholder");
}

#[test]
fn a_stray_zip_file_neither_stops_a_mod_nor_becomes_entries() {
    let sandbox = Sandbox::with_demo();
    sandbox.write(&format!("w/{TEXT}"), text_with("Dig"));
    sandbox.write_zip("w/SOUNDS/takes.zip", &[("one.dat", b"x"), ("sounds/two.wav", &vec![0; 2 << 20])]);
    sandbox.write_zip("w/TEXTURES/shots.zip", &[("TITLE.png", b"x"), ("textures/new.dat", b"x")]);
    sandbox.write_zip("w/tools.zip", &[("virtual.box", b"junk")]);
    sandbox.write("w/cut.zip", &sandbox.read("w/SOUNDS/takes.zip")[..60]);
    let run = sandbox.lrx(&format!("{INSTALL} --max-output 1M")).warns("cut.zip: left out, since it cannot be opened");
    assert_eq!(run.says("takes.zip: left out, since it is no part of the mod").lines(), ["replaced  LANGUAGE/UK.LTX"]);

    sandbox.write_zip("only/inner.zip", &[("SOUNDS/NEW.DAT", b"x")]);
    assert_eq!(sandbox.lrx("mod add game only").ok().lines(), ["   added  SOUNDS/NEW.DAT"]);
}

#[test]
fn another_mods_zip_file_counts_with_a_note_but_not_in_an_extracted_folder() {
    let sandbox = converted_demo();
    for folder in ["w", "own"] {
        sandbox.write(&format!("{folder}/{TEXT}"), text_with("Dig"));
        sandbox.write_zip(&format!("{folder}/old.zip"), &[(RULES, b"seconds = 9")]);
    }
    sandbox.lrx(INSTALL).ok().says("old.zip: left out");
    assert_eq!(sandbox.level().seconds, 300);
    sandbox.lrx("mod install game own").ok().says("old.zip: its files count");
    assert_eq!(sandbox.level().seconds, 9);
}

#[test]
fn a_zip_file_without_dates_is_placed_as_any_other() {
    let sandbox = Sandbox::with_demo();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(sandbox.path("m.zip")).unwrap());
    let options = zip::write::SimpleFileOptions::default().system(zip::System::Unix).unix_permissions(0o644);
    for (name, data) in
        [("TITLE.png", png(320, &[EARTH; 320 * 200])), ("install.txt", vec![]), ("a.tiled-project", vec![])]
    {
        zip.start_file(name, options).unwrap();
        std::io::Write::write_all(&mut zip, &data).unwrap();
    }
    zip.finish().unwrap();
    assert_eq!(sandbox.lrx("mod add game m.zip").ok().lines(), ["replaced  TEXTURES/FRONTEND/TITLE.BMP"]);
}
