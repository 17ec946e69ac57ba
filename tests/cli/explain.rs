//! `explain`

use serde_json::{Value, json};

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
