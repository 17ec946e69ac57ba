//! The Huffman code of an alphabet whose symbol `i` weighs `i + 1`. It is not canonical: the
//! codes follow from the order in which the trees are joined.

use crate::codec::codeword::Codeword;
use crate::codec::cursor::{Cursor, ReadError};

/// Trees are numbered: the symbols first, then the joined trees in the order of joining.
pub struct Code {
    symbols: usize,
    /// The 0 and 1 branches of each joined tree.
    joined: Vec<[u32; 2]>,
}

impl Code {
    /// `symbols` must be at least 1.
    pub fn new(symbols: usize) -> Self {
        // Symbols and joined trees each come in order of weight, so the lightest tree heads one
        // of the two queues. In a tie the symbol goes first.
        let mut joined = Vec::with_capacity(symbols - 1);
        let mut weights: Vec<u64> = Vec::with_capacity(symbols - 1);
        let mut next_symbol = 0;
        let mut next_joined = 0;
        for _ in 1..symbols {
            let [zero, one] = [(); 2].map(|()| match weights.get(next_joined) {
                Some(&weight) if next_symbol == symbols || weight <= next_symbol as u64 => {
                    next_joined += 1;
                    (symbols + next_joined - 1, weight)
                }
                _ => {
                    next_symbol += 1;
                    (next_symbol - 1, next_symbol as u64)
                }
            });
            joined.push([zero.0 as u32, one.0 as u32]);
            weights.push(zero.1 + one.1);
        }
        Self { symbols, joined }
    }

    pub fn read(&self, cursor: &mut Cursor<'_, '_>) -> Result<usize, ReadError> {
        let mut tree = self.symbols + self.joined.len() - 1;
        while let Some(index) = tree.checked_sub(self.symbols) {
            tree = self.joined[index][usize::from(cursor.bit()?)] as usize;
        }
        Ok(tree)
    }

    /// In symbol order.
    pub fn codewords(&self) -> Vec<Codeword> {
        let mut codes = vec![Codeword::default(); self.symbols + self.joined.len()];
        for (index, branches) in self.joined.iter().enumerate().rev() {
            let Codeword { length, bits, .. } = codes[self.symbols + index];
            for (bit, &tree) in (0..).zip(branches) {
                codes[tree as usize] = Codeword { symbol: tree as usize, length: length + 1, bits: bits << 1 | bit };
            }
        }
        codes.truncate(self.symbols);
        codes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_alphabets_get_the_specified_codes() {
        for (symbols, expected) in [
            (1, ""),
            (2, "0 1"),
            (3, "10 11 0"),
            (4, "110 111 10 0"),
            (5, "010 011 00 10 11"),
            (6, "1110 1111 110 00 01 10"),
            (7, "0110 0111 010 110 111 00 10"),
            (10, "01110 01111 0110 1110 1111 010 100 101 110 00"),
        ] {
            let codes: Vec<String> = Code::new(symbols).codewords().iter().map(ToString::to_string).collect();
            assert_eq!(codes.join(" "), expected);
        }
    }

    #[test]
    fn large_alphabets_get_the_specified_depths() {
        let depth = |symbols| Code::new(symbols).codewords()[0].length;
        assert_eq!([100, 1_000, 10_000, 100_000].map(depth), [12, 18, 25, 32]);
    }
}
