//! `explain`

use serde_json::{Value, json};

use crate::fixtures::*;
use crate::sandbox::*;

/// The first 16 bytes of a dynamic block that is taken apart in public write-ups on DEFLATE.
const CUT_ZLIB: &str = "48 89 AC 93 5F 4F C2 30 14 C5 DF FB 29 EE A3 FA";
/// A chunk whose run tree is `22 31 03`.
const TREE_CHUNK: &str = "0C 00 01 00 04  22 31 03 00 00  20 80";

fn fields(events: &[Value], kind: &str, field: &str) -> Value {
    events.iter().filter(|event| event["kind"] == kind).map(|event| event[field].clone()).collect()
}

fn code(event: &Value) -> String {
    let rows = event["codes"].as_array().unwrap().iter();
    rows.map(|row| format!("{}={}", row["symbol"], row["code"].as_str().unwrap())).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_cut_dynamic_block_is_explained_up_to_the_cut() {
    let events = Sandbox::new().pipe(hex(CUT_ZLIB), "explain --json").fails("truncated").json();
    assert_eq!(fields(&events[8..11], "header", "value"), json!([278, 20, 16]));
    assert_eq!(
        fields(&events[11..27], "code_length", "length"),
        json!([7, 5, 6, 3, 2, 2, 0, 3, 0, 3, 0, 5, 0, 5, 0, 7])
    );
    assert_eq!(
        code(&events[27]),
        "0=100 2=1111110 3=11100 4=11101 5=101 6=110 7=00 8=01 16=1111111 17=11110 18=111110"
    );
    let lengths: Value = events[28..31].iter().map(|event| json!([event["length"], event["count"]])).collect();
    assert_eq!(lengths, json!([[0, 10], [5, null], [0, 21]]));
    assert_eq!(events.last().unwrap()["kind"], "fault");
}

#[test]
fn a_packed_tree_is_read_and_drawn() {
    let sandbox = Sandbox::new();
    let events = sandbox.pipe(hex(TREE_CHUNK), "explain --json").ok().json();
    assert_eq!(code(events.iter().find(|event| event["kind"] == "code").unwrap()), "0=10 1=0 2=110 3=111");
    insta::assert_snapshot!(sandbox.pipe(hex(TREE_CHUNK), "explain").ok().text());
}

#[test]
fn a_wrong_checksum_is_shown() {
    let mut stream = gzip(b"aha aha");
    stream[9] = 3;
    let crc = stream.len() - 8;
    stream[crc] ^= 1;
    insta::assert_snapshot!(Sandbox::new().pipe(stream, "explain --summary").fails("checksum").text());
}

#[test]
fn events_cover_every_bit_once() {
    let sandbox = Sandbox::with_demo();
    let text = b"the quick brown fox jumps over the lazy dog, ".repeat(9);
    let tree = sandbox.pipe("/a/b\n/a/c", "paths pack").ok().out;
    for (format, input) in [
        ("auto", sandbox.read("game/BADGE.BMP")),
        ("auto", [sandbox.read("game/greeting.chunk"), b"spare".into()].concat()),
        ("auto", b"BM plain".into()),
        ("auto", [gzip(&noise(300)), gzip(&text), vec![0; 9], b"junk".into()].concat()),
        ("auto", zlib(&sandbox.read("game/PATCH.BOX"))),
        ("pathtree", tree),
    ] {
        let mut end = 0;
        for event in sandbox.pipe(&input, &format!("explain --json --format {format}")).ok().json() {
            assert_eq!(event["bit"], end, "{event}");
            end += event["bits"].as_u64().unwrap();
        }
        assert_eq!(end, 8 * input.len() as u64);
        let summary = sandbox.pipe(&input, &format!("explain --json --summary --format {format}")).ok().json();
        assert_eq!(summary.last().unwrap()["bits"], end);
    }
}

#[cfg(unix)]
#[test]
fn the_trace_streams() {
    let sandbox = Sandbox::new();
    sandbox.write("member.gz", gzip(&noise(50_000)));
    let run = sandbox.shell("while cat member.gz; do :; done 2> /dev/null | lrx explain | head -n 3").ok();
    assert_eq!((run.lines().len(), run.err.as_str()), (3, ""));
}

fn decoded_size(run: Run) -> Value {
    run.ok().json().last().unwrap()["out"].clone()
}

#[test]
fn streams_are_found_without_a_flag() {
    let sandbox = Sandbox::new();
    let text = b"to dig or not to dig, that is the question; ".repeat(50);
    let (stream, explain) = (zlib(&text), |input: &[u8]| sandbox.pipe(input, "explain --json"));
    let halves = [&stream[..9], &stream[9..]].map(|half| [b"IDAT", half].concat());
    let picture = png_of_chunks(&[b"IHDR0123456789abc", &halves[0], &halves[1], b"tEXtafter", b"IEND"]);
    assert_eq!(explain(&picture).ok().out, explain(&stream).ok().out);
    assert_eq!(decoded_size(explain(&stream[2..stream.len() - 4])), text.len());
    assert_eq!(decoded_size(explain(&[stream.clone(), zlib(b"more")].concat())), text.len() + 4);

    sandbox.write("a.zip", zip_of(zip::CompressionMethod::Deflated, &[("d/one", &text), ("two", b"22")]));
    assert_eq!(decoded_size(sandbox.lrx("explain a.zip d/one --json")), text.len());
    sandbox.lrx("explain a.zip").fails("such as: d/one, two");
    for (input, what) in
        [(&b"just some words\n"[..], "this is text"), (b"BZh91AY&SY\x01", "bzip2"), (&archive(&[]), "BOX")]
    {
        assert!(!explain(input).fails(what).err.contains("--format"));
    }
    assert!(!sandbox.pipe(&picture, "decode").fails("this is a PNG").err.contains("--format"));
}

#[test]
fn what_the_input_lacks_is_marked_as_unknown() {
    for has_header in [true, false] {
        let mut compressor = flate2::Compress::new(Default::default(), has_header);
        compressor.set_dictionary(b"the lemmings march").unwrap();
        let mut stream = Vec::with_capacity(100);
        compressor.compress_vec(b"XY lemmings, XY lemm!", &mut stream, flate2::FlushCompress::Finish).unwrap();
        let events = Sandbox::new().pipe(&stream, "explain --json").warns("unknown: 14 bytes").json();
        assert_eq!(fields(&events, "copy", "first"), json!(["????????????????", "5859??????????"]));
        assert_eq!(fields(&events, "unchecked_sum", "name").as_array().unwrap().len(), usize::from(has_header));
        assert!(Sandbox::new().pipe(&stream, "explain").text().contains(r#"unknown "XY\x??"#));
    }
}

#[test]
fn the_text_shows_what_a_walk_through_by_hand_would() {
    let sandbox = Sandbox::new();
    let run = sandbox.pipe(hex(CUT_ZLIB), "explain").fails("truncated");
    for shown in [
        "0x4889 = 599 x 31",
        "11110 111 ",
        "10 zeros (repeat symbol 17)",
        "┬0─┬0─ 7 = length 7",
        "18 = 11 to 138 zeros",
    ] {
        assert!(run.text().contains(shown), "{shown}");
    }
    let mut member =
        flate2::GzBuilder::new().mtime(951_827_696).extra(*b"BC\x02\0\x1b\0").write(Vec::new(), Default::default());
    std::io::Write::write_all(&mut member, b"dig deeper\ndig deeper\n").unwrap();
    let run = sandbox.pipe(member.finish().unwrap(), "explain").ok();
    for shown in ["2000-02-29T12:34:56Z", "extra field BC: \"1b00\"", "ig deep"] {
        assert!(run.text().contains(shown), "{shown}");
    }
}
