//! Turns up to 65,535 bytes into chunks that are ready to be written.

use super::coding::Coding;
use super::compression::{Compression, Strategy};
use super::matches::Matches;
use super::prices::Prices;
use super::{boundary, greedy, optimal};
use crate::codec::packed::framing::{HEADER_SIZE, Header, MAX_STORED_SIZE, Method};

/// The part of the input that becomes one chunk.
pub struct Piece<'a> {
    pub data: &'a [u8],
    /// `None` for a stored chunk.
    coding: Option<Coding>,
}

impl<'a> Piece<'a> {
    /// One piece, or more if that is smaller and `spare_chunks` allows it. They hold all of
    /// `data`, unless it does not shrink and is more than a stored chunk holds.
    pub fn cut(data: &'a [u8], level: Compression, spare_chunks: &mut usize) -> Vec<Self> {
        match level.strategy() {
            Strategy::Store => vec![Self::stored(data)],
            Strategy::Greedy => vec![Self::new(data, Coding::choose(greedy::parse(data)))],
            Strategy::Optimal { search, passes, cuts } => {
                let matches = Matches::find(data, search);
                let whole = Self::optimal(data, &matches, passes);
                if cuts { whole.cut_further(&matches, passes, spare_chunks) } else { vec![whole] }
            }
        }
    }

    fn stored(data: &'a [u8]) -> Self {
        Self { data: &data[..data.len().min(MAX_STORED_SIZE)], coding: None }
    }

    fn new(data: &'a [u8], coding: Coding) -> Self {
        let pays = coding.body_size() < data.len() && coding.body_size() <= MAX_STORED_SIZE;
        if pays { Self { data, coding: Some(coding) } } else { Self::stored(data) }
    }

    /// Parsing needs prices and prices need a parse, so the two take turns.
    fn optimal(data: &'a [u8], matches: &Matches, passes: usize) -> Self {
        let mut best = Coding::choose(greedy::parse(data));
        let mut prices = Prices::first_guess(&best);
        for pass in 1..=passes {
            let coding = Coding::choose(optimal::parse(matches, &prices));
            prices = if pass < passes.div_ceil(2) { Prices::estimated(&coding) } else { Prices::exact(&coding) };
            if coding.bits < best.bits {
                best = coding;
            }
        }
        Self::new(data, best)
    }

    fn cut_further(self, matches: &Matches, passes: usize, spare_chunks: &mut usize) -> Vec<Self> {
        let Some(at) = self.coding.as_ref().filter(|_| *spare_chunks > 0).and_then(boundary::most_promising) else {
            return vec![self];
        };
        let halves = [0..at, at..self.data.len()].map(|range| {
            let matches = matches.within(range.clone());
            (Self::optimal(&self.data[range], &matches, passes), matches)
        });
        if halves.iter().map(|(half, _)| half.size()).sum::<usize>() >= self.size() {
            return vec![self];
        }
        *spare_chunks -= 1;
        halves.into_iter().flat_map(|(half, matches)| half.cut_further(&matches, passes, spare_chunks)).collect()
    }

    fn size(&self) -> usize {
        HEADER_SIZE + self.coding.as_ref().map_or(self.data.len(), Coding::body_size)
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        let method = if self.coding.is_some() { Method::Coded } else { Method::Stored };
        Header { body_size: self.size() - HEADER_SIZE, unpacked_size: self.data.len(), method }.write(out);
        match &self.coding {
            Some(coding) => coding.write_body(self.data, out),
            None => out.extend_from_slice(self.data),
        }
    }
}
