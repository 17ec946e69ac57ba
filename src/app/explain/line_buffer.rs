//! One line of output, put together without the formatting machinery: a trace has millions.

/// Each byte in binary, with its highest bit first.
static BINARY_DIGITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut index = 0;
    while index < 8 * 256 {
        table[index / 8][index % 8] = b'0' + ((index / 8) >> (7 - index % 8) & 1) as u8;
        index += 1;
    }
    table
};

#[inline]
fn hex_digits(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)])
}

/// The bytes of the line so far.
#[derive(Default)]
pub struct LineBuffer(pub Vec<u8>);

impl LineBuffer {
    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    #[inline]
    pub fn number(&mut self, number: u64) -> &mut Self {
        // Small numbers are the most common, and a fixed size needs no call to copy.
        match number {
            0..10 => self.0.push(b'0' + number as u8),
            10..100 => self.0.extend_from_slice(&[b'0' + (number / 10) as u8, b'0' + (number % 10) as u8]),
            _ => self.0.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
        }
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
        let end = self.0.len() + count;
        self.0.extend_from_slice(&[b' '; 32]);
        self.0.resize(end, b' ');
        self
    }

    /// An event's `count` bits, with a space before the last `extra_bits`.
    #[inline]
    pub fn code_and_extra(&mut self, bits: u64, count: u32, extra_bits: u32) -> &mut Self {
        self.bits(bits >> extra_bits, count - extra_bits);
        if extra_bits > 0 {
            self.text(" ").bits(bits, extra_bits);
        }
        self
    }

    /// The lowest `count` of `bits`, from the highest down.
    #[inline]
    fn bits(&mut self, bits: u64, count: u32) -> &mut Self {
        let end = self.0.len() + count as usize;
        let mut rest = bits.unbounded_shl(u64::BITS - count);
        while self.0.len() < end {
            self.0.extend_from_slice(&BINARY_DIGITS[(rest >> 56) as usize]);
            rest <<= 8;
        }
        self.0.truncate(end);
        self
    }
}
