//! The symbols of RFC 1951, as reading and writing both need them.

pub const END_OF_BLOCK: usize = 256;
pub const LITERAL_SYMBOLS: usize = 286;
pub const DISTANCE_SYMBOLS: usize = 30;
/// The order in which the lengths of the code-length code are stored: the likeliest first.
pub const CODE_LENGTH_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// The least length that a symbol above [`END_OF_BLOCK`] stands for, and its extra bits.
#[inline(always)]
pub fn length_range(symbol: usize) -> (usize, u32) {
    if symbol == 285 { (258, 0) } else { range_of(3, symbol - 257, 4) }
}

#[inline(always)]
pub fn distance_range(symbol: usize) -> (usize, u32) {
    range_of(1, symbol, 2)
}

/// The rule behind both tables of 3.2.5: after two groups of symbols without extra bits, each
/// group takes one bit more than the last.
#[inline(always)]
fn range_of(least: usize, index: usize, group: usize) -> (usize, u32) {
    let extra = (index / group).saturating_sub(1);
    (least + ((index - extra * group) << extra), extra as u32)
}
