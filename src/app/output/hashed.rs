//! Hashes data while it is written or compared. A second pass over a large file would take as long again.

use std::cell::Cell;
use std::hash::Hasher;
use std::io::{self, Write};

use twox_hash::XxHash3_64;

use super::file_data::FileData;
use crate::error::CopyError;
use crate::game::entry::content::Written;

/// Small enough to stay in the processor's cache between writing and hashing.
const PIECE_SIZE: usize = 256 << 10;

/// Some data, and its 64-bit XXH3 hash once all of it has been written.
pub struct Hashed<'a> {
    data: &'a dyn FileData,
    hash: Cell<Option<u64>>,
}

impl<'a> Hashed<'a> {
    pub fn new(data: &'a dyn FileData) -> Self {
        Self { data, hash: Cell::new(None) }
    }

    pub fn hash(&self) -> Option<u64> {
        self.hash.get()
    }
}

impl FileData for Hashed<'_> {
    fn write_to(&self, out: &mut dyn Write) -> Result<Written, CopyError> {
        let mut hashing = HashingWriter { out, hasher: XxHash3_64::new() };
        let written = self.data.write_to(&mut hashing)?;
        self.hash.set(Some(hashing.hasher.finish()));
        Ok(written)
    }
}

struct HashingWriter<'a> {
    out: &'a mut dyn Write,
    hasher: XxHash3_64,
}

impl Write for HashingWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.out.write(&bytes[..bytes.len().min(PIECE_SIZE)])?;
        self.hasher.write(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
