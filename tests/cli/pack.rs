//! `pack`

use crate::sandbox::*;

fn tile(grey: u8) -> Vec<u8> {
    bitmap(8, &[[grey; 3]; 64], 24)
}

#[test]
fn a_folder_becomes_an_archive_that_the_game_reads() {
    let sandbox = Sandbox::new();
    for name in ["w/.git/config", "w/d/thumbs.db", "w/desktop.ini", "w/.DS_Store"] {
        sandbox.write(name, "clutter");
    }
    sandbox.write("w/d/tile.bmp", tile(1));
    sandbox.write("w/kept.bmp", lrx::packed::encode(&tile(2), lrx::packed::Compression::new(0).unwrap()).unwrap());
    sandbox.write("w/café.txt", "text");
    let packed = lrx::packed::encode(&tile(1), Default::default()).unwrap();
    let expected =
        archive(&[("CAFÉ.TXT", b"text"), ("D\\TILE.BMP", &packed), ("KEPT.BMP", &sandbox.read("w/kept.bmp"))]);
    for jobs in [1, 4] {
        sandbox.lrx(&format!("pack w -o w/self.box --overwrite -j{jobs}")).ok();
        assert_eq!(sandbox.read("w/self.box"), expected);
    }
    sandbox.lrx("pack w -o w/self.box").fails("--overwrite");
}

#[test]
fn extracting_and_packing_with_the_base_changes_nothing() {
    let sandbox = Sandbox::with_demo();
    sandbox.write("game/GAPS.BOX", [archive(&[("Z", b"z"), ("a", b"a")]), b"trailer".into()].concat());
    for (number, flags) in ["", " --raw", " --convert --gallery"].into_iter().enumerate() {
        for base in ["LEMMINGS", "PATCH", "GAPS"] {
            sandbox.lrx(&format!("extract game/{base}.BOX -o {base}{number}{flags}")).ok();
            sandbox.lrx(&format!("pack {base}{number} --base game/{base}.BOX -o out.box --overwrite -l1")).ok();
            assert!(sandbox.read("out.box") == sandbox.read(&format!("game/{base}.BOX")), "{base}{flags}");
        }
    }
}

#[test]
fn a_mod_holds_the_old_patch_and_what_changed() {
    let sandbox = Sandbox::new();
    sandbox.write("g/LEMMINGS.BOX", archive(&[("SAME.BMP", &pack(&tile(1))), ("EDIT", b"old"), ("P", b"base")]));
    sandbox.write("g/PATCH.BOX", archive(&[("P", b"patch"), (".\\PATCH.LST", b"old"), ("GONE", b"stays")]));
    sandbox.lrx("extract g -o w -x gone").ok();
    ["w/EDIT", "w/PATCH.LST", "w/added", "g/EDIT"].iter().for_each(|name| sandbox.write(name, "new"));
    sandbox.lrx("pack w --changed-from g -o alone.box").warns("lacks 2 of its entries");

    let run = sandbox.lrx("pack w --base g/PATCH.BOX --changed-from g -o g/PATCH.BOX --overwrite").ok();
    insta::assert_snapshot!(run.err, @r"
    replaced  PATCH.LST
       added  ADDED
    replaced  EDIT
    Packed 5 entries (126 B) into g/PATCH.BOX: 2 replaced, 1 added
    ");
    let expected = [("P", "patch"), (".\\PATCH.LST", "new"), ("GONE", "stays"), ("ADDED", "new"), ("EDIT", "new")];
    assert_eq!(sandbox.read("g/PATCH.BOX"), archive(&expected.map(|(name, data)| (name, data.as_bytes()))));
}

#[test]
fn an_edit_that_was_undone_replaces_the_bases_entry() {
    let sandbox = Sandbox::new();
    sandbox.write("g/LEMMINGS.BOX", archive(&[("A", b"original")]));
    sandbox.write("mod.box", archive(&[("A", b"edited")]));
    sandbox.write("w/A", "original");
    assert_eq!(sandbox.lrx("pack w --base mod.box --changed-from g -o -").ok().out, sandbox.read("g/LEMMINGS.BOX"));
}

#[test]
fn changed_entries_of_one_name_keep_the_games_order() {
    let sandbox = Sandbox::new();
    sandbox.write("g/LEMMINGS.BOX", archive(&[("A", b"1"), ("A", b"2"), ("A", b"3"), ("A", b"4")]));
    // The largest file is packed first, which must not show in the result.
    for (name, text) in [("A", "w"), ("A~2", "xx"), ("A~3", "yyyy"), ("A~4", "zzz")] {
        sandbox.write(&format!("w/{name}"), text);
    }
    for jobs in [1, 4] {
        sandbox.lrx(&format!("pack w --changed-from g -o mod.box --overwrite -j{jobs}")).ok();
        assert_eq!(sandbox.read("mod.box"), archive(&[("A", b"w"), ("A", b"xx"), ("A", b"yyyy"), ("A", b"zzz")]));
    }
}

#[test]
fn faults_are_found_before_anything_is_written() {
    let refused = |files: &[(&str, &[u8])], cause: &str| {
        let sandbox = Sandbox::new();
        files.iter().for_each(|(name, data)| sandbox.write(&format!("w/{name}"), data));
        sandbox.lrx("pack w -o out.box").fails(cause);
        assert_eq!(sandbox.names("").len(), files.len());
    };
    refused(&[("łódź.txt", b"")], "Windows-1252 has no 'ł'");
    refused(&[("X.BMP", &tile(0)), ("X.png", b"")], "w/X.png: it and w/X.BMP would both become X.BMP");
    refused(&[("X.BMP", &pack(&tile(0))[..20])], "X.BMP: chunk 0, offset 1: truncated");
    refused(&[("X.png", b"GIF89a, in fact")], "not a readable PNG");
    if cfg!(target_os = "linux") {
        refused(&[("a.txt", b""), ("A.TXT", b"")], "would both become A.TXT");
    }
}

#[cfg(unix)]
#[test]
fn four_gibibytes_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("w/sparse", "");
    std::fs::File::create(sandbox.path("w/sparse")).unwrap().set_len(1 << 32).unwrap();
    sandbox.lrx("pack w -o out.box").fails("below 4 GiB");
    assert!(!sandbox.path("out.box").exists());
}

#[test]
fn bitmaps_that_the_game_may_not_take_are_pointed_out() {
    let sandbox = Sandbox::new();
    let mut deep = tile(0);
    deep[28] = 32;
    sandbox.write("w/DEEP.BMP", deep);
    sandbox.write("w/^LONE.BMP", tile(0));
    sandbox.write("w/+ODD.BMP", tile(0));
    sandbox.write("w/+ODD.ALF", [0; 63]);
    sandbox.write("w/SPARE.BMP", [pack(&tile(0)), b"spare".into()].concat());
    sandbox.write("w/HUGE.BMP", [tile(0), vec![0; 17_000_000]].concat());
    let run = sandbox
        .lrx("pack w -o out.box")
        .warns("DEEP.BMP: the bitmap has 32 bits")
        .says("^LONE.BMP: its .ALF is missing");
    run.says("+ODD.BMP: its .ALF has 63 bytes").says("SPARE.BMP: packed anew").says("HUGE.BMP: stored plain");
    assert!(sandbox.lrx("cat out.box huge.bmp --raw").ok().out == sandbox.read("w/HUGE.BMP"));
    assert!(!sandbox.lrx("cat out.box spare.bmp --raw").ok().out.ends_with(b"spare"));
}

#[test]
fn files_with_tileds_endings_are_packed_like_any_other() {
    let sandbox = Sandbox::new();
    for name in ["A.TSX", "B.TX", "C.TMX"] {
        sandbox.write(&format!("in/DATA/{name}"), "x");
    }
    sandbox.lrx("pack in -o out.box").warns("save it as C.LVL.tmj");
    assert_eq!(sandbox.lrx("list out.box").ok().lines(), ["DATA/A.TSX", "DATA/B.TX", "DATA/C.TMX"]);
}
