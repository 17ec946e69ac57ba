//! What 90d610f promised still holds. It wrote `tests/data/release-1`: never renew that.

use std::path::Path;

use serde_json::json;

use crate::sandbox::*;

fn stored() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&Path::new(PROJECT).join("tests/data/release-1"), ".");
    sandbox
}

#[test]
fn its_converted_folder_packs_to_its_archive() {
    let sandbox = stored();
    let run = sandbox.lrx("pack converted --base game/LEMMINGS.BOX -o -").ok().says("0 replaced, 0 added");
    assert_eq!(run.out, sandbox.read("game/LEMMINGS.BOX"));

    sandbox.lrx("pack converted -o anew.box").ok().says("6 entries");
    sandbox.lrx("extract anew.box --convert -o anew").ok();
    for picture in ["ART/WALL.png", "ART/$KEY.png", "ART/^ORB.png"] {
        let [old, new] = ["converted", "anew"].map(|folder| rgba(&sandbox.read(&format!("{folder}/{picture}"))));
        assert_eq!(old, new, "{picture}");
    }
}

#[test]
fn its_converted_folder_is_already_there() {
    let sandbox = stored();
    let before = sandbox.tree("converted");
    sandbox.lrx("extract game --convert -o converted").ok().says("Extracted 0 files").says("5 already there");
    assert!(sandbox.tree("converted") == before);
}

#[test]
fn its_gallery_is_known_as_unedited() {
    let sandbox = stored();
    sandbox.lrx("extract game --convert --gallery -i wall.bmp -o converted").ok();
    assert_eq!(String::from_utf8(sandbox.read("converted/index.html")).unwrap().matches("<img ").count(), 1);
}

#[test]
fn its_patch_packed_file_and_path_tree_open() {
    let sandbox = stored();
    let table = text_table(&[b"Graj", b"", b"koniec"]);
    assert_eq!(sandbox.lrx("cat patch.box language/polish.ltx").ok().out, table);
    assert_eq!(sandbox.lrx("decode dig.packed").ok().text(), "Dig, dig, dig! ".repeat(20));
    assert_eq!(sandbox.lrx("paths list paths.tree").ok().lines(), ["/el/8/os", "/el/9/os", "/iso/$arch"]);
}

#[test]
fn its_flags_are_all_there() {
    stored().has_the_flags_in("flags.txt");
}

#[test]
fn its_exit_codes_hold() {
    let sandbox = stored();
    for (code, command) in [
        (0, "extract --convert game -o out"),
        (0, "test game -q -j1 --no-mmap --max-output 1M"),
        (0, "paths match paths.tree /el/8/os"),
        (1, "paths match paths.tree /el/7/os"),
        (1, "list game -i *.wav"),
        (1, "cat game missing"),
        (1, "decode flags.txt"),
        (1, "pack converted -o patch.box"),
        (2, "extract"),
        (2, "extract game --raw --convert"),
        (2, "extrat game"),
    ] {
        assert_eq!(sandbox.lrx(command).code, Some(code), "{command}");
    }
}

#[test]
fn its_json_fields_hold() {
    let sandbox = stored();
    let holds = |command: &str, expected: serde_json::Value| {
        let has_all =
            |row: &serde_json::Value| expected.as_object().unwrap().iter().all(|(key, value)| row[key] == *value);
        assert!(sandbox.lrx(command).ok().json().iter().any(has_all), "{command}: {expected}");
    };
    holds(
        "list patch.box --json",
        json!({"name": "LANGUAGE/POLISH.LTX", "archive": "patch.box", "offset": 53, "size": 29, "unpacked_size": 29, "packed": false}),
    );
    holds("paths list paths.tree --json", json!({"path": "/iso/$arch"}));
    holds(
        "explain dig.packed --json",
        json!({"kind": "header", "name": "chunk count", "value": 1, "meaning": "", "bit": 0, "bits": 8}),
    );
    holds("explain dig.packed --json", json!({"kind": "literal", "byte": 68, "out": 0, "bits": 8}));
    holds("explain dig.packed --json", json!({"kind": "copy", "length": 285, "distance": 15, "out": 15}));
    holds("explain dig.packed --json", json!({"kind": "end", "out": 300}));
    holds("explain dig.packed --json --summary", json!({"kind": "chunk", "index": 0, "method": "coded", "size": 300}));
    holds("explain paths.tree --json --format pathtree", json!({"kind": "edge", "text": "iso"}));
}
