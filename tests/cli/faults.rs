//! Archives that have broken other extractors.

use crate::fixtures::*;
use crate::sandbox::*;

fn holding(entries: &[(&str, &[u8])]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.box", archive(entries));
    sandbox
}

#[track_caller]
fn packs_back(sandbox: &Sandbox, folder: &str) {
    sandbox.lrx(&format!("pack {folder} --base a.box -o b.box --overwrite")).exits(0).says("0 replaced, 0 added");
    assert_eq!(sandbox.read("b.box"), sandbox.read("a.box"));
}

#[test]
fn no_name_leads_outside() {
    let names = [
        "..\\UP",
        "A/../../UP",
        "\\ROOT",
        "/ROOT",
        "C:\\DRIVE",
        "c:/DRIVE",
        "\\\\HOST\\X",
        "//HOST/X",
        "N\0UL",
        "GOOD",
    ];
    let sandbox = holding(&names.map(|name| (name, &b"x"[..])));
    let run = sandbox.lrx("extract a.box -o deep/out").fails("9 errors");
    assert_eq!(run.err.matches("unsafe name").count(), 9);
    assert_eq!(sandbox.names(""), ["a.box", "deep/out/GOOD"]);
    assert_eq!(sandbox.lrx("cat a.box ../up").ok().text(), "x");
    packs_back(&sandbox, "deep/out");
}

#[test]
fn the_games_choice_keeps_a_contested_name() {
    let sandbox =
        holding(&[("x.txt", b"lower"), ("X.TXT", b"first"), ("X.TXT", b"second"), ("A", b"file"), ("A\\B", b"inner")]);
    sandbox.lrx("extract a.box -o out").warns("becomes X~2.TXT");
    let expected = [("A/B", "inner"), ("A~2", "file"), ("X.TXT", "first"), ("X~2.TXT", "second"), ("x~3.txt", "lower")];
    assert_eq!(sandbox.tree("out"), expected.map(|(name, data)| (name.into(), data.into())).into());
    assert_eq!(sandbox.lrx("cat a.box x~2.txt").ok().text(), "second");
    packs_back(&sandbox, "out");
}

#[test]
fn awkward_names_become_portable_and_map_back() {
    let long = "L".repeat(300) + ".TXT";
    let names = ["AUX.TXT", "A?.TXT", "DOT.\\SPACE ", "CAFÉ\u{81}", &long];
    let sandbox = holding(&names.map(|name| (name, &b"old"[..])));
    sandbox.lrx("extract a.box -o out").ok();
    let files = sandbox.names("out");
    assert_eq!(files[..4], ["%41UX.TXT", "A%3F.TXT", "CAFÉ%81", "DOT%2E/SPACE%20"]);
    packs_back(&sandbox, "out");
    files.iter().for_each(|file| sandbox.write(&format!("out/{file}"), "new"));
    sandbox.lrx("pack out --base a.box -o c.box").ok();
    assert_eq!(sandbox.read("c.box"), archive(&names.map(|name| (name, &b"new"[..]))));
}

#[test]
fn control_characters_are_escaped_or_exact() {
    let name = "A\x1b[2J\n\x7f.BMP";
    let sandbox = holding(&[(name, b"\x01")]);
    assert_eq!(sandbox.lrx("list a.box").ok().text(), "A\\x1b[2J\\x0a\\x7f.BMP\n");
    assert_eq!(sandbox.lrx("list a.box -0").ok().text(), format!("{name}\0"));
    assert_eq!(sandbox.lrx("list a.box --json").json()[0]["name"], name);
    assert!(!sandbox.lrx("test a.box").fails("A\\x1b[2J").err.contains('\x1b'));
}

#[test]
fn a_cut_archive_gives_its_whole_entries() {
    let whole = archive(&[("A", b"aaaa"), ("B", b"bbbb"), ("C", b"cccc")]);
    let sandbox = Sandbox::new();
    sandbox.write("a.box", &whole[..whole.len() - 6]);
    for flags in ["-o out", "-o out --no-mmap"] {
        sandbox
            .lrx(&format!("extract a.box {flags}"))
            .fails("B: offset 65: truncated: only 2 of its 4 bytes")
            .says("C: offset 69: truncated");
        assert_eq!(sandbox.names("out"), ["A"]);
    }
    sandbox.lrx("pack out --base a.box -o b.box").fails("B: offset 65: truncated");
}

#[test]
fn an_archive_may_come_on_standard_input() {
    let sandbox = Sandbox::new();
    let big = noise(200_000);
    let input = archive(&[("BIG", &big), ("A.BMP", &pack(b"BM"))]);
    sandbox.pipe(&input, "extract -").ok();
    assert!(sandbox.tree("extracted") == [("A.BMP".into(), b"BM".into()), ("BIG".into(), big)].into());
    assert_eq!(sandbox.pipe(&input, "cat - a.bmp").ok().text(), "BM");
}

#[test]
fn the_output_may_lie_in_the_input_or_be_it() {
    for flags in ["-o game/out", "-o game/out --raw", "-o game", "-o game --raw", "-o game --convert --gallery"] {
        let sandbox = Sandbox::with_demo();
        sandbox.write("game/EXTRA.BOX", archive(&[("E.BMP", &pack(&bitmap(1, &[[0; 3]], 24)))]));
        let inputs = sandbox.tree("game");
        sandbox.lrx(&format!("extract game {flags}")).exits(0);
        let first = sandbox.tree("game");
        sandbox.lrx(&format!("extract game {flags}")).exits(0);
        assert_eq!(sandbox.names("game"), first.keys().cloned().collect::<Vec<_>>(), "{flags}");
        assert!(inputs.iter().all(|(name, data)| first[name] == *data), "{flags}");
    }
}

#[test]
fn output_past_the_limit_is_refused_before_it_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("two.box", shared_bitmap(2));
    sandbox.lrx("extract two.box --max-output 31999999").fails("past the limit of 31999999 bytes").says("--max-output");
    assert!(!sandbox.path("extracted").exists());
    sandbox.lrx("test two.box --max-output 32000000").ok();

    sandbox.write("in/bomb.gz", gzip(&vec![0; 3 << 20]));
    sandbox.write("in/small.gz", gzip(b"small"));
    sandbox.lrx("extract in --max-output 2M").fails("bomb.gz: it inflates past the limit");
    assert_eq!(sandbox.names("extracted"), ["small"]);
}
