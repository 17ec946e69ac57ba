//! One code of a Huffman code.

use std::fmt;

use serde::ser::{Serialize, SerializeStruct, Serializer};

/// The code of one symbol. Its first bit is the highest of `length` bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Codeword {
    pub symbol: usize,
    pub length: u8,
    pub bits: u64,
}

impl Codeword {
    /// Turned round, for a format that starts at the low end of each byte.
    pub fn low_first(self) -> u64 {
        self.bits.reverse_bits() >> (u64::BITS - u32::from(self.length))
    }
}

impl fmt::Display for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.length).rev().try_for_each(|shift| write!(f, "{}", self.bits >> shift & 1))
    }
}

impl Serialize for Codeword {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut row = serializer.serialize_struct("Codeword", 3)?;
        row.serialize_field("symbol", &self.symbol)?;
        row.serialize_field("length", &self.length)?;
        row.serialize_field("code", &self.to_string())?;
        row.end()
    }
}
