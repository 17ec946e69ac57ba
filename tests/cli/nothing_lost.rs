//! No output, input or edit is lost, and no wrong result is called a success.

use std::process::{Command, Stdio};

use crate::sandbox::*;

const PACK: &str = "pack w --base g/PATCH.BOX --changed-from g -o new.box --overwrite";

/// A small game in `g`, converted to `w`.
fn small_game() -> Sandbox {
    let sandbox = Sandbox::new();
    let picture = pack(&bitmap(2, &[[9; 3]; 4], 24));
    let entries: [(&str, &[u8]); 5] = [
        ("LANG\\UK.LTX", &text_table(&[b"Play", b"Quit"])),
        ("LANG\\POLISH.LTX", &text_table(&[b"Wyjd\x9F"])),
        ("ART\\WALL.BMP", &picture),
        ("ART\\^ORB.BMP", &picture),
        ("ART\\^ORB.ALF", &[0, 1, 2, 3]),
    ];
    sandbox.write("g/LEMMINGS.BOX", archive(&entries));
    sandbox.write("g/PATCH.BOX", archive(&[("PATCH.LST", b"official")]));
    sandbox.lrx("extract g --convert -o w").ok();
    sandbox
}

fn blue() -> Vec<u8> {
    png(2, &[[0, 0, 255, 255]; 4])
}

#[test]
fn runs_side_by_side_lose_no_output() {
    let sandbox = Sandbox::new();
    sandbox.write("in", "data");
    std::fs::create_dir(sandbox.path("o")).unwrap();
    let each = if cfg!(windows) { 10 } else { 150 };
    std::thread::scope(|scope| {
        for lane in 0..4 {
            let sandbox = &sandbox;
            scope
                .spawn(move || (0..each).for_each(|run| _ = sandbox.lrx(&format!("encode in -o o/{lane}-{run}")).ok()));
        }
    });
    assert_eq!(sandbox.names("o").len(), 4 * each);
}

#[test]
fn runs_may_share_a_new_folder() {
    let sandbox = Sandbox::new();
    let names: Vec<String> = (0..600).map(|number| format!("D{}\\{number}", number % 7)).collect();
    sandbox.write("a.box", archive_of_copies(&names, b"x"));
    std::thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(|| sandbox.lrx("extract a.box").ok())));
    assert_eq!(sandbox.names("extracted").len(), 600);
}

/// Starts `pack slow`, which its warnings hold up once it has read the base's index.
fn held_up_pack(sandbox: &Sandbox, output: &str) -> std::process::Child {
    (0..600).for_each(|number| sandbox.write(&format!("slow/{number:0100}.BMP"), "x"));
    let mut command = Command::new(LRX);
    command.args(["pack", "slow", "-j1", "--base", "p.box", "--overwrite", "-o", output]);
    let mut child = command.current_dir(sandbox.path("")).stderr(Stdio::piped()).spawn().unwrap();
    std::io::Read::read_exact(child.stderr.as_mut().unwrap(), &mut [0]).unwrap();
    child
}

#[cfg(unix)]
#[test]
fn a_base_that_is_replaced_meanwhile_harms_neither_run() {
    for (output, code) in [("other.box", 0), ("p.box", 1)] {
        let sandbox = Sandbox::new();
        sandbox.write("p.box", archive(&[("A", b"aaaa"), ("B", b"bbbb")]));
        sandbox.write("quick/A", "a longer edit");
        let slow = held_up_pack(&sandbox, output);
        sandbox.lrx("pack quick --base p.box -o p.box --overwrite").ok();
        assert_eq!(slow.wait_with_output().unwrap().status.code(), Some(code));
        assert_eq!(sandbox.lrx(&format!("cat {output} B")).ok().text(), "bbbb");
        assert_eq!(sandbox.lrx("cat p.box A").ok().text(), "a longer edit");
    }
}

#[test]
fn a_file_that_appears_during_a_pack_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("p.box", archive(&[("A", b"a")]));
    let slow = held_up_pack(&sandbox, "late.box");
    sandbox.write("late.box", "someone's");
    assert_eq!(slow.wait_with_output().unwrap().status.code(), Some(1));
    assert_eq!(sandbox.read("late.box"), b"someone's");
}

#[test]
fn no_input_is_replaced_by_its_own_run() {
    let sandbox = small_game();
    sandbox.write("list", "/a\n");
    sandbox.write("in/a.gz", gzip(b"inner"));
    sandbox.write("in/a.gz.gz", gzip(b"outer"));
    let before = sandbox.tree("");
    for command in [
        "pack w --changed-from g -o g/LEMMINGS.BOX --overwrite",
        "pack w --base g/PATCH.BOX --changed-from g -o w/../g/LEMMINGS.BOX --overwrite",
        "pack w -o w/ART/WALL.png --overwrite",
        "paths pack list -o list",
        "extract in -o in --overwrite",
    ] {
        sandbox.lrx(command).fails("one of the inputs");
    }
    assert!(before.iter().all(|(name, data)| sandbox.read(name) == *data));
}

#[test]
fn an_edit_that_an_earlier_patch_carried_is_packed_again() {
    for flags in ["", " --base official.box"] {
        let sandbox = small_game();
        sandbox.write("official.box", sandbox.read("g/PATCH.BOX"));
        let again = format!("pack w --changed-from g -o g/PATCH.BOX --overwrite{flags}");
        sandbox.write("w/ART/WALL.png", blue());
        sandbox.lrx(&again).ok();
        sandbox.write("w/LANG/UK.LTX.txt", "Dig\nQuit\n");
        sandbox.lrx(&again).ok();
        assert_eq!(sandbox.lrx("list g/PATCH.BOX").lines(), ["ART/WALL.BMP", "LANG/UK.LTX", "PATCH.LST"]);
    }
}

#[test]
fn names_that_differ_in_case_map_back_as_they_were_extracted() {
    let sandbox = Sandbox::new();
    sandbox.write("g/LEMMINGS.BOX", archive(&[("X.TXT", b"base")]));
    sandbox.write("g/PATCH.BOX", archive(&[("x.txt", b"patch's own")]));
    sandbox.lrx("extract g -o w").warns("x~2.txt");
    sandbox.lrx(PACK).ok();
    assert_eq!(sandbox.read("new.box"), sandbox.read("g/PATCH.BOX"));
    sandbox.write("w/X.TXT", "edit");
    sandbox.lrx(PACK).ok();
    assert_eq!(sandbox.read("new.box"), archive(&[("x.txt", b"patch's own"), ("X.TXT", b"edit")]));
}

#[test]
fn an_edited_twin_stays_behind_the_entry_that_the_game_loads() {
    let sandbox = Sandbox::new();
    sandbox.write("g/LEMMINGS.BOX", archive(&[("A", b"first"), ("A", b"second")]));
    sandbox.write("w/A~2", "edit");
    assert_eq!(sandbox.lrx("pack w --changed-from g -o -").ok().out, archive(&[("A", b"first"), ("A", b"edit")]));
}

#[test]
fn a_folder_on_the_wrong_level_is_recognised() {
    let sandbox = small_game();
    sandbox.write("w/LANG/UK.LTX.txt", "Dig\nQuit\n");
    sandbox.lrx(PACK).ok();
    sandbox.copy_in(&sandbox.path("w"), "outer/REV");
    for (folder, said) in [("outer", "start inside REV/"), ("w/LANG", "the game's folder LANG/")] {
        let run = sandbox.lrx(&format!("pack {folder} --base g/PATCH.BOX --changed-from g -o -")).warns(said);
        assert_eq!(run.out, sandbox.read("new.box"));
    }
    sandbox.copy_in(&sandbox.path("w"), "outer/OTHER");
    sandbox.lrx("pack outer --changed-from g -o -").fails("such as OTHER/ and REV/");
}

#[test]
fn a_name_that_the_game_never_asks_for_gets_its_likely_meaning() {
    let sandbox = small_game();
    let wall = "meant to replace ART/WALL.BMP";
    for (name, data, meaning) in [
        ("ART/WALL.png.png", blue(), wall),
        ("ART/WALL.BMP.png", blue(), wall),
        ("ART/WALL - Copy.png", blue(), wall),
        ("ART/WALL (1).png", blue(), wall),
        ("OLD/ART/WALL.png", blue(), wall),
        ("ART/WALL.jpg", vec![], "does not read, beside ART/WALL.BMP"),
        ("LANG/UK.txt", vec![], "meant to replace LANG/UK.LTX"),
        ("LANG/UK.LTX.txt.txt", vec![], "meant to replace LANG/UK.LTX"),
        ("ART/WALL.xcf", vec![], "an editor's project"),
        ("ART/WALL.png~", vec![], "a backup"),
        ("LANG/UK.LTX.txt.swp", vec![], "a swap file"),
        ("ART/Copy of WALL.png", blue(), wall),
        ("EARLIER", archive(&[]), "an archive"),
    ] {
        sandbox.write(&format!("w/{name}"), data);
        sandbox.lrx(PACK).warns(meaning).says("the game will never ask for");
        std::fs::remove_file(sandbox.path(&format!("w/{name}"))).unwrap();
    }
    sandbox.write("w/ART/NEW.png", blue());
    sandbox.write("w/ART/._WALL.png", "\0\x05\x16\x07");
    sandbox.write("w/__MACOSX/ART/WALL.png", "\0\x05\x16\x07");
    sandbox.lrx(PACK).ok().says("0 replaced, 1 added");
}

#[cfg(unix)]
#[test]
fn a_linked_folder_is_packed_or_named() {
    let sandbox = Sandbox::new();
    sandbox.write("w/ONE/A", "a");
    sandbox.write("elsewhere/B", "b");
    sandbox.shell("ln -s ONE w/TWO; ln -s ../elsewhere w/THREE").ok();
    let run = sandbox.lrx("pack w -o -").warns("w/TWO: left out");
    assert_eq!(run.out, archive(&[("ONE\\A", b"a"), ("THREE\\B", b"b")]));
}

#[test]
fn content_that_does_not_fit_its_name_is_named() {
    let with = |name: &str, data: &[u8]| {
        let sandbox = small_game();
        sandbox.write(&format!("w/{name}"), data);
        sandbox.lrx(PACK)
    };
    with("LANG/NEW.LTX", b"Play\r\nQuit\r\n").warns("plain text, not a text table");
    with("LANG/NEW.LTX", b"").warns("the file is empty");
    with("LANG/UK.LTX.txt", b"").warns("the file is empty");
    with("ART/WALL.png", b"\xFF\xD8\xFF\xE0 JFIF").fails("it is a JPEG");
    with("ART/WALL.png", b"RIFF\0\0\0\0WEBPVP8 ").fails("it is a WebP");
    with("ART/NEW.BMP", &blue()).warns("is a PNG");
    with("ART/^ORB.png", &blue()).warns("has lost all its transparency");

    let indexed = |palette: &[&[u8]]| {
        let header = [b"IHDR", &hex("00000001 00000001 08 03 00 00 00")[..]].concat();
        png_of_chunks(&[&[&header[..]], palette, &[&[b"IDAT", &zlib(&[0, 1])[..]].concat(), b"IEND"]].concat())
    };
    with("ART/WALL.png", &indexed(&[])).fails("no palette");
    with("ART/WALL.png", &indexed(&[b"PLTEabc"])).fails("colour 1, but its palette has 1");

    let mut modern = bitmap(2, &[[0; 3]; 4], 24);
    modern[14] = 124;
    with("ART/NEW.BMP", &modern).warns("124-byte info header").says("colour space");
}

#[test]
fn texts_are_taken_as_editors_leave_them() {
    let sandbox = small_game();
    sandbox.write("w/LANG/UK.LTX.txt", "Play\nQuit\n\n \n");
    sandbox.lrx(PACK).ok().says("0 replaced");

    sandbox.write("w/LANG/UK.LTX.txt", "Да\nНет\n");
    sandbox.lrx(&format!("{PACK} --code-page 1251")).ok().says("1 replaced");
    assert_eq!(sandbox.lrx("cat new.box lang/uk.ltx").out, text_table(&[b"\xC4\xE0", b"\xCD\xE5\xF2"]));

    sandbox.write("w/LANG/UK.LTX.txt", "Play\nQuit\n");
    sandbox.write("w/LANG/POLISH.LTX.txt", b"\xA3\xF3d\x9F\r\n");
    sandbox.lrx(PACK).ok().says("read as windows-1250");
    assert_eq!(sandbox.lrx("cat new.box lang/polish.ltx").out, text_table(&[b"\xA3\xF3d\x9F"]));

    sandbox.write("w/LANG/POLISH.LTX.txt", ["Łódź".as_bytes(), b"\xFF"].concat());
    sandbox.lrx(PACK).fails("line 1: not valid UTF-8");
}

#[test]
fn a_closed_pipe_erases_no_error() {
    let sandbox = Sandbox::new();
    sandbox.write("a.box", archive(&[("A.BMP", b"\x01junk")]));
    for verb in ["test a.box", "list a.box -l"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(LRX).args(verb.split(' ')).current_dir(sandbox.path("")).stdout(writer).output();
        assert_eq!(output.unwrap().status.code(), Some(1), "{verb}");
    }
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_that_was_named_is_a_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("big.gz", gzip(&vec![0; 4 << 20]));
    sandbox.shell("mkfifo out; head -c 1 out > /dev/null & lrx decode big.gz -o out").fails("out: Broken pipe");
}

#[test]
fn a_glob_counts_characters() {
    let sandbox = Sandbox::new();
    sandbox.write("a.box", archive(&[("CAFÉ.TXT", b""), ("CAFE.TXT", b""), ("CAFÉS.TXT", b"")]));
    let list = |glob: &str| sandbox.lrx(&format!("list a.box -i {glob}")).ok().lines().join(" ");
    assert_eq!(["caf?.txt", "caf[eé].txt", "caf{e,é}.*"].map(list), ["CAFE.TXT CAFÉ.TXT"; 3]);
    assert_eq!(["caf[!e].txt", "caf[à-ï].txt"].map(list), ["CAFÉ.TXT"; 2]);
}

#[test]
fn the_limit_counts_what_is_converted_and_what_is_thrown_away() {
    let sandbox = Sandbox::new();
    let offsets = 4004u32.to_le_bytes().repeat(1000);
    sandbox.write("a.box", archive(&[("A.LTX", &[&1000u32.to_le_bytes(), &offsets[..], &[b'x'; 999], &[0]].concat())]));
    sandbox.lrx("extract a.box --convert --max-output 100K").fails("past the limit of 102400 bytes");
    assert!(sandbox.names("extracted").is_empty());

    let whole = gzip(&vec![0; 600_000]);
    (0..3).for_each(|number| sandbox.write(&format!("in/{number}.gz"), &whole[..whole.len() - 4]));
    let run = sandbox.lrx("extract in --max-output 1M").fails("truncated");
    assert_eq!(run.err.matches("inflates past the limit").count(), 2);
}

#[test]
fn entries_are_limited_for_the_whole_run() {
    let sandbox = Sandbox::new();
    sandbox.write("a.box", archive(&vec![("A", &b""[..]); 600_000]));
    let run = sandbox.lrx("list a.box a.box").fails("past the limit of 1,048,576 entries");
    assert_eq!(run.lines().len(), 600_000);
}
