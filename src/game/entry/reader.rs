//! Reads and decodes entries.

use std::borrow::Cow;

use super::content::Content;
use super::{Entry, Storage};
use crate::codec::packed::{self, Decoder, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::error::{Problem, Situation};
use crate::format::{self, ErrorKind};
use crate::support::limits;

/// Keeps its buffers from entry to entry.
#[derive(Default)]
pub struct EntryReader {
    decoder: Decoder,
    buffers: [Vec<u8>; 2],
}

/// Why an entry gives no parsed value.
pub enum ParseError {
    /// Its bytes cannot be had.
    Read(Problem),
    /// Its bytes are there, but are not what its name promises.
    Malformed(format::Error),
}

impl From<Problem> for ParseError {
    fn from(problem: Problem) -> Self {
        Self::Read(problem)
    }
}

impl From<format::Error> for ParseError {
    fn from(error: format::Error) -> Self {
        Self::Malformed(error)
    }
}

impl EntryReader {
    /// The decoded content of an entry that is to be parsed.
    pub fn read_whole<'a>(&'a mut self, entry: &'a Entry) -> Result<Cow<'a, [u8]>, ParseError> {
        let too_large =
            || format::Error::new(ErrorKind::TooLarge, 0, format_args!("it is past {}", limits::CONVERTED_FILE));
        Ok(self.open(entry)?.to_bytes(limits::CONVERTED_FILE.max as u64)?.ok_or_else(too_large)?)
    }

    pub fn open<'a>(&'a mut self, entry: &'a Entry) -> Result<Content<'a>, Problem> {
        Fetched::new(entry, &mut self.buffers[0])?.decoded_by(&mut self.decoder, entry)
    }
}

/// What the headers tell about an entry.
#[cfg(feature = "cli")]
#[derive(Clone, Copy)]
pub struct Measure {
    pub is_packed: bool,
    /// `None` where only decoding would tell.
    pub unpacked_size: Option<u64>,
}

/// For reading whole games.
#[cfg(feature = "cli")]
impl EntryReader {
    /// Like [`open`](Self::open), but packed data stays as it is stored.
    pub fn open_packed<'a>(&'a mut self, entry: &'a Entry) -> Result<Content<'a>, Problem> {
        if entry.storage.is_packed() { Content::stored(entry) } else { self.open(entry) }
    }

    /// Opens each entry and passes it on. Bitmaps go faster two at a time.
    pub fn open_each<'g, T>(
        &mut self,
        items: &[T],
        entry_of: impl Fn(&T) -> &'g Entry,
        mut each: impl FnMut(&T, Result<Content<'_>, Problem>),
    ) {
        let [first, second] = items else {
            for item in items {
                each(item, self.open(entry_of(item)));
            }
            return;
        };
        let (items, [one, other]) = ([first, second], &mut self.buffers);
        match [Fetched::new(entry_of(first), one), Fetched::new(entry_of(second), other)] {
            [Ok(Fetched::Packed(one)), Ok(Fetched::Packed(other))] => {
                for (item, result) in items.into_iter().zip(self.decoder.decode_pair([one, other])) {
                    each(item, result.map(Content::Bytes).map_err(|error| damaged(entry_of(item), error)));
                }
            }
            fetched => {
                for (item, fetched) in items.into_iter().zip(fetched) {
                    each(item, fetched.and_then(|fetched| fetched.decoded_by(&mut self.decoder, entry_of(item))));
                }
            }
        }
    }

    /// Decodes nothing.
    pub fn measure(&mut self, entry: &Entry) -> Result<Measure, Problem> {
        entry.check_whole()?;
        let plain = Measure { is_packed: false, unpacked_size: Some(entry.region.declared_len) };
        let unpacked_size = match entry.storage {
            Storage::Plain => return Ok(plain),
            Storage::Compressed(_) => None,
            Storage::Chunk => {
                let sizes = Framing::Chunk.measure(packed_head(entry, &mut self.buffers[0])?);
                Some(sizes.map_err(|error| damaged(entry, error))?.unpacked as u64)
            }
            Storage::Packed => match packed_head(entry, &mut self.buffers[0])? {
                data if is_plain_bitmap(data) => return Ok(plain),
                data => Some(Framing::File.measure(data).map_err(|error| damaged(entry, error))?.unpacked as u64),
            },
        };
        Ok(Measure { is_packed: true, unpacked_size })
    }
}

enum Fetched<'a> {
    Packed(&'a [u8]),
    Chunk(&'a [u8]),
    Ready(Content<'a>),
}

impl<'a> Fetched<'a> {
    fn new(entry: &'a Entry, buffer: &'a mut Vec<u8>) -> Result<Self, Problem> {
        entry.check_whole()?;
        Ok(Self::Ready(match entry.storage {
            Storage::Plain => Content::stored(entry)?,
            Storage::Compressed(wrapper) => Content::Stream(entry, Some(wrapper)),
            Storage::Chunk => return Ok(Self::Chunk(packed_head(entry, buffer)?)),
            Storage::Packed => match packed_head(entry, buffer)? {
                data if !is_plain_bitmap(data) => return Ok(Self::Packed(data)),
                data if data.len() as u64 == entry.region.declared_len => Content::Bytes(data),
                _ => Content::stored(entry)?,
            },
        }))
    }

    fn decoded_by(self, decoder: &'a mut Decoder, entry: &Entry) -> Result<Content<'a>, Problem> {
        let (framing, data) = match self {
            Self::Packed(data) => (Framing::File, data),
            Self::Chunk(data) => (Framing::Chunk, data),
            Self::Ready(content) => return Ok(content),
        };
        decoder.decode_as(framing, data).map(Content::Bytes).map_err(|error| damaged(entry, error))
    }
}

fn packed_head<'a>(entry: &'a Entry, buffer: &'a mut Vec<u8>) -> Result<&'a [u8], Problem> {
    entry.region.head(MAX_FILE_SIZE, buffer).map_err(|error| entry.problem(error))
}

fn damaged(entry: &Entry, error: packed::Error) -> Problem {
    let situation = if entry.storage == Storage::Chunk { Situation::DamagedChunk } else { Situation::DamagedBitmap };
    entry.problem(error).with_hint_for(situation)
}
