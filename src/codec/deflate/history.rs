//! The step-by-step inflater's output: the window that copies read, and the checksums.

use std::io::{self, Write};

use super::error::Fault;
use crate::codec::trace::Halt;

const WINDOW_SIZE: usize = 1 << 15;

pub struct History<'o> {
    out: &'o mut dyn Write,
    limit: u64,
    window: Vec<u8>,
    /// How much of the window has been written and summed.
    flushed: usize,
    /// The bytes of all streams so far.
    pub position: u64,
    crc: crc32fast::Hasher,
    adler: simd_adler32::Adler32,
}

pub struct Checksums {
    pub crc: u32,
    pub adler: u32,
}

impl<'o> History<'o> {
    pub fn new(out: &'o mut dyn Write, limit: u64) -> Self {
        let (crc, adler) = Default::default();
        Self { out, limit, window: Vec::new(), flushed: 0, position: 0, crc, adler }
    }

    pub fn push(&mut self, byte: u8) -> Result<(), Halt<Fault>> {
        if self.position == self.limit {
            return Err(Halt::Fault(Fault::PastLimit));
        }
        if self.window.len() == 4 * WINDOW_SIZE {
            self.flush()?;
            self.window.drain(..3 * WINDOW_SIZE);
            self.flushed = WINDOW_SIZE;
        }
        self.window.push(byte);
        self.position += 1;
        Ok(())
    }

    pub fn reaches(&self, distance: usize) -> bool {
        distance <= self.window.len()
    }

    pub fn copy(&mut self, length: usize, distance: usize) -> Result<(), Halt<Fault>> {
        (0..length).try_for_each(|_| self.push(self.window[self.window.len() - distance]))
    }

    fn flush(&mut self) -> io::Result<()> {
        let fresh = &self.window[self.flushed..];
        self.crc.update(fresh);
        self.adler.write(fresh);
        self.flushed = self.window.len();
        self.out.write_all(fresh)
    }

    /// Ends a stream. The next one cannot copy from it.
    pub fn end_stream(&mut self) -> io::Result<Checksums> {
        self.flush()?;
        self.window.clear();
        self.flushed = 0;
        Ok(Checksums { crc: std::mem::take(&mut self.crc).finalize(), adler: std::mem::take(&mut self.adler).finish() })
    }
}
