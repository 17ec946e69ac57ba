//! PNGs, texts and the gallery: `extract --convert`, and `pack` taking them back.

use png::{BitDepth, ColorType};

use crate::sandbox::*;

const PIXELS: [[u8; 3]; 4] = [[0; 3], [0x40; 3], [9, 8, 7], [0xFF; 3]];
const GREY: [u8; 4] = [0x40, 0x40, 0x40, 0xFF];

fn picture(depth: usize) -> Vec<u8> {
    pack(&bitmap(2, &PIXELS, depth))
}

fn alphas(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    rgba(&sandbox.read(name)).iter().map(|pixel| pixel[3]).collect()
}

fn png_row(width: u32, colour: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, 1);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        encoder.set_palette(&[1, 2, 3, 0x40, 0x40, 0x40]);
        encoder.set_trns(&[0]);
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    file
}

/// What the game would show of a PNG that is packed under this name.
fn shown(name: &str, png: &[u8]) -> (Vec<[u8; 4]>, Run) {
    let sandbox = Sandbox::new();
    sandbox.write(&format!("w/{name}.png"), png);
    let run = sandbox.lrx("pack w -o a.box").exits(0);
    sandbox.lrx("extract a.box --convert -o out").ok();
    (rgba(&sandbox.read(&format!("out/{name}.png"))), run)
}

#[test]
fn the_file_name_selects_the_transparency() {
    for depth in [4, 8, 24] {
        let (sandbox, picture) = (Sandbox::new(), picture(depth));
        let names = ["_A.BMP", "$A.BMP", "^A.BMP", "~A.BMP", "_D\\A.BMP"];
        sandbox.write("g/LEMMINGS.BOX", archive(&names.map(|name| (name, &picture[..]))));
        sandbox.write("g/PATCH.BOX", archive(&[("^A.ALF", &[1, 2, 3, 4])]));
        sandbox.lrx("extract g --convert -o out").ok();
        assert_eq!(sandbox.names("out"), ["$A.png", "^A.png", "_A.png", "_D/A.png", "~A.png"]);
        let expected = [[255, 0, 255, 255], [1, 2, 3, 4], [0, 255, 255, 255], [255; 4], [255; 4]];
        assert_eq!(
            sandbox.names("out").iter().map(|name| alphas(&sandbox, &format!("out/{name}"))).collect::<Vec<_>>(),
            expected
        );
        assert_eq!(rgba(&sandbox.read("out/~A.png")), PIXELS.map(|[red, green, blue]| [red, green, blue, 255]));
        assert_eq!(sandbox.read("out/$A.png")[25] == ColorType::Indexed as u8, depth < 24);

        sandbox.lrx("extract g --convert -o only -i ^a.bmp").ok();
        assert_eq!(alphas(&sandbox, "only/^A.png"), [1, 2, 3, 4]);
    }
}

#[test]
fn a_bitmap_named_alone_gets_the_alpha_file_beside_it() {
    let sandbox = Sandbox::new();
    sandbox.write("d/^A.BMP", picture(24));
    sandbox.write("d/^a.alf", [1, 2, 3, 4]);
    sandbox.write("d/^B.ALF", [9; 4]);
    sandbox.lrx("extract d/^A.BMP --convert -o out").ok();
    assert_eq!(sandbox.names("out"), ["^A.png"]);
    assert_eq!(alphas(&sandbox, "out/^A.png"), [1, 2, 3, 4]);
}

#[test]
fn what_cannot_be_converted_is_written_as_it_is_and_packs_back() {
    let sandbox = Sandbox::new();
    let mut huge = bitmap(2, &PIXELS, 24);
    huge[18..26].copy_from_slice(&hex("FFFF0000 FFFF0000"));
    let entries: [(&str, &[u8]); 9] = [
        ("^LONE.BMP", &picture(24)),
        ("+ODD.BMP", &picture(24)),
        ("+ODD.ALF", &[0; 5]),
        ("^HUGE.BMP", &pack(&huge)),
        ("^HUGE.ALF", &[0; 4]),
        ("CUT.BMP", &pack(&bitmap(2, &PIXELS, 24)[..60])),
        ("BAD.LTX", &[9, 0, 0, 0]),
        ("TWIN.BMP", &picture(8)),
        ("TWIN.PNG", b"the archive's own"),
    ];
    sandbox.write("a.box", archive(&entries));
    let run = sandbox.lrx("extract a.box --convert -o out").warns("its .ALF is missing").says("its .ALF has 5 bytes");
    run.says("65535x65535 pixels is past the limit")
        .says("ends inside its pixels")
        .says("another entry is called TWIN.png");
    let expected =
        ["+ODD.ALF", "+ODD.png", "BAD.LTX", "CUT.BMP", "TWIN.BMP", "TWIN.PNG", "^HUGE.ALF", "^HUGE.BMP", "^LONE.png"];
    assert_eq!(sandbox.names("out"), expected);
    assert_eq!(alphas(&sandbox, "out/+ODD.png"), [255; 4]);
    assert_eq!(sandbox.lrx("pack out --base a.box -o -").ok().out, sandbox.read("a.box"));
}

#[test]
fn any_kind_of_png_is_taken() {
    use {BitDepth::*, ColorType::*};
    let interlaced = {
        let (header, passes) = (hex("00000002 00000001 08 04 00 00 01"), zlib(&hex("00 1100  00 40FF")));
        png_of_chunks(&[&[b"IHDR", &header[..]].concat(), &[b"IDAT", &passes[..]].concat(), b"IEND"])
    };
    for png in [
        png_row(2, Indexed, One, &[0b0100_0000]),
        png_row(2, GrayscaleAlpha, Eight, &hex("1100 40FF")),
        png_row(2, Rgba, Sixteen, &hex("1111222233330000 40404040403FFFFF")),
        interlaced,
    ] {
        for name in ["_A", "^A"] {
            let (pixels, run) = shown(name, &png);
            assert_eq!((pixels, run.ok().out), (vec![[0; 4], GREY], vec![]));
        }
    }
    assert_eq!(shown("A", &png_row(2, Grayscale, Two, &[0b0111_0000])).0, [[0x55, 0x55, 0x55, 255], [255; 4]]);
    assert_eq!(shown("+A", &png_row(1, Rgb, Eight, &GREY[..3])).0, [GREY]);
}

#[test]
fn a_key_is_kept_clear_and_lost_alpha_is_reported() {
    let file = png(3, &[GREY, [1, 2, 3, 127], [1, 2, 3, 128]]);
    let (pixels, run) = shown("$A", &file);
    assert_eq!(pixels, [[0x40, 0x40, 0x41, 255], [0; 4], [1, 2, 3, 255]]);
    run.warns("partial alpha is rounded");
    let (pixels, run) = shown("A", &file);
    assert_eq!(pixels, [GREY, [1, 2, 3, 255], [1, 2, 3, 255]]);
    run.warns("transparency is dropped");
}

#[test]
fn only_what_shows_counts_as_a_change() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "g/LEMMINGS.BOX",
        archive(&[("^A.BMP", &pack(&bitmap(2, &[[1; 3], [0x40; 3]], 8))), ("^A.ALF", &[0, 255])]),
    );
    let changed = |pixels: [[u8; 4]; 2]| {
        sandbox.write("w/^a.png", png(2, &pixels));
        sandbox.lrx("pack w --changed-from g -o mod.box --overwrite").ok();
        sandbox.lrx("list mod.box").lines().join(" ")
    };
    assert_eq!(changed([[9, 9, 9, 0], GREY]), "");
    assert_eq!(changed([[1, 1, 1, 9], GREY]), "^A.ALF");
    assert_eq!(changed([[9, 9, 9, 0], [255; 4]]), "^A.BMP");
}

#[test]
fn texts_come_back_however_they_were_saved() {
    let sandbox = Sandbox::new();
    let base = archive(&[("LANGUAGE\\POLISH.LTX", &text_table(&[b"Wyjd\x9F^", b"", b"a\nb "]))]);
    sandbox.write("a.box", &base);
    sandbox.lrx("extract a.box --convert -o w").ok();
    let (file, text) = ("w/LANGUAGE/POLISH.LTX.txt", "Wyjdź^\n\na\\nb \n");
    assert_eq!(sandbox.read(file), text.as_bytes());
    let notepad = format!("\u{feff}{}", text.trim_end_matches('\n').replace('\n', "\r\n"));
    for saved in [notepad.clone().into_bytes(), notepad.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        sandbox.write(file, saved);
        assert_eq!(sandbox.lrx("pack w -o -").ok().out, base);
    }
    sandbox.write(file, "Да\n");
    sandbox.lrx("pack w -o b.box").fails("windows-1250 has no 'Д' (U+0414, line 1) and 'а' (U+0430, line 1)");
    sandbox.lrx("pack w --base a.box --code-page 1251 -o b.box").warns("the number of strings is 1, and was 3");
    sandbox.lrx("extract b.box --convert --code-page 1251 -o russian").ok();
    assert_eq!(sandbox.tree("russian"), sandbox.tree("w"));
}

#[test]
fn the_gallery_is_renewed_unless_it_was_edited() {
    let sandbox = Sandbox::with_demo();
    let page = || sandbox.read_text("extracted/index.html");
    sandbox.lrx("extract game --convert --gallery -i title.*").ok();
    assert_eq!(page().matches("<img ").count(), 1);
    sandbox.lrx("extract game --convert --gallery").ok();
    assert_eq!(page().matches("<img ").count(), 210);
    sandbox.write("extracted/index.html", page() + "my notes");
    sandbox.lrx("extract game --convert --gallery").fails("index.html: kept");
}
