//! The quick parser: it takes the first match that it sees.

use super::step::{Match, Parse, Step, common_length};

const HASH_BITS: u32 = 14;
/// After each stretch of this many literals the search skips one more byte at a time.
const PATIENCE: usize = 128;
/// Of a long copy only the end is remembered; the rest mostly repeats what is known.
const REMEMBERED_TAIL: usize = 3;

pub fn parse(data: &[u8]) -> Parse {
    let mut last_triple = [0u16; 1 << HASH_BITS];
    let mut last_quad = [0u16; 1 << HASH_BITS];
    let mut swap_in = |at: usize| -> (u32, [usize; 2]) {
        let word = word_at(data, at);
        let quad = std::mem::replace(&mut last_quad[hash::<4>(word)], at as u16);
        let triple = std::mem::replace(&mut last_triple[hash::<3>(word)], at as u16);
        (word, [quad.into(), triple.into()])
    };

    let mut steps = Vec::with_capacity(data.len() / 8);
    let (mut run_start, mut at) = (0, 1);
    while at + 4 <= data.len() {
        let (word, [quad, triple]) = swap_in(at);
        let mut from = if word_at(data, quad) == word { quad } else { triple };
        if (word_at(data, from) ^ word) << 8 != 0 {
            at += 1 + (at - run_start) / PATIENCE;
            continue;
        }
        let (searched, end) = (at, at + common_length(data, from, at));
        while at > run_start && from > 0 && data[at - 1] == data[from - 1] {
            (at, from) = (at - 1, from - 1);
        }
        let copy = Match { length: (end - at) as u16, distance: (at - from) as u16 };
        steps.push(Step { run: (at - run_start) as u16, copy });
        for inside in (end - REMEMBERED_TAIL).max(searched + 1)..end {
            swap_in(inside);
        }
        (run_start, at) = (end, end);
    }
    Parse { steps, last_run: (data.len() - run_start) as u16 }
}

/// A hash of the first `BYTES` bytes of a little-endian word.
#[inline]
fn hash<const BYTES: u32>(word: u32) -> usize {
    ((word << (32 - 8 * BYTES)).wrapping_mul(0x9E37_79B1) >> (32 - HASH_BITS)) as usize
}

/// The four bytes at `at` as a little-endian word, with zeros past the end.
#[inline]
fn word_at(data: &[u8], at: usize) -> u32 {
    match data[at..].first_chunk() {
        Some(&bytes) => u32::from_le_bytes(bytes),
        None => data[at..].iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)),
    }
}
