//! Disc images. These are built here; `.ci/discs` tests images made by xorriso.

use lrx::format::Archive;

use crate::disc_images::*;
use crate::sandbox::*;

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
    let archive = Archive::from_bytes(&sandbox.read("game/LEMMINGS.BOX")).unwrap();
    let title = &archive.entries.iter().find(|entry| entry.name().ends_with("TITLE.BMP")).unwrap().data;
    let start = image.windows(title.len()).position(|bytes| bytes == &title[..]).unwrap();
    let sector = start.div_ceil(SECTOR);
    let mut image = raw(&image, 1);
    image[sector * 2352 + 1] = 0;
    sandbox.write("a.bin", image);
    let fault = format!("TITLE.BMP: invalid: sector {sector} has no sync pattern");
    sandbox.lrx("extract a.bin").fails(&fault).says("Extracted 220 files");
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

fn small_disc(more: &[u8]) -> Vec<u8> {
    iso(&[("LEMMINGS.BOX", archive(&[("A", b"a")])), ("PROTECT.TMP", vec![7; 4096])], more)
}

#[test]
fn the_volume_is_found_by_probing() {
    let image = small_disc(&[]);
    let resized = |mode, range: std::ops::Range<usize>, tail| -> Vec<u8> {
        raw(&image, mode).chunks(2352).flat_map(|sector| [&sector[range.clone()], &vec![0; tail]].concat()).collect()
    };
    let sandbox = Sandbox::new();
    for (name, rip) in [
        ("headless", resized(2, 16..2352, 0)),
        ("alcohol.mdf", resized(1, 0..2352, 96)),
        ("nero", [vec![0; 150 * 2048], image.clone()].concat()),
        ("nero-raw", [vec![0; 150 * 2352], raw(&image, 2)].concat()),
        ("clone.img", [noise(777 * 2352), raw(&image, 1)].concat()),
    ] {
        sandbox.write(&format!("in/{name}"), rip);
        assert_eq!(sandbox.lrx(&format!("cat in/{name} a")).ok().text(), "a", "{name}");
    }
    for sheet in ["in/clone.ccd", "in/ALCOHOL.MDS"] {
        sandbox.write(sheet, "whatever");
        assert_eq!(sandbox.lrx(&format!("cat {sheet} a")).ok().text(), "a", "{sheet}");
    }
    assert_eq!(sandbox.lrx("list in").ok().lines().len(), 5);
}

#[test]
fn a_later_session_counts_from_the_start_of_the_disc() {
    let mut image = small_disc(&[]);
    let records = [16 * SECTOR + 156, 19 * SECTOR, 19 * SECTOR + 34, 19 * SECTOR + 68];
    for at in records.map(|record| record + 2).into_iter().chain([16 * SECTOR + 80]) {
        let moved = both_ways(11_700 + u32::from_le_bytes(image[at..at + 4].try_into().unwrap()));
        image[at..at + 8].copy_from_slice(&moved);
    }
    assert_eq!(
        Sandbox::new().pipe(raw(&image, 2), "cat - a").warns("PROTECT.TMP: the file lies in an earlier session").text(),
        "a"
    );
}

#[test]
fn a_sheet_in_a_legacy_code_page_finds_its_image() {
    for (stem, spelled) in [("Игра", &b"\xC8\xE3\xF0\xE0"[..]), ("表", b"\x95\x5C"), ("Spiel-ü", b"Spiel-\x81")] {
        let sandbox = Sandbox::new();
        sandbox.write(&format!("{stem} (Track 1).bin"), small_disc(&[]));
        sandbox.write(
            "a.cue",
            [b"FILE \"", spelled, b" (Track 1).bin\" BINARY\nTRACK 01 MODE1/2048\nINDEX 01 00:00:00"].concat(),
        );
        assert_eq!(sandbox.lrx("cat a.cue a").ok().text(), "a");
    }
}

#[test]
fn damage_costs_only_what_it_touches_and_is_never_silent() {
    let with_zeroed = |sector: usize| {
        let mut image = raw(&small_disc(&[]), 1);
        image[sector * 2352..][..2352].fill(0);
        Sandbox::new().pipe(image, "test -")
    };
    with_zeroed(0).ok();
    with_zeroed(18).ok();
    with_zeroed(21).warns("PROTECT.TMP: passed over: it is no game data");
    with_zeroed(20).fails("LEMMINGS.BOX: invalid: sector 20");

    let mut zeroed_table = small_disc(&record(b"EXTRAS", 18, SECTOR, 2));
    zeroed_table[18 * SECTOR..][..SECTOR].fill(0);
    assert_eq!(
        Sandbox::new().pipe(zeroed_table, "list -").fails("EXTRAS: invalid: sector 18 is all zeros").lines(),
        ["A"]
    );

    let with_odd = |name: &[u8]| {
        let mut odd = record(name, 21, 10, 0);
        odd[32] = 200;
        Sandbox::new().pipe(small_disc(&[odd, record(b"MORE.BOX", 20, 36, 0)].concat()), "list -")
    };
    assert_eq!(with_odd(b"ODD.TMP;1").warns("ODD.TMP: invalid").lines(), ["A", "MORE/A"]);
    with_odd(b"PATCH.BOX;1").fails("PATCH.BOX: invalid");

    let image = small_disc(&[]);
    Sandbox::new().pipe(&image[..image.len() - SECTOR], "test -").warns("the image holds");
}
