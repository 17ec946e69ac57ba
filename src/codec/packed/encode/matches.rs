//! Finds the matches of every position of a chunk, once, for the optimal parser to choose from.

use std::ops::Range;

use super::step::{Match, common_length};
use crate::codec::packed::number::{MIN_DISTANCE, MIN_LENGTH, width};

/// No position has this number, since a chunk holds at most 65,535 bytes.
const NONE: u16 = u16::MAX;
/// The tree tells positions apart by this many bytes at most.
const SORTED_BYTES: usize = 512;
/// The end of a long match is searched all the same, since the next match may best start there.
pub const TAIL: usize = 6;

/// How hard to look.
#[derive(Clone, Copy)]
pub struct Search {
    /// The most earlier positions to compare with.
    pub depth: usize,
    /// A match this long is good enough. Its inside is not searched, which keeps flat and
    /// periodic data linear in time.
    pub enough: usize,
    /// Whether to keep a match that is further away and no longer. Its distance may have the
    /// shorter code, as that of the row above often has.
    pub every_width: bool,
}

/// The earlier bytes that a copy could repeat.
pub struct Matches {
    all: Vec<Match>,
    /// Where each position's matches start in `all`.
    starts: Vec<u32>,
}

impl Matches {
    pub fn find(data: &[u8], search: Search) -> Self {
        let mut tree = Tree { roots: vec![NONE; 1 << 16], children: vec![NONE; 2 * data.len()], depth: search.depth };
        let mut all: Vec<Match> = Vec::with_capacity(2 * data.len());
        let mut starts = Vec::with_capacity(data.len() + 1);
        let mut resume = 0;
        for at in 0..data.len().saturating_sub(1) {
            let start = all.len();
            starts.push(start as u32);
            if at < resume {
                continue;
            }
            let (mut longest, mut last_width, mut bar) = (0, usize::MAX, 0);
            tree.insert(data, at, |length, distance| {
                // Distances of one width cost the same, so the longest match of each is enough.
                let width = width((distance - MIN_DISTANCE) as u32);
                if length > bar || (search.every_width && width != last_width) {
                    if width == last_width {
                        all.pop();
                    }
                    all.push(Match { length: length as u16, distance: distance as u16 });
                    (longest, last_width, bar) = (longest.max(length), width, length);
                }
            });
            if search.every_width {
                all[start..].sort_unstable_by_key(|found| (found.length, found.distance));
            }
            if longest >= search.enough {
                resume = at + longest - TAIL;
            }
        }
        starts.resize(data.len() + 1, all.len() as u32);
        Self { all, starts }
    }

    /// The matches that are left if `range` becomes a chunk of its own.
    pub fn within(&self, range: Range<usize>) -> Self {
        let (mut all, mut starts) = (Vec::new(), vec![0]);
        for at in range.clone() {
            let room = (range.end - at) as u16;
            let inside = |found: &&Match| usize::from(found.distance) <= at - range.start && room >= MIN_LENGTH as u16;
            all.extend(
                self.at(at).iter().filter(inside).map(|&found| Match { length: found.length.min(room), ..found }),
            );
            starts.push(all.len() as u32);
        }
        Self { all, starts }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// The matches at `position`, the shortest first.
    #[inline]
    pub fn at(&self, position: usize) -> &[Match] {
        &self.all[self.starts[position] as usize..self.starts[position + 1] as usize]
    }
}

/// Earlier positions with the same first two bytes form a binary tree, sorted by the bytes that
/// follow, with the newest at the root.
struct Tree {
    roots: Vec<u16>,
    /// The lesser and the greater child of each position.
    children: Vec<u16>,
    depth: usize,
}

impl Tree {
    /// Adds position `at`, and offers the length and distance of each match on the way, the
    /// nearest first.
    #[inline]
    fn insert(&mut self, data: &[u8], at: usize, mut offer: impl FnMut(usize, usize)) {
        let root = &mut self.roots[usize::from(u16::from_le_bytes([data[at], data[at + 1]]))];
        let mut node = std::mem::replace(root, at as u16);
        // Walking down splits the old tree into the two subtrees of the new root.
        let (mut lesser_slot, mut greater_slot) = (2 * at, 2 * at + 1);
        let (mut lesser_length, mut greater_length) = (MIN_LENGTH, MIN_LENGTH);
        let mut orphans = [NONE; 2];
        for _ in 0..self.depth {
            if node == NONE {
                break;
            }
            let from = usize::from(node);
            let known: usize = lesser_length.min(greater_length);
            let length = known + common_length(data, from + known, at + known);
            offer(length, at - from);
            if length >= SORTED_BYTES || at + length == data.len() {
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
    }
}
