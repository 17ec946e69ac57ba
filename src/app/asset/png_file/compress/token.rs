//! What a block consists of, in a form that is counted and written without a branch.

use crate::codec::deflate::alphabet::END_OF_BLOCK;

pub const MIN_LENGTH: usize = 3;
/// The format allows 258, but that has a symbol of its own, and would gain next to nothing.
pub const MAX_LENGTH: usize = 256;
pub const MAX_DISTANCE: usize = 32 << 10;

/// The 256 bytes come first, then the lengths, then the distance symbols.
pub const FIRST_LENGTH: usize = 256;
pub const FIRST_DISTANCE: usize = 512;
pub const KINDS: usize = 1024;

/// A byte, a length or a distance. A distance has its extra bits above its kind.
#[derive(Clone, Copy, Default)]
pub struct Token(u32);

impl Token {
    pub fn literal(byte: u8) -> Self {
        Self(byte.into())
    }

    pub fn length(length: usize) -> Self {
        Self((FIRST_LENGTH + length - MIN_LENGTH) as u32)
    }

    pub fn distance(distance: usize) -> Self {
        let number = distance - 1;
        let extra_bits = (number | 2).ilog2() as usize - 1;
        let symbol = 2 * extra_bits + (number >> extra_bits);
        let extra = number & ((1 << extra_bits) - 1);
        Self((FIRST_DISTANCE + symbol + extra * KINDS) as u32)
    }

    pub fn kind(self) -> usize {
        self.0 as usize % KINDS
    }

    pub fn extra(self) -> u32 {
        self.0 / KINDS as u32
    }
}

/// A symbol, and the bits that follow its code.
pub struct Spelling {
    pub symbol: usize,
    pub extra: u32,
    pub extra_bits: u32,
}

pub fn spell_length(length: usize) -> Spelling {
    let number = (length - MIN_LENGTH) as u32;
    let extra_bits = (number | 4).ilog2() - 2;
    let symbol = END_OF_BLOCK + 1 + (4 * extra_bits + (number >> extra_bits)) as usize;
    Spelling { symbol, extra: number & ((1 << extra_bits) - 1), extra_bits }
}
