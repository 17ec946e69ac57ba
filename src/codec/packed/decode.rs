//! Decodes whole files and bare chunks.

use std::fmt;

use fearless_simd::{Level, dispatch};

use super::error::Error;
use super::fast::{self, Scratch, Stream};
use super::framing::{Chunk, Framing, Method, is_plain_bitmap};
use super::plain;
use super::window::WINDOW_SIZE;

/// A decoder that keeps its buffers, for decoding many files.
pub struct Decoder {
    simd: Level,
    lanes: [Lane; 2],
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
        Self { simd, lanes: [Lane::new(), Lane::new()] }
    }

    /// Like [`decode`](super::decode()), but lends the result until the next call.
    ///
    /// # Errors
    ///
    /// It fails if the file is damaged or cut short.
    pub fn decode<'a>(&'a mut self, file: &'a [u8]) -> Result<&'a [u8], Error> {
        self.decode_as(Framing::File, file)
    }

    /// Decodes two files on this one thread, in less time than one after the other. The gain is
    /// greatest for files of about the same packed size.
    ///
    /// The time depends on the number of copies, not of bytes. Each copy must wait for a load and three
    /// table look-ups, and the work on the other file fills that wait.
    pub fn decode_pair<'a>(&'a mut self, files: [&'a [u8]; 2]) -> [Result<&'a [u8], Error>; 2] {
        let sizes = self.try_together(files);
        let ([one, other], simd) = (&mut self.lanes, self.simd);
        match sizes {
            Some([one_size, other_size]) => [Ok(&one.out[..one_size]), Ok(&other.out[..other_size])],
            None => [one.decode(simd, Framing::File, files[0]), other.decode(simd, Framing::File, files[1])],
        }
    }

    pub(crate) fn decode_as<'a>(&'a mut self, framing: Framing, data: &'a [u8]) -> Result<&'a [u8], Error> {
        self.lanes[0].decode(self.simd, framing, data)
    }

    /// The decoded sizes; `None` unless both files are packed and valid.
    fn try_together(&mut self, files: [&[u8]; 2]) -> Option<[usize; 2]> {
        if files.into_iter().any(is_plain_bitmap) {
            return None;
        }
        let ([one, other], simd) = (&mut self.lanes, self.simd);
        let (one_chunks, one_size) = one.prepare(Framing::File, files[0]).ok()?;
        let (other_chunks, other_size) = other.prepare(Framing::File, files[1]).ok()?;
        let is_coded = |chunk: &Chunk<'_>| chunk.header.method == Method::Coded;
        for index in 0..one_chunks.len().max(other_chunks.len()) {
            match (one_chunks.get(index), other_chunks.get(index)) {
                (Some(a), Some(b)) if is_coded(a) && is_coded(b) => {
                    dispatch!(simd, simd => fast::finish_together(simd, one.start(a)?, other.start(b)?))?;
                }
                (a, b) => {
                    a.map_or(Ok(()), |chunk| one.chunk(simd, chunk)).ok()?;
                    b.map_or(Ok(()), |chunk| other.chunk(simd, chunk)).ok()?;
                }
            }
        }
        Some([one_size, other_size])
    }
}

/// The buffers for one file.
struct Lane {
    scratch: Box<Scratch>,
    /// Never shrinks, and is a window longer than the data in it.
    out: Vec<u8>,
}

impl Lane {
    fn new() -> Self {
        Self { scratch: Scratch::new(), out: Vec::new() }
    }

    fn decode<'a>(&'a mut self, simd: Level, framing: Framing, data: &'a [u8]) -> Result<&'a [u8], Error> {
        if framing == Framing::File && is_plain_bitmap(data) {
            return Ok(data);
        }
        let (chunks, size) = self.prepare(framing, data)?;
        chunks.iter().try_for_each(|chunk| self.chunk(simd, chunk))?;
        Ok(&self.out[..size])
    }

    /// Checks every header, and makes room for the output, whose size it returns.
    fn prepare<'d>(&mut self, framing: Framing, data: &'d [u8]) -> Result<(Vec<Chunk<'d>>, usize), Error> {
        let mut chunks = Vec::new();
        framing.for_each_chunk(data, |chunk| chunks.push(chunk))?;
        let size = chunks.iter().map(|chunk| chunk.header.unpacked_size).sum();
        if self.out.len() < size + WINDOW_SIZE {
            self.out = vec![0; size + WINDOW_SIZE];
        }
        Ok((chunks, size))
    }

    #[inline(always)]
    fn start(&mut self, chunk: &Chunk<'_>) -> Option<Stream<'_>> {
        let (history, rest) = self.out.split_at_mut(chunk.out_offset);
        self.scratch.start(chunk.body, history, rest.first_chunk_mut()?, chunk.header.unpacked_size)
    }

    fn chunk(&mut self, simd: Level, chunk: &Chunk<'_>) -> Result<(), Error> {
        let range = chunk.out_offset..chunk.out_offset + chunk.header.unpacked_size;
        if chunk.header.method == Method::Stored {
            self.out[range].copy_from_slice(chunk.body);
        } else if dispatch!(simd, simd => self.start(chunk)?.finish(simd)).is_none() {
            let mut reread = self.out[..range.start].to_vec();
            plain::decode_coded(chunk, &mut reread)?;
            debug_assert!(false, "the fast decoder refused a valid chunk");
            self.out[..range.end].copy_from_slice(&reread);
        }
        Ok(())
    }
}
