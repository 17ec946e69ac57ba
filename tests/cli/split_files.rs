//! Files in numbered parts.

use crate::disc_images::{iso, raw};
use crate::fixtures::zip_of;
use crate::sandbox::*;

fn main_archive() -> Vec<u8> {
    archive(&[("A", &noise(9000)), ("B.BMP", &pack(&[&b"BM"[..], &noise(5000)].concat())), ("C", b"last")])
}

/// Gives the names of the parts.
fn split(sandbox: &Sandbox, name: &str, data: &[u8], part_size: usize) -> Vec<String> {
    let mut names = Vec::new();
    for (part, number) in data.chunks(part_size).zip(1..) {
        names.push(format!("{name}.{number:03}"));
        sandbox.write(&names[number - 1], part);
    }
    names
}

#[test]
fn any_kind_of_file_is_joined() {
    let sandbox = Sandbox::new();
    sandbox.write("whole.box", main_archive());
    sandbox.lrx("extract whole.box -o expected").ok();
    let image = iso(&[("LEMMINGS.BOX", main_archive())], &[]);
    let parts = split(&sandbox, "cd/disc.iso", &image, 1000);
    split(&sandbox, "game/LEMMINGS.BOX", &main_archive(), 10_000);
    sandbox.write("game/PATCH.BOX", archive(&[]));
    split(&sandbox, "rip/x.bin", &raw(&image, 1), 50_000);
    sandbox.write("rip/x.cue", "FILE x.bin BINARY\nTRACK 1 MODE1/2352\nINDEX 1 0:0:0");

    let inputs =
        [&parts[0], &parts.join(" "), "cd/disc.iso.001 --no-mmap", "game", "game/LEMMINGS.BOX.001", "rip/x.cue"];
    for (number, input) in inputs.into_iter().enumerate() {
        sandbox.lrx(&format!("extract {input} -o {number}")).ok();
        assert!(sandbox.tree(&number.to_string()) == sandbox.tree("expected"), "{input}");
    }
    assert_eq!(sandbox.lrx("list cd").ok().lines(), ["disc/A", "disc/B.BMP", "disc/C"]);
    assert_eq!(sandbox.lrx("list rip").ok().lines(), ["x/A", "x/B.BMP", "x/C"]);
    sandbox.lrx("cat cd/disc.iso.001 c -o cd/disc.iso.002").fails("one of the inputs");

    let parts = split(&sandbox, "a.gz", &gzip(&noise(500)), 200);
    assert_eq!(sandbox.lrx("cat a.gz.001 a").ok().out, noise(500));
    assert_eq!(sandbox.lrx(&format!("decode {}", parts.join(" "))).ok().out, noise(500));
    sandbox.lrx("explain a.gz.001 --summary").ok();
    let parts = split(&sandbox, "series", &pack(&noise(100)).repeat(3), 70);
    for input in [parts[0].clone(), parts.join(" ")] {
        assert_eq!(sandbox.lrx(&format!("decode {input}")).ok().out, noise(100).repeat(3));
    }
    split(&sandbox, "a.png", &png(2, &[[1; 4]; 4]), 30);
    sandbox.lrx("explain a.png.001").ok();

    sandbox.write("m/A", "mine");
    sandbox.lrx("mod add game m").fails("LEMMINGS.BOX.001: the archive is in parts");
}

#[test]
fn a_missing_part_is_named() {
    let sandbox = Sandbox::new();
    split(&sandbox, "in/a.box", &main_archive(), 3000);
    sandbox.lrx("list in/a.box.002").fails("name the .001");
    split(&sandbox, "a.xz", b"\xFD7zXZ\0 and more", 8);
    sandbox.lrx("list a.xz.001").fails("7z x -tsplit a.xz.001; then unpack it first: xz -dk FILE");
    std::fs::remove_file(sandbox.path("in/a.box.005")).unwrap();
    sandbox.lrx("test in/a.box.001").fails("with all its parts");
    std::fs::remove_file(sandbox.path("in/a.box.003")).unwrap();
    for input in ["in/a.box.001", "in"] {
        sandbox.lrx(&format!("test {input}")).fails("a.box.003: this part is missing");
    }
}

#[test]
fn whole_files_that_are_merely_numbered_stay_apart() {
    let sandbox = Sandbox::new();
    for (number, text) in [(1, b"one"), (2, b"two")] {
        sandbox.write(&format!("gz.00{number}"), gzip(text));
        sandbox.write(&format!("packed.00{number}"), pack(text));
        sandbox.write(&format!("box.00{number}"), archive(&[(&number.to_string(), text)]));
        sandbox.write(&format!("g/SAVE.00{number}"), text);
    }
    for kind in ["gz", "packed"] {
        assert_eq!(sandbox.lrx(&format!("decode {kind}.001")).ok().text(), "one");
        assert_eq!(sandbox.lrx(&format!("list {kind}.001 {kind}.002")).ok().lines().len(), 2);
    }
    assert_eq!(sandbox.lrx("list box.001 box.002").ok().lines(), ["box/1", "box~2/2"]);
    for number in [1, 2] {
        let game = archive(&[(&number.to_string(), b"")]);
        sandbox
            .write(&format!("zips/a.00{number}"), zip_of(zip::CompressionMethod::Stored, &[("LEMMINGS.BOX", &game)]));
    }
    assert_eq!(sandbox.lrx("list zips").ok().lines(), ["a/1", "a~2/2"]);
    sandbox.write("box.002", pack(b"two"));
    assert_eq!(sandbox.lrx("list box.001 box.002").ok().lines(), ["box.002", "box/1"]);
    sandbox.write("g/LEMMINGS.BOX", archive(&[("SAVE.001", b""), ("SAVE.002", b"")]));
    assert_eq!(sandbox.lrx("cat g save.002").ok().text(), "two");
}
