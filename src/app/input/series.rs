//! Decodes packed files or bare chunks that follow each other in one stream, as `cat` joins them.

use std::io::{self, Read, Write};

use crate::codec::packed::{Decoder, Error, Framing, MAX_FILE_SIZE, is_plain_bitmap};

/// Why a series was not decoded to its end.
#[derive(Debug)]
pub enum SeriesError {
    /// The member at `start` is damaged. Both offsets count from the start of the stream.
    Damaged {
        start: u64,
        framing: Framing,
        error: Error,
    },
    Read(io::Error),
    Write(io::Error),
}

/// What may follow the first member.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Followers {
    SameFraming,
    AnyFraming,
}

/// Writes what each member gives. Members are independent, so none can copy from an earlier one. A plain bitmap does
/// not tell its size reliably, and so takes all the rest.
///
/// Gives the offset of the first byte that belongs to no member, if there is one.
pub fn decode_series(
    first: Framing,
    followers: Followers,
    input: &mut dyn Read,
    out: &mut dyn Write,
) -> Result<Option<u64>, SeriesError> {
    let mut window = InputWindow { input, bytes: Vec::new(), start: 0, offset: 0, has_ended: false };
    let mut decoder = Decoder::new();
    let mut framing = first;
    let mut bare_chunks = 0;
    window.fill()?;
    loop {
        if framing == Framing::File && is_plain_bitmap(window.unread()) {
            return window.copy_rest(out).map(|()| None);
        }
        let locate = |error: Error| {
            let chunk = if framing == Framing::Chunk { Some(bare_chunks) } else { error.chunk };
            let error = Error { chunk, offset: window.offset + error.offset, ..error };
            SeriesError::Damaged { start: window.offset, framing, error }
        };
        let size = framing.measure(window.unread()).map_err(locate)?.packed;
        let decoded = decoder.decode_as(framing, window.unread()).map_err(locate)?;
        out.write_all(decoded).map_err(SeriesError::Write)?;
        bare_chunks += usize::from(framing == Framing::Chunk);

        window.skip(size)?;
        if window.unread().is_empty() {
            return Ok(None);
        }
        let Some((empty_files, next)) = next_member(window.unread(), framing, followers, &mut decoder) else {
            return Ok(Some(window.offset));
        };
        window.skip(empty_files)?;
        framing = next;
    }
}

/// How many empty packed files `data` starts with, each a zero byte, and the framing of the member after them.
fn next_member(data: &[u8], last: Framing, followers: Followers, decoder: &mut Decoder) -> Option<(usize, Framing)> {
    let can_follow = |framing: Framing| framing == last || followers == Followers::AnyFraming;
    let zeros = data.iter().take_while(|&&byte| byte == 0).count();
    let after_zeros = &data[zeros..];
    let starts_as_file = if is_plain_bitmap(after_zeros) {
        has_bitmap_header(after_zeros)
    } else {
        Framing::File.could_start(after_zeros)
    };
    let may_be_file = can_follow(Framing::File) && starts_as_file;
    let may_be_chunk = can_follow(Framing::Chunk) && Framing::Chunk.could_start(data);
    let as_file = (zeros, Framing::File);
    let as_chunk = (0, Framing::Chunk);
    match (may_be_file, may_be_chunk) {
        (false, false) => None,
        (true, false) => Some(as_file),
        (false, true) => Some(as_chunk),
        // The framing changes only if the member is valid in the other one alone.
        (true, true) => {
            let is_file = decoder.decode_as(Framing::File, after_zeros).is_ok();
            let is_chunk = decoder.decode_as(Framing::Chunk, data).is_ok();
            let prefers_file = if is_file == is_chunk { last == Framing::File } else { is_file };
            Some(if prefers_file { as_file } else { as_chunk })
        }
    }
}

/// Two letters alone could also start a chunk, or junk. A bitmap has the size of its info header at offset 14.
fn has_bitmap_header(data: &[u8]) -> bool {
    matches!(data.get(14..18), Some([12 | 40 | 52 | 56 | 108 | 124, 0, 0, 0]))
}

/// The part of the input that is in memory. It always holds the whole next member, unless the input ends first.
struct InputWindow<'a> {
    input: &'a mut dyn Read,
    bytes: Vec<u8>,
    /// Where the unread bytes start, in `bytes` and in the stream.
    start: usize,
    offset: u64,
    has_ended: bool,
}

impl InputWindow<'_> {
    fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    fn skip(&mut self, count: usize) -> Result<(), SeriesError> {
        self.start += count;
        self.offset += count as u64;
        self.fill()
    }

    /// Reads well ahead, so that the unread bytes are seldom moved.
    fn fill(&mut self) -> Result<(), SeriesError> {
        if self.has_ended || self.unread().len() > MAX_FILE_SIZE {
            return Ok(());
        }
        self.bytes.drain(..self.start);
        self.start = 0;
        let wanted = 2 * MAX_FILE_SIZE - self.bytes.len();
        let count = self.input.take(wanted as u64).read_to_end(&mut self.bytes).map_err(SeriesError::Read)?;
        self.has_ended = count < wanted;
        Ok(())
    }

    fn copy_rest(&mut self, out: &mut dyn Write) -> Result<(), SeriesError> {
        while !self.unread().is_empty() {
            out.write_all(self.unread()).map_err(SeriesError::Write)?;
            self.skip(self.unread().len())?;
        }
        Ok(())
    }
}
