//! What the optimal parser takes each number to cost.

use super::coding::Coding;
use crate::codec::packed::number::{SYMBOLS, base_and_extra};

/// Prices count in fractions of a bit.
pub const BIT: i32 = 16;
pub const LITERAL: i32 = 8 * BIT;

/// For each field, the price of a number by its width.
#[derive(Clone, Copy)]
pub struct Prices(pub [[i32; SYMBOLS]; 3]);

impl Prices {
    /// For the first pass, from a greedy parse. That has no copies of two bytes, and at the
    /// price of something unseen they would never get a chance.
    pub fn first_guess(greedy: &Coding) -> Self {
        let mut prices = Self::estimated(greedy);
        let [_, lengths, _] = &mut prices.0;
        lengths[0] = BIT / 2;
        prices
    }

    /// From how often each width occurs. Unlike whole code lengths, these prices move a little
    /// with every pass, so the parse does not get stuck on its first guess.
    pub fn estimated(coding: &Coding) -> Self {
        Self::from_code_prices(|field, symbol| {
            let counts = &coding.tallies[field].widths;
            let total = counts.iter().sum::<u32>() + 1;
            (log2(2 * total) - log2(2 * counts[symbol] + 1)).max(BIT)
        })
    }

    /// What the coding's own codes take. A width that has no code costs a little more than any.
    pub fn exact(coding: &Coding) -> Self {
        Self::from_code_prices(|field, symbol| {
            let bits = match &coding.trees[field] {
                Some(lengths) if lengths[symbol] > 0 => lengths[symbol],
                Some(lengths) => lengths.iter().fold(0, |a, &b| a.max(b)) + 2,
                None => [1, 3].get(symbol).copied().unwrap_or(symbol as u8),
            };
            i32::from(bits) * BIT
        })
    }

    fn from_code_prices(code_price: impl Fn(usize, usize) -> i32) -> Self {
        Self(std::array::from_fn(|field| {
            std::array::from_fn(|symbol| code_price(field, symbol) + base_and_extra(symbol).1 as i32 * BIT)
        }))
    }
}

/// In price units. Integer arithmetic gives the same file on every machine.
pub fn log2(value: u32) -> i32 {
    let whole = value.ilog2();
    let mut mantissa = (u64::from(value) << 30) >> whole;
    let mut result = whole as i32;
    for _ in 0..BIT.ilog2() {
        mantissa = (mantissa * mantissa) >> 30;
        let carry = mantissa >> 31;
        mantissa >>= carry;
        result = result << 1 | carry as i32;
    }
    result
}
