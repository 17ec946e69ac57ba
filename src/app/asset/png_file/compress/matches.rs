//! Finds copies: it looks only at the last place that had the same hash.

use super::token::{MAX_DISTANCE, MAX_LENGTH, Token};

const WORD: usize = 8;
const HASH_BITS: u32 = 13;
/// After this many misses in a row, places are passed over.
const PATIENCE: usize = 8;
/// How many bytes a look then stands for. It shares no factor with the size of a pixel.
const STRIDE: usize = 5;

/// Finds earlier bytes that a copy can repeat.
pub struct Finder<'a> {
    data: &'a [u8],
    at: usize,
    /// The low bits of a position are enough, since every candidate is verified.
    last_seen: [u16; 1 << HASH_BITS],
    tokens: Vec<Token>,
}

impl<'a> Finder<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        Self { data, at: 0, last_seen: [0; 1 << HASH_BITS], tokens: Vec::new() }
    }

    /// The tokens for `size` more bytes or a little over, and whether they are the last.
    #[inline(always)]
    pub fn next_tokens(&mut self, size: usize) -> (&[Token], bool) {
        let data = self.data;
        let end = data.len().min(self.at + size);
        let mut tokens = std::mem::take(&mut self.tokens);
        tokens.clear();
        tokens.reserve(end - self.at);
        let mut run_start = self.at;
        // The first byte has nothing before it.
        let mut at = self.at.max(1);
        while at + WORD <= end {
            let word = word_at(data, at);
            let distance = self.swap_in(word, at);
            let Some(mut from) = at.checked_sub(distance).filter(|&from| word_at(data, from) == word) else {
                at += if at - run_start < PATIENCE { 1 } else { STRIDE };
                continue;
            };
            let copy_end = at + common_length(&data[from..], &data[at..]);
            let earliest = run_start.max(copy_end.saturating_sub(MAX_LENGTH));
            while at > earliest && from > 0 && data[at - 1] == data[from - 1] {
                (at, from) = (at - 1, from - 1);
            }
            tokens.extend(data[run_start..at].iter().map(|&byte| Token::literal(byte)));
            tokens.extend([Token::length(copy_end - at), Token::distance(distance)]);
            (run_start, at) = (copy_end, copy_end);
        }
        self.at = end.max(run_start);
        tokens.extend(data[run_start..self.at].iter().map(|&byte| Token::literal(byte)));
        self.tokens = tokens;
        (&self.tokens, self.at == data.len())
    }

    /// Remembers the place of `word`, and gives the distance to where its hash was before.
    #[inline]
    fn swap_in(&mut self, word: u64, at: usize) -> usize {
        let hash = word.wrapping_mul(0x9E37_79B1_85EB_CA87) >> (64 - HASH_BITS);
        let before = std::mem::replace(&mut self.last_seen[hash as usize], at as u16);
        at.wrapping_sub(usize::from(before) + 1) % MAX_DISTANCE + 1
    }
}

#[inline]
fn word_at(data: &[u8], at: usize) -> u64 {
    data[at..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes))
}

/// Only whole words are compared, so the very end of the data may be missed.
#[inline]
fn common_length(earlier: &[u8], later: &[u8]) -> usize {
    let later = &later[..later.len().min(MAX_LENGTH)];
    let mut length = 0;
    for (&a, &b) in earlier.as_chunks::<WORD>().0.iter().zip(later.as_chunks::<WORD>().0) {
        let difference = u64::from_le_bytes(a) ^ u64::from_le_bytes(b);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += WORD;
    }
    length
}
