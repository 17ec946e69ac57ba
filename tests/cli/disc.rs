//! Disc images. These are built here; `.ci/discs` tests images made by xorriso.

use crate::sandbox::*;

const SECTOR: usize = 2048;
const ROOT: u32 = 19;

fn both_ways(value: u32) -> Vec<u8> {
    [value.to_le_bytes(), value.to_be_bytes()].concat()
}

fn record(name: &[u8], sector: u32, size: usize, flags: u8) -> Vec<u8> {
    let mut record = [
        &[0, 0],
        &both_ways(sector)[..],
        &both_ways(size as u32),
        &[0; 7],
        &[flags, 0, 0, 1, 0, 0, 1, name.len() as u8],
        name,
    ]
    .concat();
    record.resize(record.len().next_multiple_of(2), 0);
    record[0] = record.len() as u8;
    record
}

/// An image with these files in its root, and `more` records after theirs.
fn iso(files: &[(&str, Vec<u8>)], more: &[u8]) -> Vec<u8> {
    let mut image = vec![0; (ROOT as usize + 1) * SECTOR];
    let mut root = [record(&[0], ROOT, SECTOR, 2), record(&[1], ROOT, SECTOR, 2)].concat();
    for (name, data) in files {
        root.extend(record(format!("{name};1").as_bytes(), (image.len() / SECTOR) as u32, data.len(), 0));
        image.extend(data);
        image.resize(image.len().next_multiple_of(SECTOR), 0);
    }
    let volume_size = both_ways((image.len() / SECTOR) as u32);
    for (sector, offset, bytes) in [
        (16, 0, &b"\x01CD001\x01"[..]),
        (16, 80, &volume_size),
        (16, 120, &hex("01000001 01000001 00080800 0A0000000000000A 12000000")),
        (16, 156, &root[..34]),
        (17, 0, b"\xFFCD001\x01"),
        (18, 0, &hex("01 00 13000000 0100")),
        (ROOT as usize, 0, &[&root, more].concat()),
    ] {
        image[sector * SECTOR + offset..][..bytes.len()].copy_from_slice(bytes);
    }
    image
}

fn raw(iso: &[u8], mode: u8) -> Vec<u8> {
    let header =
        [hex("00 FFFFFFFFFFFFFFFFFFFF 00 000000"), vec![mode], vec![0; if mode == 2 { 8 } else { 0 }]].concat();
    iso.chunks(SECTOR).flat_map(|data| [&header, data, &vec![0xEE; 304 - header.len()]].concat()).collect()
}

/// The demo game on a disc, and extracted from its folder to `expected`.
fn demo_disc() -> (Sandbox, Vec<u8>) {
    let sandbox = Sandbox::with_demo();
    sandbox.lrx("extract game -o expected").ok();
    let files = ["BADGE.BMP", "PATCH.BOX", "LEMMINGS.BOX"].map(|name| (name, sandbox.read(&format!("game/{name}"))));
    let image = iso(&files, &[]);
    (sandbox, image)
}

#[test]
fn every_kind_of_image_gives_the_game() {
    let (sandbox, image) = demo_disc();
    sandbox.write("in/a.iso", &image);
    sandbox.write("in/b.img", raw(&image, 1));
    sandbox.write("in/c.bin", [vec![0; 150 * 2352], raw(&image, 2), noise(5 * 2352)].concat());
    sandbox.write("in/c.cue", "FILE \"D:\\RIPS\\C.BIN\" BINARY\r\n  TRACK 01 MODE2/2352\r\n    INDEX 01 00:02:00\r\n");
    let expected = sandbox.tree("expected");
    for name in ["a.iso", "b.img", "c.cue"] {
        sandbox.lrx(&format!("extract in/{name} -o {name}")).ok();
        assert!(sandbox.tree(name) == expected, "{name}");
    }
    sandbox.lrx("extract in -o walked --no-mmap").ok();
    assert!(["a", "b", "c"].iter().all(|name| sandbox.tree(&format!("walked/{name}")) == expected));
    assert_eq!(sandbox.names("walked").len(), 3 * expected.len());
    assert!(sandbox.pipe(&image, "cat - badge.bmp").ok().out == expected["BADGE.BMP"]);
    sandbox
        .lrx("pack expected --changed-from in/c.cue --base game/PATCH.BOX -o mod.box")
        .ok()
        .says("0 replaced, 1 added");
}

#[test]
fn a_cut_image_gives_what_it_holds() {
    let (sandbox, image) = demo_disc();
    sandbox.write("cut.iso", &image[..image.len() - 3 * SECTOR]);
    sandbox
        .lrx("extract cut.iso -o out")
        .fails("cut.iso: truncated: the image holds")
        .says("cut.iso/LEMMINGS.BOX: LANGUAGE/UK.LTX");
    let (found, expected) = (sandbox.tree("out"), sandbox.tree("expected"));
    assert!(found.len() > 10 && found.iter().all(|(name, data)| expected[name] == *data));
    for sectors in 17..22 {
        sandbox.pipe(&image[..sectors * SECTOR - 1], "list -").fails("truncated");
    }
}

#[test]
fn a_damaged_sector_costs_only_its_entries() {
    let (sandbox, image) = demo_disc();
    let mut image = raw(&image, 1);
    image[28 * 2352 + 1] = 0;
    sandbox.write("a.bin", image);
    sandbox.lrx("extract a.bin").fails("TITLE.BMP: invalid: sector 28 has no sync pattern").says("Extracted 122 files");
}

#[test]
fn a_folder_that_holds_itself_is_entered_once() {
    let image = iso(&[("A.BOX", archive(&[("X", b"")]))], &record(b"LOOP", ROOT, SECTOR, 2));
    assert_eq!(Sandbox::new().pipe(image, "list -").fails("LOOP: invalid").lines(), ["A/X"]);
}

#[test]
fn a_cue_sheet_names_the_image_that_it_misses() {
    let sandbox = Sandbox::new();
    sandbox.write("a.cue", "FILE gone.bin BINARY\nTRACK 01 MODE1/2352\nINDEX 01 00:00:00");
    sandbox.lrx("list a.cue").fails("its image, gone.bin, is not beside it");
}
