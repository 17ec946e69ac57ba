//! Canonical Huffman codes, as packed bitmaps and DEFLATE both use them: codes are handed
//! out by length, then by symbol.

use std::cmp::Ordering;
use std::io;

use super::codeword::Codeword;
use super::cursor::{Cursor, ReadError};
use super::trace::Fact;
use super::trace_names::CodeName;

pub const MAX_LENGTH: usize = 15;

/// Whether the lengths leave bit patterns free (`Less`), use all, or ask for too many.
pub fn fullness(lengths: &[u8]) -> Ordering {
    let used = lengths.iter().filter(|&&length| length > 0);
    let space: u32 = used.map(|&length| 1 << (MAX_LENGTH - usize::from(length))).sum();
    space.cmp(&(1 << MAX_LENGTH))
}

/// By how much `lengths` miss being a complete code, in words.
pub fn misfit(name: CodeName, lengths: &[u8]) -> String {
    let longest = lengths.iter().copied().max().unwrap_or(0);
    let used: i64 = lengths.iter().filter(|&&length| length > 0).map(|&length| 1 << (longest - length)).sum();
    let patterns = 1 << longest;
    match used.cmp(&patterns) {
        _ if longest == 0 => format!("the {name} code has no symbols"),
        Ordering::Greater => format!(
            "the {name} code needs {used} patterns of length {longest}, and there are {patterns}: {} too many",
            used - patterns
        ),
        _ => format!(
            "the {name} code uses {used} of the {patterns} patterns of length {longest}: {} too few",
            patterns - used
        ),
    }
}

/// The codes for `lengths`, in symbol order. A length of 0, or one for which no bit pattern
/// is left, gets none.
pub fn codewords(lengths: &[u8]) -> impl Iterator<Item = Codeword> + '_ {
    let mut counts = [0u64; MAX_LENGTH + 1];
    for &length in lengths {
        counts[usize::from(length)] += 1;
    }
    let mut next = [0u64; MAX_LENGTH + 1];
    for length in 1..MAX_LENGTH {
        next[length + 1] = (next[length] + counts[length]) << 1;
    }
    lengths.iter().enumerate().filter_map(move |(symbol, &length)| {
        let bits = next[usize::from(length)];
        next[usize::from(length)] += 1;
        (length > 0 && bits < 1 << length).then_some(Codeword { symbol, length, bits })
    })
}

/// A code for reading. Codes of one length are consecutive numbers, and with zeros added up to
/// [`MAX_LENGTH`] bits, longer codes are greater than shorter ones.
pub struct Code {
    /// In the order that the codes were handed out.
    codewords: Vec<Codeword>,
    /// For each length, the first such number above all codes of that length or less.
    ends: [u16; MAX_LENGTH + 1],
    /// For each length, how many codes are shorter.
    shorter: [usize; MAX_LENGTH + 1],
}

impl Code {
    /// Makes the code for `lengths`, and reports it as `name`.
    pub fn new(name: CodeName, lengths: &[u8], cursor: &mut Cursor<'_, '_>) -> io::Result<Self> {
        let mut codewords: Vec<Codeword> = codewords(lengths).collect();
        cursor.emit(Fact::Code { name, codes: &codewords, words: None })?;
        codewords.sort_by_key(|word| word.length);
        let mut ends = [0; MAX_LENGTH + 1];
        let mut shorter = [0; MAX_LENGTH + 1];
        for length in 1..=MAX_LENGTH {
            shorter[length] = codewords.partition_point(|word| usize::from(word.length) < length);
            let count = codewords[shorter[length]..].partition_point(|word| usize::from(word.length) == length);
            ends[length] = ends[length - 1] + ((count as u16) << (MAX_LENGTH - length));
        }
        Ok(Self { codewords, ends, shorter })
    }

    pub fn codewords(&self) -> &[Codeword] {
        &self.codewords
    }

    /// Reads a symbol; `None` if the bits are a code that no symbol has.
    #[inline(always)]
    pub fn read(&self, cursor: &mut Cursor<'_, '_>) -> Result<Option<usize>, ReadError> {
        let bits = cursor.look(MAX_LENGTH as u32)? as u16;
        let length = usize::from(self.ends.iter().map(|&end| u16::from(end <= bits)).sum::<u16>());
        if length > MAX_LENGTH {
            cursor.take(self.codewords.last().map_or(1, |longest| longest.length.into()))?;
            return Ok(None);
        }
        cursor.take(length as u32)?;
        let rank = usize::from(bits - self.ends[length - 1]) >> (MAX_LENGTH - length);
        let symbol = self.codewords[self.shorter[length] + rank].symbol;
        cursor.symbol = Some(symbol as u16);
        Ok(Some(symbol))
    }
}

/// The cheapest lengths of at most `limit` bits for these weights, by package-merge.
/// Weight 0 gives length 0. At least two weights must be above 0.
pub fn optimal_lengths<const N: usize>(weights: &[u32; N], limit: usize) -> [u8; N] {
    /// A weight, and how often each symbol is part of it.
    type Package<const N: usize> = (u64, [u8; N]);

    let mut leaves: Vec<Package<N>> = (0..N)
        .filter(|&symbol| weights[symbol] > 0)
        .map(|symbol| (weights[symbol].into(), std::array::from_fn(|other| u8::from(other == symbol))))
        .collect();
    leaves.sort_by_key(|leaf| leaf.0);
    let join = |a: Package<N>, b: &Package<N>| -> Package<N> {
        (a.0 + b.0, std::array::from_fn(|symbol| a.1[symbol] + b.1[symbol]))
    };
    let mut level = leaves.clone();
    for _ in 1..limit.min(leaves.len()) {
        let packages = level.chunks_exact(2).map(|pair| join(pair[0], &pair[1]));
        level = leaves.iter().copied().chain(packages).collect();
        level.sort_by_key(|package| package.0);
    }
    level[..2 * leaves.len() - 2].iter().fold((0, [0; N]), join).1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(lengths: &[u8]) -> Vec<String> {
        codewords(lengths).map(|word| format!("{}={word}", word.symbol)).collect()
    }

    #[test]
    fn weights_of_a_to_f_give_the_published_code() {
        let lengths = optimal_lengths(&[11, 14, 12, 13, 24, 26], MAX_LENGTH);
        assert_eq!(lengths, [3, 3, 3, 3, 2, 2]);
        assert_eq!(spelled(&lengths), ["0=100", "1=101", "2=110", "3=111", "4=00", "5=01"]);
    }

    #[test]
    fn codes_that_do_not_fit_are_dropped() {
        assert_eq!(fullness(&[2, 1, 2, 2, 3]), Ordering::Greater);
        assert_eq!(spelled(&[2, 1, 2, 2, 3]), ["0=10", "1=0", "2=11"]);
    }

    #[test]
    fn lengths_stay_within_the_limit_and_complete() {
        let doubling: [u32; 17] = std::array::from_fn(|symbol| 1 << symbol);
        let lengths = optimal_lengths(&doubling, MAX_LENGTH);
        assert_eq!(lengths, [15, 15, 15, 15, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]);
        assert_eq!(fullness(&lengths), Ordering::Equal);
    }
}
