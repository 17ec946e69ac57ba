//! The three fields of the bit stream, and the two ways to write their numbers.

use std::cmp::Ordering;

use super::error::ErrorKind;
use crate::codec::canonical;

pub const MIN_LENGTH: usize = 2;
pub const MIN_DISTANCE: usize = 1;
/// What each field adds to its numbers.
pub const FIELD_MINIMUMS: [usize; 3] = [0, MIN_LENGTH, MIN_DISTANCE];

/// A tree's symbols are the bit widths 0 to 16.
pub const SYMBOLS: usize = 17;
/// A tree's first byte counts its symbols from here; 0 means no tree.
pub const SYMBOL_COUNT_BIAS: usize = 2;
/// A number without a tree has at most this many leading ones.
pub const MAX_ONES: u32 = 15;

/// The code length of each symbol of a tree.
pub type Lengths = [u8; SYMBOLS];

/// The symbol for `value`.
#[inline]
pub fn width(value: u32) -> usize {
    (u32::BITS - value.leading_zeros()) as usize
}

/// The smallest number of this width, and how many bits follow the symbol to add to it.
#[inline]
pub fn base_and_extra(symbol: usize) -> (u32, u32) {
    ((1 << symbol) >> 1, symbol.saturating_sub(1) as u32)
}

/// A tree must be complete, but for one with a single code of one or two bits.
pub fn check_tree(lengths: &Lengths) -> Result<(), ErrorKind> {
    let total: u32 = lengths.iter().map(|&length| u32::from(length)).sum();
    // Two lengths with a sum this small are 1 and 1, which is complete anyway.
    let has_lone_short_code = matches!(total, 1 | 2);
    match canonical::fullness(lengths) {
        Ordering::Less if !has_lone_short_code => Err(ErrorKind::IncompleteTree),
        _ => Ok(()),
    }
}

/// A range of numbers with a common prefix: `base` plus the `extra` bits after the prefix.
/// Both formats are a list of these.
#[derive(Clone, Copy, Default)]
pub struct Class {
    pub prefix: u32,
    pub prefix_length: u32,
    pub extra: u32,
    pub base: u32,
}

impl Class {
    /// In the format without a tree: `ones` ones, a zero, and as many bits again.
    #[inline]
    pub const fn treeless(ones: u32) -> Self {
        Self { prefix: (1 << (ones + 1)) - 2, prefix_length: ones + 1, extra: ones, base: (1 << ones) - 1 }
    }

    /// Each symbol that has a code in the tree, with its class.
    pub fn of_tree(lengths: &Lengths) -> impl Iterator<Item = (usize, Self)> + '_ {
        canonical::codewords(lengths).map(|word| {
            let (base, extra) = base_and_extra(word.symbol);
            (word.symbol, Self { prefix: word.bits as u32, prefix_length: word.length.into(), extra, base })
        })
    }

    pub const fn total_bits(self) -> u32 {
        self.prefix_length + self.extra
    }

    /// Added to a number, wrapping, this gives its prefix and extra bits.
    pub const fn number_to_bits(self) -> u32 {
        (self.prefix << self.extra).wrapping_sub(self.base)
    }
}
