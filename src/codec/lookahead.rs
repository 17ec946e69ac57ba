//! A buffered reader that can always show the next two bytes, enough for a magic number.

use std::io::{self, BufRead, Read};

const CAPACITY: usize = 128 << 10;
const SHOWN: usize = 2;

/// Buffers a reader. Its buffer has at least two bytes, unless the input has fewer left.
pub struct Lookahead<R> {
    input: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// A terminal would wait for more if it were asked again.
    ended: bool,
}

impl<R: Read> Lookahead<R> {
    pub fn new(input: R) -> Self {
        Self { input, buffer: vec![0; CAPACITY], start: 0, end: 0, ended: false }
    }
}

impl<R: Read> BufRead for Lookahead<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.end - self.start < SHOWN && !self.ended {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

impl<R: Read> Read for Lookahead<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
