//! What a parser decides: the runs and copies that make up a chunk.

use crate::codec::packed::number::{MIN_DISTANCE, MIN_LENGTH};

/// Bytes that repeat earlier ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Match {
    pub length: u16,
    pub distance: u16,
}

/// A run of literals and the copy after it.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub run: u16,
    pub copy: Match,
}

impl Step {
    /// The numbers that stand for the step, in field order.
    #[inline]
    pub fn numbers(self) -> [u32; 3] {
        let Match { length, distance } = self.copy;
        [self.run.into(), u32::from(length) - MIN_LENGTH as u32, u32::from(distance) - MIN_DISTANCE as u32]
    }
}

/// One way to spell a chunk as literals and copies.
#[derive(Clone, Debug, Default)]
pub struct Parse {
    pub steps: Vec<Step>,
    /// The literals after the last copy. If there are none, no run is written.
    pub last_run: u16,
}

/// How many bytes at `at` repeat those at `from`, which lies before it.
#[inline(always)]
pub fn common_length(data: &[u8], from: usize, at: usize) -> usize {
    let (earlier, later) = (&data[from..], &data[at..]);
    let mut length = 0;
    for (a, b) in earlier.as_chunks::<8>().0.iter().zip(later.as_chunks::<8>().0) {
        let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + earlier[length..].iter().zip(&later[length..]).take_while(|(a, b)| a == b).count()
}
