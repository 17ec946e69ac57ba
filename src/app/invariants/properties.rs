//! The command's rules, on generated input: valid, then damaged.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::codec::packed::{self, Compression};
use crate::format::TextTable;
use crate::format::archive::index;
use crate::invariants::generators::*;

const BASELINES: &str = r#"{"version":1,"files":{"A":{"cells":"1*4 0*2","parts":["0f"]}}}"#;
const HEX_DUMP: &str = "00000000  61 62 63 64  |abcd|\n*\n00000010  61 62  |ab|\n00000012\n";
const MAP: &str = r#"{"width":2,"height":1,"tilewidth":4,"tileheight":4,"layers":[
    {"type":"tilelayer","name":"terrain","width":2,"height":1,"data":"AQAAgAIAAAA="}]}"#;

proptest! {
    #![proptest_config(repeatable())]

    #[test]
    fn damaged_levels_are_converted(flips in flips()) {
        super::level(&damaged_level(flips));
    }

    #[test]
    fn levels_with_junk_are_converted(places in vec(any::<Index>(), 1..4), junk in junk()) {
        super::level(&with_junk("COMPILED/MOLEHILL.LVL", &places, &junk));
    }

    #[test]
    fn damaged_sounds_stay_consistent(flips in flips()) {
        super::sound(&damaged(demo_entry("SOUNDS/CHEER.WAV")[..60].to_vec(), flips));
    }

    #[test]
    fn damaged_baselines_stay_consistent(flips in flips()) {
        super::baselines(&damaged(BASELINES.into(), flips));
    }

    #[test]
    fn damaged_hex_dumps_stay_consistent(flips in flips()) {
        super::hex_dump(&damaged(HEX_DUMP.into(), flips));
    }

    #[test]
    fn damaged_maps_stay_consistent(flips in flips()) {
        super::tiled_map(&damaged(MAP.into(), flips));
    }

    #[test]
    fn series_stay_consistent(parts in vec(repetitive(), 1..4), as_chunks: bool, flips in flips()) {
        let encode = if as_chunks { packed::encode_chunk } else { packed::encode };
        let members = parts.iter().flat_map(|part| encode(part, Compression::new(1).unwrap()).unwrap_or_default());
        super::packed_series(&damaged(members.collect(), flips));
    }

    #[test]
    fn deflating_round_trips(parts in vec((repetitive(), 1..40usize), 0..4)) {
        super::deflater(&parts.iter().flat_map(|(part, times)| part.repeat(*times)).collect::<Vec<u8>>());
    }

    #[test]
    fn rare_bitmaps_stay_consistent(kind in vec(any::<u8>(), 6), rest in vec(prop_oneof![0..4u8, any::<u8>()], 0..1500)) {
        super::rare_bitmap(&[kind, rest].concat());
    }

    #[test]
    fn every_name_gets_a_place(names in vec("([aA.?: \\\\/é]|~2|AUX){0,6}", 0..30), flips in flips()) {
        let entries: Vec<(&[u8], u64)> = names.iter().map(|name| (name.as_bytes(), 1)).collect();
        super::archive(&damaged(index::write(&entries).unwrap(), flips));
    }

    #[test]
    fn level_rules_round_trip(text in "(seconds|rate|digger| = |[0-9]{1,3}|\n|\\[skills]|\\[\\[entrances]]|['\"\\\\\r]){0,12}") {
        super::level_rules(text.as_bytes());
    }

    #[test]
    fn text_tables_round_trip(strings in vec(vec(1..=255u8, 0..10), 0..6), flips in flips()) {
        super::text_table(&damaged(TextTable::new(strings).to_bytes().unwrap(), flips));
    }
}
