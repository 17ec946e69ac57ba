//! The symbols of RFC 1951, as reading and writing both need them.

pub const END_OF_BLOCK: usize = 256;
pub const LITERAL_SYMBOLS: usize = 286;
pub const DISTANCE_SYMBOLS: usize = 30;
/// The order in which the lengths of the code-length code are stored: the likeliest first.
pub const CODE_LENGTH_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
