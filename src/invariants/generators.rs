//! Input for the property tests, valid and damaged.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// Literals of a small or a full alphabet, and copies of all sizes.
pub fn repetitive() -> impl Strategy<Value = Vec<u8>> {
    let literals = prop_oneof![vec(0..4u8, 0..8), vec(any::<u8>(), 0..40)];
    let copy = (prop_oneof![1..5usize, 1..40usize, 1..3000usize], prop_oneof![4 => 0..20usize, 1 => 0..400usize]);
    vec((literals, copy), 0..60).prop_map(|steps| {
        let mut data = Vec::new();
        for (literals, (distance, length)) in steps {
            data.extend(literals);
            for _ in 0..if distance <= data.len() { length } else { 0 } {
                data.push(data[data.len() - distance]);
            }
        }
        data
    })
}

pub fn flips() -> impl Strategy<Value = Vec<(Index, u8)>> {
    vec((any::<Index>(), 0..8u8), 0..4)
}

/// An odd boolean, a byte that Windows-1252 leaves free, uninitialised memory, and a signalling NaN.
pub fn junk() -> impl Strategy<Value = Vec<u8>> {
    proptest::sample::select(vec![vec![7], vec![0x81], vec![0xCD; 4], vec![1, 0, 0, 0, 0, 0, 0xF0, 0x7F]])
}

pub fn damaged(mut data: Vec<u8>, flips: Vec<(Index, u8)>) -> Vec<u8> {
    for (at, bit) in flips.into_iter().take(data.len()) {
        *at.get_mut(&mut data) ^= 1 << bit;
    }
    data
}

pub fn demo_entry(name: &str) -> Vec<u8> {
    crate::Game::open("assets/demo/LEMMINGS.BOX").unwrap().find(name).unwrap().read().unwrap()
}

pub fn repeatable() -> ProptestConfig {
    ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(2000), failure_persistence: None, ..Default::default() }
}

/// The demo's level with flips near its end, where the models and the entities are.
pub fn damaged_level(flips: Vec<(Index, u8)>) -> Vec<u8> {
    let mut level = demo_entry("COMPILED/MOLEHILL.LVL");
    let end = level.split_off(level.len() - 30_000);
    [level, damaged(end, flips)].concat()
}

/// The demo's entry with `junk` at some places near its end.
pub fn with_junk(name: &str, places: &[Index], junk: &[u8]) -> Vec<u8> {
    let mut file = demo_entry(name);
    let start = file.len().saturating_sub(30_000);
    for place in places {
        let at = start + place.index(file.len() - start - junk.len());
        file[at..][..junk.len()].copy_from_slice(junk);
    }
    file
}
