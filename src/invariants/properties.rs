//! The rules, on generated input: valid, then damaged.

use std::collections::BTreeSet;
use std::io::Write;

use flate2::{Compress, FlushCompress, GzBuilder};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::Index;

use super::generators::*;
use crate::codec::deflate::{self, Wrapper};
use crate::codec::packed::{self, Compression};
use crate::codec::pathtree::{Builder, PathTree};

fn deflated(data: &[u8], wrapper: Wrapper, level: u32, window_bits: u8) -> Vec<u8> {
    if wrapper == Wrapper::Gzip {
        let mut encoder = GzBuilder::new()
            .filename("a")
            .comment("b")
            .extra([1, 2])
            .write(Vec::new(), flate2::Compression::new(level));
        encoder.write_all(data).unwrap();
        return encoder.finish().unwrap();
    }
    let mut stream =
        Compress::new_with_window_bits(flate2::Compression::new(level), wrapper == Wrapper::Zlib, window_bits);
    let mut out = Vec::with_capacity(2 * data.len() + 100);
    let (front, back) = data.split_at(data.len() / 2);
    stream.compress_vec(front, &mut out, FlushCompress::Sync).unwrap();
    stream.compress_vec(back, &mut out, FlushCompress::Finish).unwrap();
    out
}

fn wrappers() -> impl Strategy<Value = Wrapper> {
    prop_oneof![Just(Wrapper::Raw), Just(Wrapper::Zlib), Just(Wrapper::Gzip)]
}

fn path_sets() -> impl Strategy<Value = BTreeSet<String>> {
    btree_set("(/(a|a-|a0|b|\\$v|é)){1,5}", 0..30)
}

fn payload(paths: &BTreeSet<String>, raw: bool) -> Vec<u8> {
    let mut builder = Builder::new();
    paths.iter().for_each(|path| builder.add(path).unwrap());
    builder.keep_covered(true).raw_deflate(raw).encode().unwrap().payload
}

#[test]
fn nodes_nested_without_end_are_refused() {
    let level = demo_entry("COMPILED/MOLEHILL.LVL");
    let backdrop = level.windows(9).position(|text| text == b"Object 09").unwrap() + 9;
    let group_with_one_child = [&[0; 4 + 96 + 4 + 16][..], &[1, 0, 0, 0]].concat();
    let nested = [&level[..backdrop], &group_with_one_child.repeat(100_000)].concat();
    let error = crate::format::Level::from_bytes(&nested).err().unwrap().to_string();
    assert!(
        error.starts_with("backdrop, root node, node 0, node 0, ..., ") && error.ends_with("limit of 200"),
        "{error}"
    );
}

proptest! {
    #![proptest_config(repeatable())]

    #[test]
    fn packing_round_trips(data in repetitive(), level in 0..10u8) {
        super::encoder(&data, level);
    }

    #[test]
    fn the_two_decoders_agree(data in repetitive(), level in 0..7u8, flips in flips()) {
        super::packed(&damaged(packed::encode(&data, Compression::new(level).unwrap()).unwrap(), flips));
    }

    #[test]
    fn the_two_decoders_agree_on_noise(trees in vec(0..3u8, 3), bits in vec(any::<u8>(), 0..200), size in 1..80u8) {
        let trees = trees.iter().flat_map(|&tree| [&[0][..], &[0x22, 0x31, 0x03], &[0x11, 0x11]][usize::from(tree)]);
        let body: Vec<u8> = trees.chain(&bits).copied().collect();
        super::packed(&[&[2, 9, 0, 4, 0, 3, 1, 2, 3, 4, body.len() as u8 + 5, 0, size, 0, 4], &body[..]].concat());
    }

    #[test]
    fn a_packed_file_cut_anywhere_is_truncated(data in repetitive()) {
        let file = packed::encode(&data, Compression::new(1).unwrap()).unwrap();
        let mut decoder = packed::Decoder::new();
        for size in 0..file.len() {
            prop_assert!(decoder.decode(&file[..size]).unwrap_err().is_truncated());
        }
    }

    #[test]
    fn the_two_inflaters_agree(
        data in repetitive(), wrapper in wrappers(), level in 0..10u32, window in 9..16u8, flips in flips(),
    ) {
        let stream = deflated(&data, wrapper, level, window);
        let mut out = Vec::new();
        deflate::decode(wrapper, &stream[..], &mut out).unwrap();
        prop_assert_eq!(out, data);
        super::inflater(&damaged(stream, flips));
    }

    #[test]
    fn a_deflate_stream_cut_anywhere_is_truncated(data in repetitive(), wrapper in wrappers(), cut in any::<Index>()) {
        let stream = deflated(&data, wrapper, 6, 15);
        let stream = &stream[..cut.index(stream.len())];
        let error = deflate::decode(wrapper, stream, Vec::new()).unwrap_err();
        prop_assert!(matches!(error, deflate::Error::Truncated { .. }), "{error}");
        super::inflater(stream);
    }

    #[test]
    fn paths_round_trip_and_no_cut_is_read(paths in path_sets(), raw: bool) {
        let payload = payload(&paths, raw);
        let listed: Vec<String> = PathTree::decode(&payload).unwrap().paths().map(Result::unwrap).collect();
        prop_assert_eq!(listed, Vec::from_iter(paths));
        for size in 1..payload.len() {
            prop_assert!(PathTree::decode(&payload[..size]).unwrap_err().to_string().contains("truncated"));
        }
    }

    #[test]
    fn damaged_trees_stay_consistent(paths in path_sets(), flips in flips()) {
        super::path_tree(&damaged(payload(&paths, true), flips));
    }

    #[test]
    fn damaged_levels_stay_consistent(flips in flips()) {
        super::level(&damaged_level(flips));
    }

    #[test]
    fn damaged_sprites_stay_consistent(flips in flips()) {
        super::sprite(&damaged(demo_entry("SPRITES/MOLE.SPR"), flips));
    }

    #[test]
    fn damaged_level_lists_stay_consistent(flips in flips()) {
        super::level_list(&damaged(demo_entry("COMPILED/LEVELMAP.DAT"), flips));
    }

    #[test]
    fn junk_in_a_record_file_is_written_back(places in vec(any::<Index>(), 1..4), junk in junk()) {
        super::level(&with_junk("COMPILED/MOLEHILL.LVL", &places, &junk));
        super::level(&with_junk("COMPILED/WORKSHOP.LVL", &places, &junk));
        super::release_rates(&with_junk("COMPILED/RELEASERATE.PC", &places, &junk));
        super::sprite(&with_junk("SPRITES/MOLE.SPR", &places, &junk));
        super::level_list(&with_junk("COMPILED/LEVELMAP.DAT", &places, &junk));
    }
}
