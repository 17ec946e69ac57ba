//! One line of output, put together without the formatting machinery: a trace has millions.

const GROUP: u64 = 100_000_000;
const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// A digit in each byte, the first one lowest. Each step halves all the groups at once, and divides
/// by multiplying.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | ((twos - 10 * tens) << 8)
}

#[inline]
fn hex_digits(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)])
}

#[derive(Default)]
pub struct Line(pub Vec<u8>);

impl Line {
    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    #[inline(always)]
    pub fn number(&mut self, number: u64) -> &mut Self {
        if number >= GROUP {
            return self.large_number(number);
        }
        // Adding eight bytes and dropping some is much quicker than a copy of unknown length.
        let digits = eight_digits(number);
        let zeros = (digits.trailing_zeros() / 8).min(7);
        self.0.extend_from_slice(&(digits >> (8 * zeros) | ASCII_ZEROS).to_le_bytes());
        self.0.truncate(self.0.len() - zeros as usize);
        self
    }

    #[inline(never)]
    fn large_number(&mut self, number: u64) -> &mut Self {
        self.number(number / GROUP);
        self.0.extend_from_slice(&(eight_digits(number % GROUP) | ASCII_ZEROS).to_le_bytes());
        self
    }

    #[inline]
    pub fn hex(&mut self, byte: u8) -> &mut Self {
        self.0.extend(hex_digits(byte));
        self
    }

    /// The first `count` of `bytes`.
    #[inline]
    pub fn hex_bytes<const N: usize>(&mut self, bytes: [u8; N], count: usize) -> &mut Self {
        let end = self.0.len() + 2 * count;
        self.0.extend_from_slice(bytes.map(hex_digits).as_flattened());
        self.0.truncate(end);
        self
    }

    #[inline]
    pub fn spaces(&mut self, count: usize) -> &mut Self {
        self.0.resize(self.0.len() + count, b' ');
        self
    }

    /// The lowest `count` of `bits`, from the highest down.
    #[inline]
    pub fn bits(&mut self, bits: u64, count: u32) -> &mut Self {
        self.0.extend((0..count).rev().map(|shift| b'0' + (bits >> shift & 1) as u8));
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelled_as_usual() {
        let groups = (0..10_000u64).flat_map(|group| [group, group * 10_001]);
        let edges = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
        for number in groups.chain(edges).chain([u64::MAX]) {
            assert_eq!(Line::default().number(number).0, number.to_string().as_bytes());
        }
    }
}
