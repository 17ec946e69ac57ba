//! `explain` on input that is not valid, and what it teaches. `.ci/explain_page.py` uses its page in a browser.

use serde_json::json;

use crate::fixtures::*;
use crate::sandbox::*;

const HEADER: &[u8] = b"IHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0";

/// Bits in the order in which DEFLATE reads them.
fn stream(bits: &str) -> Vec<u8> {
    let bits: Vec<u8> = bits.bytes().filter(|&bit| bit != b' ').collect();
    bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |sum, bit| sum << 1 | (bit - b'0'))).collect()
}

/// A fixed block: the literal `a`, then a copy of 3 from 38 back.
const TOO_FAR: &str = "1 10 10010001 0000001 01010 1010 0000000";

fn explain(input: impl AsRef<[u8]>, flags: &str) -> Run {
    Sandbox::new().pipe(input, format!("explain {flags}").trim())
}

fn png_with(picture: &[u8], more: &[&[u8]]) -> Vec<u8> {
    let data = [b"IDAT", picture].concat();
    png_of_chunks(&[&[HEADER, &data], more, &[b"IEND"]].concat())
}

#[test]
fn the_faulty_item_has_its_bits_and_its_value() {
    let input = [vec![0x78, 0x9C], stream(TOO_FAR)].concat();
    let run = explain(&input, "").fails("distance 38, but only 1 byte is out");
    assert!(run.lines().iter().any(|line| line.contains("4.2  01010 1010 ") && line.contains("distance 38")));
    let fault = explain(&input, "--json").exits(1).json().pop().unwrap();
    assert_eq!(
        json!([fault["bit"], fault["bits"], fault["item"]["bits"], fault["item"]["value"]]),
        json!([34, 0, 9, 38])
    );

    // Four codes of one bit.
    explain(stream("1 01 00000 00000 0000 100 100 100 100"), "-f deflate")
        .fails("the code length code needs 4 patterns of length 1, and there are 2: 2 too many");
    explain(hex("0900 0100 04  00 00 00 A0"), "-f chunk").fails("run of 2, but the chunk has room for only 1");
}

#[test]
fn a_flush_point_is_named() {
    // "Hello", as RFC 7692 has it.
    for message in ["F248CDC9C90700", "F248CDC9C90700 0000FFFF"] {
        explain(hex(message), "").fails("ends at a flush point");
    }
    assert!(!explain(hex("F248CDC9"), "-f deflate").fails("truncated").err.contains("flush"));
}

#[test]
fn a_zip_member_is_held_against_its_listing() {
    let valid = zip_of(zip::CompressionMethod::Deflated, &[("a", b"pay 100 coins")]);
    let central = memchr::memmem::rfind(&valid, b"PK\x01\x02").unwrap();
    assert!(explain(&valid, "").ok().text().contains("CRC-32 in the zip file"));
    for (field, cause) in [(16, "CRC-32 in the zip file"), (24, "size in the zip file")] {
        let mut damaged = valid.clone();
        damaged[central + field] ^= 1;
        for flags in ["", "--summary", "--json"] {
            assert!(!explain(&damaged, flags).fails(cause).text().contains("decoded"));
        }
    }
    let mut damaged = valid.clone();
    let reaching = stream(TOO_FAR);
    damaged[31..31 + reaching.len()].copy_from_slice(&reaching);
    explain(damaged, "").fails("before the start");
}

#[test]
fn every_part_of_a_png_is_checked() {
    let valid = zlib(b"\0a");
    let broken = [&valid[..2], &[7]].concat();
    for start in [&b"fdAT\0\0\0\x01"[..], b"zTXtkey\0\0", b"iCCPname\0\0", b"iTXtkey\0\x01\0en\0key\0"] {
        let name = format!("stream in {}", str::from_utf8(&start[..4]).unwrap());
        let (picture, part) = ([b"IDAT", &valid[..]].concat(), [start, &valid].concat());
        let in_valid_order: &[&[u8]] = match &start[..4] {
            b"fdAT" => &[HEADER, &picture, b"fcTL\0\0\0\0", &part, b"IEND"],
            _ => &[HEADER, &part, &picture, b"IEND"],
        };
        assert!(explain(png_of_chunks(in_valid_order), "--summary").ok().text().contains(&name));
        explain(png_with(&valid, &[&[start, &broken].concat()]), "").fails(&name);
    }
    let mut file = png_with(&valid, &[]);
    explain(&file[..file.len() - 12], "").fails("before its IEND");
    file[20] ^= 1;
    explain(file, "").fails("CRC-32 of IHDR at offset 8");

    let raw = [b"IDAT", &valid[2..valid.len() - 4]].concat();
    let iphone = png_of_chunks(&[b"CgBI\x50\0\x20\x02", HEADER, &raw, b"IEND"]);
    assert!(explain(iphone, "").ok().text().contains("2 bytes decoded"));
}

#[test]
fn a_distance_beyond_the_declared_window_is_a_warning() {
    let mut input = zlib(&noise(600).repeat(4));
    input[..2].copy_from_slice(&[0x08, 0x1D]);
    for flags in ["", "--summary"] {
        explain(&input, flags).warns("beyond the window of 256");
    }
}

#[test]
fn a_short_stream_has_a_short_trace() {
    let input = "XX00: 78 9C 4B 4C 84 01-00 14 E1 03 CB\n";
    let run = explain(input, "").ok();
    assert!(run.lines().len() < 40 && run.lines()[0].starts_with("# Each line"));
    assert!(run.text().contains("length 8 [symbol 262: 8+0]"));
    assert!(explain(input, "-v").ok().lines().len() > 640);
    assert!(explain(gzip(b"a"), "").ok().text().contains("magic: 0x1f 0x8b"));
    assert!(explain("", "-f pathtree").ok().text().contains("the path tree is empty"));
}

#[test]
fn a_page_is_written_even_for_a_fault() {
    let sandbox = Sandbox::new();
    sandbox.write("a.zz", [vec![0x78, 0x9C], stream(TOO_FAR)].concat());
    sandbox.lrx("explain a.zz --html -o a.html").fails("distance 38");
    assert!(sandbox.read_text("a.html").contains("Fault: offset 4"));
    sandbox.lrx("explain a.zz --html -o a.zz").fails("a.zz: not replaced, since it is one of the inputs");
}

#[test]
fn a_hex_dump_that_cannot_be_read_says_why() {
    let sandbox = Sandbox::new();
    for piece in ["0a", "0x0a, ", "0a0b 0c0d\n"] {
        sandbox.pipe(piece.repeat((17 << 20) / piece.len()), "explain").fails("past the limit of 16 MiB");
    }
    sandbox.pipe("1f 8b\n*\n08", "explain").fails("give -v to od");
    sandbox.pipe("8b1f 0008", "explain").fails("read as a hex dump");
}

/// Each word is a chunk's type. `IDAT` is the whole picture, and `IDAT1` and `IDAT2` are its halves; so for `fdAT`. A
/// number after a colon is one in the sequence of frames.
fn png_of_words(words: &str) -> Vec<u8> {
    let stream = zlib(&[0, 0]);
    let chunk = |word: &str| {
        let (word, number) =
            word.split_once(':').map_or((word, vec![]), |(word, number)| (word, hex(&format!("{number:0>8}"))));
        let data = match word {
            "IHDR" => hex("00000001 00000001 08 03 00 00 00"),
            "IDAT" | "fdAT" => stream.clone(),
            "IDAT1" | "fdAT1" => stream[..4].into(),
            "IDAT2" | "fdAT2" => stream[4..].into(),
            _ => vec![0; 3],
        };
        [&word.as_bytes()[..4], &number, &data].concat()
    };
    let chunks: Vec<Vec<u8>> = words.split(' ').chain(["IEND"]).map(chunk).collect();
    png_of_chunks(&chunks.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

#[test]
fn the_order_of_a_pngs_chunks_is_checked() {
    let sandbox = Sandbox::new();
    let explain = |words: &str| sandbox.pipe(png_of_words(words), "explain");
    explain("IHDR gAMA tEXt PLTE tRNS pHYs IDAT1 IDAT2 tEXt tIME").ok();
    let animation = explain("IHDR acTL PLTE fcTL:0 IDAT fcTL:1 fdAT1:2 tEXt fdAT2:3 fcTL:4 fdAT:5").ok();
    assert_eq!(animation.text().matches("stream in fdAT").count(), 2);
    for (words, cause) in [
        ("IHDR PLTE IDAT1 tEXt IDAT2", "another chunk stands between"),
        ("tEXt IHDR PLTE IDAT", "must be the first chunk"),
        ("PLTE IDAT", "no IHDR"),
        ("IHDR IDAT", "no PLTE"),
        ("IHDR IDAT PLTE", "PLTE at offset 55: invalid: it must come before the IDAT"),
        ("IHDR PLTE PLTE IDAT", "only once"),
    ] {
        explain(words).fails(cause);
    }
    assert!(explain("IHDR PLTE").exits(1).text().contains("no IDAT"));
    for (words, cause) in [
        ("IHDR PLTE gAMA IDAT", "must come before PLTE"),
        ("IHDR tRNS PLTE IDAT", "must come after PLTE"),
        ("IHDR PLTE IDAT tRNS", "must come before the IDAT"),
        ("IHDR PLTE IDAT IEND tEXt", "IEND must be the last chunk"),
        ("IHDR tIME PLTE IDAT tIME", "only once"),
        ("IHDR acTL PLTE fcTL:0 IDAT fdAT:1", "no fcTL"),
        ("IHDR acTL PLTE IDAT fcTL:0 fdAT:2", "sequence number"),
    ] {
        explain(words).warns(cause);
    }
}
