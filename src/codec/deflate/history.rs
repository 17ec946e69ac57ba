//! The step-by-step inflater's output: the window that copies read, and the checksums.

use std::io::{self, Write};

use super::error::Fault;
use crate::codec::trace::{Halt, Preview};

const WINDOW_SIZE: usize = 1 << 15;
/// When the window has grown to this, all but its end is written out.
const FULL_SIZE: usize = 4 * WINDOW_SIZE;
const SHORT_COPY: usize = 32;

/// The latest output, which copies read from.
pub struct History<'o> {
    out: &'o mut dyn Write,
    limit: u64,
    window: Vec<u8>,
    /// Which bytes of the window came from before the input's start. It is empty until one does,
    /// and what lies past its end is known.
    unknown: Vec<bool>,
    /// How much of the window has been written and summed.
    flushed: usize,
    /// The bytes of all streams so far.
    pub position: u64,
    /// How many of those are unknown.
    pub unknown_count: u64,
    /// The greatest distance of a copy in this stream.
    pub farthest: usize,
    crc: crc32fast::Hasher,
    adler: simd_adler32::Adler32,
}

/// Both checksums of one stream's output.
pub struct Checksums {
    pub crc: u32,
    pub adler: u32,
}

impl<'o> History<'o> {
    pub fn new(out: &'o mut dyn Write, limit: u64) -> Self {
        let (crc, adler) = Default::default();
        Self {
            out,
            limit,
            window: Vec::new(),
            unknown: Vec::new(),
            flushed: 0,
            position: 0,
            unknown_count: 0,
            farthest: 0,
            crc,
            adler,
        }
    }

    /// Counts `count` more bytes, and makes room for them.
    #[inline]
    fn grow(&mut self, count: usize) -> Result<(), Halt<Fault>> {
        if count as u64 > self.limit - self.position {
            return Err(Halt::Fault(Fault::PastLimit));
        }
        if self.window.len() >= FULL_SIZE {
            self.slide()?;
        }
        self.position += count as u64;
        Ok(())
    }

    #[cold]
    fn slide(&mut self) -> io::Result<()> {
        self.flush()?;
        let old = self.window.len() - WINDOW_SIZE;
        self.window.drain(..old);
        self.unknown.drain(..old.min(self.unknown.len()));
        self.flushed = WINDOW_SIZE;
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, byte: u8) -> Result<(), Halt<Fault>> {
        self.grow(1)?;
        self.window.push(byte);
        Ok(())
    }

    /// How many bytes a copy can reach.
    pub fn available(&self) -> usize {
        self.window.len()
    }

    pub fn reaches(&self, distance: usize) -> bool {
        distance <= self.window.len()
    }

    /// What comes from before the start is unknown, and is written as zeros.
    #[inline(always)]
    pub fn copy(&mut self, length: usize, distance: usize) -> Result<Preview, Halt<Fault>> {
        self.grow(length)?;
        self.farthest = self.farthest.max(distance);
        let start = self.window.len();
        match start.checked_sub(distance) {
            Some(from) if from >= self.unknown.len() && distance >= length => {
                // Taken from the source, the preview need not wait for the copy.
                let preview = Preview::of(&self.window[from..], length);
                match self.window[from..].first_chunk::<SHORT_COPY>() {
                    // A fixed size needs no call.
                    Some(&bytes) if length <= SHORT_COPY => self.window.extend_from_slice(&bytes),
                    _ => self.window.extend_from_within(from..from + length),
                }
                self.window.truncate(start + length);
                Ok(preview)
            }
            _ => Ok(self.copy_each(length, distance)),
        }
    }

    fn copy_each(&mut self, length: usize, distance: usize) -> Preview {
        let start = self.window.len();
        for to in start..start + length {
            let from = to.checked_sub(distance);
            self.window.push(from.map_or(0, |from| self.window[from]));
            if from.is_none_or(|from| self.unknown.get(from) == Some(&true)) {
                self.unknown.resize(to, false);
                self.unknown.push(true);
                self.unknown_count += 1;
            }
        }
        Preview::of(&self.window[start..], length).with_unknown(self.unknown.get(start..).unwrap_or_default())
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
        self.unknown.clear();
        self.flushed = 0;
        Ok(Checksums { crc: std::mem::take(&mut self.crc).finalize(), adler: std::mem::take(&mut self.adler).finish() })
    }
}
