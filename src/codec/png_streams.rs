//! The zlib stream of a PNG: the data of its IDAT chunks, one after the other.

use std::io::{self, ErrorKind, Read};

pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";
const CRC_SIZE: u64 = 4;

/// Ends where the PNG does, or where it is cut. The chunks' checksums are not verified.
pub struct Idat<R> {
    input: R,
    /// What lies between here and the next chunk, after the data that is left.
    to_skip: u64,
    left: u64,
    has_ended: bool,
}

impl<R: Read> Idat<R> {
    /// `input` starts with the signature.
    pub fn new(input: R) -> Self {
        Self { input, to_skip: SIGNATURE.len() as u64, left: 0, has_ended: false }
    }

    fn next_chunk(&mut self) -> io::Result<()> {
        io::copy(&mut self.input.by_ref().take(self.to_skip), &mut io::sink())?;
        let mut header = [[0; 4]; 2];
        match self.input.read_exact(header.as_flattened_mut()) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => header[1] = *b"IEND",
            result => result?,
        }
        let size = u64::from(u32::from_be_bytes(header[0]));
        match &header[1] {
            b"IDAT" => (self.left, self.to_skip) = (size, CRC_SIZE),
            b"IEND" => self.has_ended = true,
            _ => self.to_skip = size + CRC_SIZE,
        }
        Ok(())
    }
}

impl<R: Read> Read for Idat<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.left == 0 && !self.has_ended {
            self.next_chunk()?;
        }
        let count = self.input.by_ref().take(self.left).read(out)?;
        self.left -= count as u64;
        Ok(count)
    }
}
