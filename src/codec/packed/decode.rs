//! Decodes whole files and bare chunks.

use std::fmt;

use fearless_simd::{Level, dispatch};

use super::container::{Chunk, Framing, Method, is_plain_bitmap};
use super::error::Error;
use super::fast::Scratch;
use super::plain;
use super::window::WINDOW_SIZE;

/// A decoder that keeps its buffers, for decoding many files without allocating.
pub struct Decoder {
    simd: Level,
    scratch: Box<Scratch>,
    /// Never shrinks, and is a window longer than the data in it.
    out: Vec<u8>,
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}

impl Decoder {
    /// Makes a decoder that uses the best instructions of this processor.
    pub fn new() -> Self {
        Self::with_simd(Level::new())
    }

    pub(crate) fn with_simd(simd: Level) -> Self {
        Self { simd, scratch: Scratch::new(), out: Vec::new() }
    }

    /// Like [`decode`](super::decode), but lends the result until the next call.
    pub fn decode<'a>(&'a mut self, file: &'a [u8]) -> Result<&'a [u8], Error> {
        self.decode_as(Framing::File, file)
    }

    pub(crate) fn decode_as<'a>(&'a mut self, framing: Framing, data: &'a [u8]) -> Result<&'a [u8], Error> {
        if framing == Framing::File && is_plain_bitmap(data) {
            return Ok(data);
        }
        let size = framing.measure(data)?.unpacked;
        if self.out.len() < size + WINDOW_SIZE {
            self.out = vec![0; size + WINDOW_SIZE];
        }
        let mut start = 0;
        framing.for_each_chunk(data, |chunk| {
            self.chunk(&chunk, start)?;
            start += chunk.header.unpacked_size;
            Ok(())
        })?;
        Ok(&self.out[..size])
    }

    fn chunk(&mut self, chunk: &Chunk<'_>, start: usize) -> Result<(), Error> {
        let size = chunk.header.unpacked_size;
        let (history, rest) = self.out.split_at_mut(start);
        let window = rest.first_chunk_mut().expect("the buffer is a window longer than the data");
        if chunk.header.method == Method::Stored {
            window[..size].copy_from_slice(chunk.body);
            return Ok(());
        }
        let scratch = &mut *self.scratch;
        if dispatch!(self.simd, simd => scratch.decode(simd, chunk.body, history, window, size)).is_some() {
            return Ok(());
        }
        let mut reread = history.to_vec();
        plain::decode_coded(chunk, &mut reread)?;
        debug_assert!(false, "the fast decoder refused a valid chunk");
        window[..size].copy_from_slice(&reread[start..]);
        Ok(())
    }
}
