//! `extract`: where files go, and what happens to those that are there.

use crate::sandbox::*;

const TITLE: &str = "extracted/TEXTURES/FRONTEND/TITLE.BMP";

#[test]
fn every_file_is_written_as_the_game_sees_it() {
    let sandbox = Sandbox::with_demo();
    assert!(sandbox.lrx("extract game").ok().says("Extracted 221 files").out.is_empty());
    let game = lrx::Game::open(sandbox.path("game")).unwrap();
    let expected = game.entries().iter().map(|entry| (entry.name().to_owned(), entry.read().unwrap())).collect();
    assert!(sandbox.tree("extracted") == expected);
    assert!(sandbox.read(TITLE).starts_with(b"BM"));
    assert_eq!(sandbox.lrx("extract game -o other -j1 -q --no-mmap").ok().err, "");
    assert!(sandbox.tree("other") == expected);
}

#[test]
fn raw_keeps_bitmaps_packed() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game --raw -i badge.*").ok();
    assert_eq!(sandbox.tree("extracted"), [("BADGE.BMP".into(), sandbox.read("game/BADGE.BMP"))].into());
}

#[test]
fn the_output_mirrors_the_input() {
    let sandbox = Sandbox::new();
    for folder in ["all/a/g", "all/b/g"] {
        sandbox.write(&format!("{folder}/LEMMINGS.BOX"), archive(&[("X", b"")]));
    }
    let names = |paths: &str, output: &str| {
        sandbox.lrx(&format!("extract {paths} -o {output}")).ok();
        sandbox.names(output)
    };
    assert_eq!(names("all", "1"), ["a/g/X", "b/g/X"]);
    assert_eq!(names("all/a/g/LEMMINGS.BOX", "2"), ["X"]);
    assert_eq!(names("all/a/g all/b/g all/a/g/LEMMINGS.BOX", "3"), ["LEMMINGS/X", "g/X", "g~2/X"]);
}

#[test]
fn an_edit_is_kept_unless_the_user_says_otherwise() {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game").ok();
    sandbox.lrx("extract game").ok().says("Extracted 0 files").says("221 already there");
    let original = sandbox.read(TITLE);
    for edit in
        [b"short".to_vec(), [&original[..], b"longer"].concat(), [&original[..original.len() - 1], b"?"].concat()]
    {
        sandbox.write(TITLE, &edit);
        sandbox.lrx("extract game").fails("TITLE.BMP: kept, since it exists and differs").says("--overwrite");
        sandbox.lrx("extract game --skip-existing").ok().says("1 kept");
        assert!(sandbox.read(TITLE) == edit);
        sandbox.lrx("extract game --overwrite").ok().says("Extracted 1 file ");
        assert!(sandbox.read(TITLE) == original);
    }
}

#[test]
fn no_folder_and_no_input_is_ever_replaced() {
    let sandbox = Sandbox::new();
    let input = archive(&[("A", b"a"), ("B\\C", b"c"), ("IN.BOX", b"x")]);
    sandbox.write("IN.BOX", &input);
    sandbox.write("A/mine", "mine");
    sandbox.write("B", "mine");
    sandbox
        .lrx("extract IN.BOX -o . --overwrite")
        .fails("a folder is in the way")
        .says("B is not a folder")
        .says("one of the inputs");
    assert_eq!(
        [sandbox.read("A/mine"), sandbox.read("B"), sandbox.read("IN.BOX")],
        [b"mine".into(), b"mine".into(), input]
    );
}

#[test]
fn a_dry_run_names_the_files_and_writes_none() {
    let sandbox = Sandbox::with_demo();
    let run = sandbox.lrx("extract game --dry-run --convert -i ^bubble.* -o out").ok().says("Would extract 1 file");
    assert_eq!(run.text().replace('\\', "/"), "out/TEXTURES/FRONTEND/^BUBBLE.png\n");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn compressed_files_lose_their_suffix() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.txt.gz", [gzip(b"one"), gzip(b"two")].concat());
    sandbox.write("in/b.zz", [zlib(b"b"), b"junk".into()].concat());
    sandbox.write("in/c.gz", &gzip(b"cut")[..14]);
    sandbox.lrx("extract in").fails("c.gz: offset 14: truncated").says("b.zz: offset 9: trailing bytes");
    assert_eq!(sandbox.tree("extracted"), [("a.txt".into(), b"onetwo".into()), ("b".into(), b"b".into())].into());
}
