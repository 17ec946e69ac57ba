//! Which files a game has: `list`, `cat` and `test`.

use serde_json::json;

use crate::sandbox::*;

fn layered() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "g/lemmings.box",
        archive(&[("D\\A.TXT", b"base"), ("D\\B.TXT", b"base"), ("C.BMP", &pack(b"BM base"))]),
    );
    sandbox
        .write("g/Patch.Box", archive(&[("D\\B.TXT", b"patch"), ("C.BMP", &pack(b"BM patch")), (".\\PATCH.LST", b"")]));
    sandbox
}

#[test]
fn a_loose_file_wins_then_the_patch_then_the_base() {
    let sandbox = layered();
    let cat = |name: &str| sandbox.lrx(&format!("cat g {name}")).ok().text().to_owned();
    assert_eq!(["d/a.txt", "D\\b.TXT", "c.bmp", ".\\patch.lst"].map(cat), ["base", "patch", "BM patch", ""]);
    sandbox.write("g/d/b.txt", "loose");
    sandbox.write("g/c.bmp", pack(b"BM loose"));
    assert_eq!(["D/B.TXT", "C.BMP"].map(cat), ["loose", "BM loose"]);
    assert_eq!(sandbox.lrx("list g").ok().lines(), ["C.BMP", "D/A.TXT", "D/B.TXT", "PATCH.LST"]);
    assert_eq!(sandbox.lrx("cat g c.bmp --raw").ok().out, pack(b"BM loose"));
}

#[test]
fn other_files_are_known_by_content() {
    let sandbox = layered();
    sandbox.write("g/mods/extra.dat", archive(&[("X", b"x")]));
    sandbox.write("g/tile.tex", pack(b"BM tile"));
    sandbox.write("g/notes.txt.GZ", gzip(b"notes"));
    sandbox.write("g/more.zlib", zlib(b"more"));
    sandbox.write("g/game.exe", "MZ");
    sandbox.write("g/plain.bmp", "BM plain");
    let run = sandbox.lrx("list g -v -x d/ -x *.bmp -x *.lst").ok().says("game.exe: passed over");
    assert_eq!(run.lines(), ["mods/extra/X", "more", "notes.txt", "tile.tex"]);
    assert_eq!(sandbox.lrx("cat g notes.txt").ok().text(), "notes");
}

#[test]
fn json_has_the_promised_fields() {
    let sandbox = Sandbox::new();
    sandbox.write("a.box", archive(&[("D\\A.BMP", &pack(b"BM!")), ("P.BMP", b"BM")]));
    let expected = [
        json!({"name": "D/A.BMP", "archive": "a.box", "offset": 58, "size": 9, "unpacked_size": 3, "packed": true}),
        json!({"name": "P.BMP", "archive": "a.box", "offset": 67, "size": 2, "unpacked_size": 2, "packed": false}),
    ];
    assert_eq!(sandbox.lrx("list a.box --json").ok().json(), expected);
}

#[test]
fn globs_ignore_case_and_take_either_slash() {
    let sandbox = layered();
    let list = |filter: &str| sandbox.lrx(&format!("list g {filter}")).ok().lines().join(" ");
    assert_eq!(list("-i *.txt"), "D/A.TXT D/B.TXT");
    assert_eq!(list("-i d\\* -x b.*"), "D/A.TXT");
    assert_eq!(list("-i ./* -i d/a*"), "C.BMP D/A.TXT PATCH.LST");
    assert_eq!(sandbox.lrx("list g -i *.wav -i c.*").fails("--include *.wav: no entry matches").lines(), ["C.BMP"]);
    sandbox.lrx("list g -x *").fails("no entry is left");
    sandbox.lrx("list g -i [").exits(2);
    assert_eq!(list("-i {c.*,{a,x}.t**}"), "C.BMP D/A.TXT");
    assert_eq!(list("-i d/[^a,{].txt"), "D/B.TXT");
    for unpaired in ["{a", "a}"] {
        sandbox.lrx(&format!("list g -i {unpaired}")).exits(2);
    }
}

#[test]
fn test_gives_totals_and_goes_on_after_a_fault() {
    let sandbox = layered();
    assert_eq!(
        sandbox.lrx("test g").ok().text(),
        "4 names, 1 bitmap decoded to 8 bytes, 17 bytes in total: all sound\n"
    );
    sandbox.write("a.box", archive(&[("BAD.BMP", &hex("010a000300040000008828")), ("GOOD.BMP", &pack(b"BM"))]));
    sandbox.lrx("list a.box -l").ok();
    let run =
        sandbox.lrx("test a.box").fails("a.box: BAD.BMP: chunk 0, offset 10: invalid: a copy reaches before the start");
    assert_eq!(run.text(), "2 names, 1 bitmap decoded to 2 bytes, 2 bytes in total: 1 failed\n");
}

#[test]
fn finding_nothing_is_a_failure() {
    let sandbox = layered();
    sandbox.write("empty/readme.txt", "hello");
    sandbox.lrx("extract empty").fails("nothing found");
    sandbox.lrx("list empty/readme.txt").fails("not a BOX archive");
    sandbox.lrx("list missing").fails("missing: ");
    sandbox.lrx("cat g a.txt").fails("did you mean D/A.TXT?");
    assert!(!sandbox.path("extracted").exists());
}

#[test]
fn the_library_reports_a_damaged_part_and_gives_the_rest() {
    let sandbox = layered();
    sandbox.write("g/Patch.Box", "LEMBOX\x01");
    let game = lrx::Game::open(sandbox.path("g")).unwrap();
    assert!(game.problems()[0].to_string().ends_with("the header, offset 7: truncated: the index ends here"));
    assert_eq!(game.find("d/b.txt").unwrap().read().unwrap(), b"base");
    assert!(lrx::Game::open(sandbox.path("missing")).unwrap_err().cause().is::<std::io::Error>());
}
