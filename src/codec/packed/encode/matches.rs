//! Finds the matches of every position of a chunk, once, for the optimal parser to choose from.

use super::step::{Match, common_length, hash, word_at};

const HASH_BITS: u32 = 15;
/// No position has this number, since a chunk holds at most 65,535 bytes.
const NONE: u16 = u16::MAX;

/// How hard to look.
#[derive(Clone, Copy)]
pub struct Search {
    /// The most earlier positions to compare with.
    pub depth: usize,
    /// A match this long is good enough. Its inside is not searched, which keeps flat and
    /// periodic data linear in time.
    pub enough: usize,
}

pub struct Matches {
    all: Vec<Match>,
    /// Where each position's matches start in `all`.
    starts: Vec<u32>,
}

impl Matches {
    pub fn find(data: &[u8], search: Search) -> Self {
        let mut finder = Finder {
            data,
            search,
            last_pair: vec![NONE; 1 << HASH_BITS],
            last_triple: vec![NONE; 1 << HASH_BITS],
            roots: vec![NONE; 1 << HASH_BITS],
            children: vec![NONE; 2 * data.len()],
        };
        let mut all: Vec<Match> = Vec::with_capacity(2 * data.len());
        let mut starts = Vec::with_capacity(data.len() + 1);
        let mut resume = 0;
        for at in 0..data.len() {
            starts.push(all.len() as u32);
            if at < resume {
                continue;
            }
            let longest = finder.advance(at, &mut all);
            if longest >= search.enough {
                resume = at + longest + 1 - search.enough;
            }
        }
        starts.push(all.len() as u32);
        Self { all, starts }
    }

    /// The matches at `position`, each longer than the one before.
    #[inline]
    pub fn at(&self, position: usize) -> &[Match] {
        &self.all[self.starts[position] as usize..self.starts[position + 1] as usize]
    }
}

/// Earlier positions with the same first four bytes form a binary tree, sorted by the bytes that
/// follow, with the newest at the root. Shorter matches only pay when near, so one is enough.
struct Finder<'a> {
    data: &'a [u8],
    search: Search,
    last_pair: Vec<u16>,
    last_triple: Vec<u16>,
    roots: Vec<u16>,
    /// The lesser and the greater child of each position.
    children: Vec<u16>,
}

impl Finder<'_> {
    /// Adds position `at`, appends its matches and returns the longest length.
    #[inline]
    fn advance(&mut self, at: usize, found: &mut Vec<Match>) -> usize {
        let data = self.data;
        let word = word_at(data, at);
        let swap_in = |slot: &mut u16| std::mem::replace(slot, at as u16);
        let mut longest = 1;
        let mut offer = |from: usize, length: usize| {
            if length > longest {
                longest = length;
                found.push(Match { length: length as u16, distance: (at - from) as u16 });
            }
        };

        let pair = swap_in(&mut self.last_pair[hash::<2, HASH_BITS>(word)]);
        let triple = swap_in(&mut self.last_triple[hash::<3, HASH_BITS>(word)]);
        for from in [pair, triple].into_iter().filter(|&from| from != NONE).map(usize::from) {
            let equal_bytes = (word_at(data, from) ^ word).trailing_zeros() as usize / 8;
            offer(from, equal_bytes.min(data.len() - at));
        }

        // Walking down splits the old tree into the two subtrees of the new root.
        let mut node = swap_in(&mut self.roots[hash::<4, HASH_BITS>(word)]);
        let (mut lesser_slot, mut greater_slot) = (2 * at, 2 * at + 1);
        let (mut lesser_length, mut greater_length) = (0, 0);
        let mut orphans = [NONE; 2];
        for _ in 0..self.search.depth {
            if node == NONE {
                break;
            }
            let from = usize::from(node);
            let known: usize = lesser_length.min(greater_length);
            let length = known + common_length(data, from + known, at + known);
            offer(from, length);
            if length >= self.search.enough || at + length == data.len() {
                orphans = [self.children[2 * from], self.children[2 * from + 1]];
                break;
            }
            if data[from + length] < data[at + length] {
                self.children[lesser_slot] = node;
                (lesser_slot, lesser_length) = (2 * from + 1, length);
                node = self.children[lesser_slot];
            } else {
                self.children[greater_slot] = node;
                (greater_slot, greater_length) = (2 * from, length);
                node = self.children[greater_slot];
            }
        }
        [self.children[lesser_slot], self.children[greater_slot]] = orphans;
        longest
    }
}
