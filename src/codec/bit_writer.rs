//! Writes bits, the highest of each byte first.

/// Appends bits to bytes, starting at the high end of each.
pub struct BitWriter<'a> {
    out: &'a mut Vec<u8>,
    pending: u64,
    pending_count: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, pending: 0, pending_count: 0 }
    }

    /// Appends `value`, which must fit in `count` bits, at most 32.
    #[inline]
    pub fn put(&mut self, value: u32, count: u32) {
        self.pending = self.pending << count | u64::from(value);
        self.pending_count += count;
        if self.pending_count >= 32 {
            self.pending_count -= 32;
            let word = (self.pending >> self.pending_count) as u32;
            self.out.extend_from_slice(&word.to_be_bytes());
        }
    }

    #[inline]
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks::<4>();
        for &word in words {
            self.put(u32::from_be_bytes(word), 32);
        }
        for &byte in rest {
            self.put(byte.into(), 8);
        }
    }

    /// Fills the last byte with zeros.
    pub fn finish(self) {
        let word = (self.pending << (32 - self.pending_count)) as u32;
        self.out.extend_from_slice(&word.to_be_bytes()[..self.pending_count.div_ceil(8) as usize]);
    }
}
