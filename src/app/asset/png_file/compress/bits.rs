//! Writes bits, the lowest of each byte first.

/// With seven bits pending, this many still fit a word.
const MAX_BITS: usize = 56;

/// Some bits, the first of them lowest.
#[derive(Clone, Copy, Default)]
pub struct Field {
    pub value: u64,
    pub count: u32,
}

impl Field {
    pub fn new(value: impl Into<u64>, count: u32) -> Self {
        Self { value: value.into(), count }
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self { value: self.value | next.value << self.count, count: self.count + next.count }
    }
}

/// Gathers the output's bits, starting at the low end of each byte.
pub struct Bits {
    out: Vec<u8>,
    /// Less than a byte.
    pending: Field,
}

impl Bits {
    pub fn after(start: &[u8]) -> Self {
        Self { out: start.to_vec(), pending: Field::default() }
    }

    /// Each field has at most [`MAX_BITS`], and all together at most `total`.
    #[inline(always)]
    pub fn put_all(&mut self, fields: impl Iterator<Item = Field>, total: usize) {
        // A whole word is stored every time, and the end moves on by its full bytes.
        let mut end = self.out.len();
        self.out.resize(end + total.div_ceil(8) + size_of::<u64>() + 1, 0);
        let out = &mut self.out[..];
        let mut pending = self.pending;
        for field in fields {
            debug_assert!(field.count as usize <= MAX_BITS);
            pending = pending.then(field);
            out[end..end + size_of::<u64>()].copy_from_slice(&pending.value.to_le_bytes());
            end += pending.count as usize / 8;
            pending = Field { value: pending.value >> (pending.count & !7), count: pending.count % 8 };
        }
        self.out.truncate(end);
        self.pending = pending;
    }

    pub fn put(&mut self, fields: &[Field]) {
        self.put_all(fields.iter().copied(), MAX_BITS * fields.len());
    }

    /// Fills the last byte with zeros.
    pub fn finish(mut self) -> Vec<u8> {
        if self.pending.count > 0 {
            self.out.push(self.pending.value as u8);
        }
        self.out
    }
}
