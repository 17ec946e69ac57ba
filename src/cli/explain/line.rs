//! One line of output, put together without the formatting machinery: a trace has millions.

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

    #[inline]
    pub fn number(&mut self, number: u64) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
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
