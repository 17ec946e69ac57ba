//! `decode` and `encode`.

use lrx::packed::{self, Compression};

use crate::sandbox::*;

#[test]
fn every_packed_case_gives_its_result() {
    let sandbox = Sandbox::new();
    for row in include_str!("../data/packed-cases.tsv").lines().skip(1) {
        let [name, input, result] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let (decoded, explained) =
            (sandbox.pipe(hex(input), "decode"), sandbox.pipe(hex(input), "explain --format packed --summary"));
        assert_eq!(decoded.code, explained.code, "{name}");
        match result.strip_prefix("error ") {
            Some(cause) => _ = (decoded.fails(cause), explained.fails(cause)),
            None => {
                let (bytes, times) = result[2..].split_once('*').unwrap_or((&result[2..], "1"));
                assert!(decoded.exits(0).out == hex(bytes).repeat(times.parse().unwrap()), "{name}");
            }
        }
    }
}

#[test]
fn files_and_chunks_go_through_pipes() {
    let sandbox = Sandbox::new();
    let data = b"Let's go! ".repeat(500);
    for format in ["packed", "chunk"] {
        let packed = sandbox.pipe(&data, &format!("encode --format {format}")).ok().out;
        assert!(packed.len() < 50 && sandbox.pipe(&packed, "decode -").ok().out == data);
        sandbox.pipe(&packed[..packed.len() - 1], "decode -o out").fails("truncated");
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn two_valid_readings_ask_for_a_format() {
    let sandbox = Sandbox::new();
    let chunk = sandbox.pipe(noise(251), "encode --format chunk").ok().out;
    sandbox.pipe(&chunk, "decode").fails("valid as a packed file and as a bare chunk").says("--format");
    assert_eq!(sandbox.pipe(&chunk, "decode --format chunk").ok().out, noise(251));
}

#[test]
fn sizes_at_the_edges_round_trip_at_every_level() {
    for size in [0, 1, 2, 3, 65_529, 65_530, 65_531, 65_535, 65_536] {
        let nearly_noise = [noise(size - size.min(12)), vec![0; size.min(12)]].concat();
        for data in [noise(size), vec![7; size], nearly_noise] {
            for level in (0..10).filter_map(Compression::new) {
                assert!(packed::decode(&packed::encode(&data, level).unwrap()).unwrap() == data, "{size} {level:?}");
            }
        }
    }
}

#[test]
fn no_file_starts_like_a_bitmap() {
    let mut splits = 0;
    for (literals, last) in (50..70).flat_map(|literals| [(literals, 0), (literals, 1)]) {
        let mut data = vec![0; 66 * 65_535];
        data[..literals].copy_from_slice(&noise(literals));
        data[65_534] = last;
        let file = pack(&data);
        splits += usize::from(file[0] == 67);
        assert!(!file.starts_with(b"BM") && packed::decode(&file).unwrap() == data);
    }
    assert!(splits > 0);
}

#[test]
fn what_does_not_fit_is_told_the_limit() {
    let sandbox = Sandbox::new();
    sandbox.pipe(noise(65_531), "encode --format chunk").fails("65,535 bytes (65,530 if they do not shrink)");
    sandbox.pipe(b"", "encode --format chunk").fails("cannot be empty");
    sandbox.pipe(vec![0; 255 * 65_535], "encode --level 1").ok();
    sandbox.pipe(vec![0; 255 * 65_535 + 1], "encode --level 1").fails("at most 255 chunks");
    sandbox.pipe(vec![0; 255 * 65_530 + 1], "encode --level 0").fails("at most 255 chunks");
    sandbox.lrx("encode --level 10").exits(2);
}

#[test]
fn gzip_members_zeros_and_junk() {
    let sandbox = Sandbox::new();
    let members = [gzip(b"one"), gzip(b""), vec![0; 3], gzip(b"two"), vec![0; 500]].concat();
    assert_eq!(sandbox.pipe(&members, "decode").ok().text(), "onetwo");
    let run = sandbox.pipe([gzip(b"one"), b"junk".into()].concat(), "decode").warns("offset 23: trailing bytes");
    assert_eq!(run.text(), "one");
    let mut damaged = [gzip(b"one"), gzip(b"two")].concat();
    damaged[40] ^= 1;
    sandbox.pipe(damaged, "decode").fails("the checksum does not match");
}

#[test]
fn every_zlib_header_is_recognised() {
    let sandbox = Sandbox::new();
    let body = &zlib(b"data")[2..];
    for header in (0x08..=0x78).step_by(16).flat_map(|first| (0..=255).map(move |second| [first, second])) {
        match (u16::from_be_bytes(header) % 31, header[1] & 0x20) {
            (0, 0) => assert_eq!(sandbox.pipe([&header, body].concat(), "decode").ok().text(), "data"),
            (0, _) => _ = sandbox.pipe([&header, body].concat(), "decode").fails("preset dictionary"),
            _ => {}
        }
    }
    sandbox.pipe(body, "decode").fails("--format");
    assert_eq!(sandbox.pipe(&body[..body.len() - 4], "decode --format deflate").ok().text(), "data");
}

#[test]
fn encode_gives_the_same_file_on_any_number_of_threads() {
    // Noise is stored, which moves every later chunk.
    let text = b"Oh no! More lemmings. ".repeat(5000);
    let data = [&text[..], &noise(200_000), &text, &noise(70_000), &text].concat();
    let sandbox = Sandbox::new();
    let [one, two, many] = [1, 2, 7].map(|threads| sandbox.pipe(&data, &format!("encode -j{threads}")).ok().out);
    assert!(one == two && one == many && lrx::packed::decode(&one).unwrap() == data);
}

fn chunk(data: &[u8]) -> Vec<u8> {
    packed::encode_chunk(data, Compression::new(1).unwrap()).unwrap()
}

#[test]
fn members_that_follow_each_other_are_all_decoded() {
    let sandbox = Sandbox::new();
    // The chunk of 251 bytes starts with a zero, as an empty packed file does. That of 19,773 starts with `BM`.
    let parts = [b"one ".repeat(9), noise(251), noise(19_773), b"two ".repeat(9)];
    let chunks = parts.iter().flat_map(|part| chunk(part)).collect::<Vec<u8>>();
    let files = [pack(&parts[0]), pack(b""), pack(&parts[1]), pack(&parts[2]), pack(&parts[3])].concat();
    let mixed = [pack(&parts[0]), chunk(&parts[1]), pack(&parts[2]), chunk(&parts[3])].concat();
    for (stream, format) in
        [(&chunks, "chunk"), (&chunks, "auto"), (&files, "packed"), (&files, "auto"), (&mixed, "auto")]
    {
        assert!(sandbox.pipe(stream, &format!("decode --format {format}")).ok().out == parts.concat(), "{format}");
    }
    let plain = lrx::format::Bitmap::from_rgb(1, 1, vec![[7; 3]]).unwrap().to_bytes().unwrap();
    for (stream, expected) in [
        ([pack(b"one "), plain.clone()], [&b"one "[..], &plain].concat()),
        ([pack(b""), pack(b"one")], b"one".into()),
        ([pack(b"one "), chunk(&parts[2])], [&b"one "[..], &parts[2]].concat()),
        ([chunk(&parts[1]), pack(b"one")], [&parts[1][..], b"one"].concat()),
        ([chunk(&noise(371)), pack(b"one")], [&noise(371)[..], b"one"].concat()),
    ] {
        assert!(sandbox.pipe(stream.concat(), "decode").ok().out == expected);
    }
}

#[test]
fn a_series_may_start_like_zlib_and_be_of_any_length() {
    let sandbox = Sandbox::new();
    let part = noise(0x9C78 - 5);
    assert!(chunk(&part).starts_with(b"\x78\x9C"));
    for count in [2, 900] {
        assert!(sandbox.pipe(chunk(&part).repeat(count), "decode").ok().out == part.repeat(count));
    }
}

#[test]
fn a_damaged_later_member_is_an_error_and_junk_is_a_warning() {
    let sandbox = Sandbox::new();
    let [first, second] = [chunk(b"one"), chunk(b"second")];
    let run = sandbox.pipe([&first, &second[..7]].concat(), "decode").fails("chunk 1, offset 8: truncated");
    assert_eq!(run.says("before offset 8 is whole").text(), "one");
    for junk in [&b"junk junk"[..], b"BM is what was in the buffer", &[0; 20]] {
        assert_eq!(sandbox.pipe([&first, junk].concat(), "decode").warns("offset 8: trailing bytes").text(), "one");
    }
}

#[test]
fn several_files_follow_each_other_and_a_bad_one_stops_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("a", chunk(b"one "));
    sandbox.write("b", gzip(b"two "));
    sandbox.write("bad", "text");
    assert_eq!(sandbox.pipe(pack(b"three"), "decode a b -").ok().text(), "one two three");
    assert_eq!(sandbox.lrx("decode a gone bad b").fails("gone: ").says("bad: ").text(), "one two ");
    sandbox.lrx("decode a out").fails("give -o out");

    sandbox.lrx("decode b a -o out").ok();
    sandbox.lrx("decode a bad -o out").fails("out: not written");
    assert_eq!(sandbox.read("out"), b"two one ");
    sandbox.lrx("decode a b -o b").fails("one of the inputs");
}

#[test]
fn extract_decodes_a_bare_chunk_only_if_it_is_named() {
    let sandbox = Sandbox::new();
    // These start with a zero, with `BM` and like zlib.
    let parts = [b"one ".repeat(9), noise(251), noise(0x4D42 - 5), noise(0x9C78 - 5)];
    for (number, part) in parts.iter().enumerate() {
        sandbox.write(&format!("in/{number}"), chunk(part));
    }
    sandbox.lrx("extract in/0 in/1 in/2 in/3").ok();
    assert!(sandbox.tree("extracted").into_values().eq(parts.clone()));
    assert_eq!(sandbox.lrx("list in/0 --json").ok().json()[0]["unpacked_size"], 36);
    sandbox.pipe(chunk(&parts[0]), "extract - --raw -o raw").ok();
    assert_eq!(sandbox.read("raw/stdin"), chunk(&parts[0]));
    sandbox.lrx("extract in").fails("nothing found");

    sandbox.write("damaged", hex("0a000300040000008828"));
    sandbox.lrx("extract damaged").fails("a copy reaches before the start").says("--format chunk");
}
