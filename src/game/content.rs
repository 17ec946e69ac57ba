//! An entry's data, and the ways to write, collect and compare it.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use super::entry::Entry;
use crate::codec::deflate::{self, Decoded, Wrapper};
use crate::problem::Problem;

const COPY_SIZE: u64 = 256 << 10;

/// An entry's data, which can be written any number of times.
pub enum Content<'a> {
    Bytes(&'a [u8]),
    /// Read piece by piece, since it may be of any size.
    Stream(&'a Entry, Option<Wrapper>),
}

pub enum CopyError {
    Read(Problem),
    Write(io::Error),
}

impl<'a> Content<'a> {
    /// The bytes as they are in the archive.
    pub fn stored(entry: &'a Entry) -> Result<Self, Problem> {
        entry.check_whole()?;
        Ok(entry.region.as_slice().map_or(Self::Stream(entry, None), Self::Bytes))
    }

    pub fn write_to(&self, out: &mut dyn Write) -> Result<Decoded, CopyError> {
        let (entry, wrapper) = match *self {
            Self::Stream(entry, wrapper) => (entry, wrapper),
            Self::Bytes(bytes) => {
                out.write_all(bytes).map_err(CopyError::Write)?;
                return Ok(Decoded { size: bytes.len() as u64, trailing: None });
            }
        };
        let unreadable = |error: io::Error| CopyError::Read(entry.problem(error));
        let mut input = entry.region.open().map_err(unreadable)?;
        if let Some(wrapper) = wrapper {
            return deflate::decode(wrapper, input, out).map_err(|error| match error {
                deflate::Error::Write(error) => CopyError::Write(error),
                error => CopyError::Read(entry.problem(error).hint("`lrx explain FILE` shows where a stream breaks")),
            });
        }
        let mut piece = vec![0; entry.region.size.min(COPY_SIZE) as usize];
        while let count @ 1.. = input.read(&mut piece).map_err(unreadable)? {
            out.write_all(&piece[..count]).map_err(CopyError::Write)?;
        }
        Ok(Decoded { size: entry.region.size, trailing: None })
    }

    /// All the data, or `None` if it is more than `limit` bytes.
    pub fn to_bytes(&self, limit: u64) -> Result<Option<Cow<'a, [u8]>>, Problem> {
        if let Self::Bytes(bytes) = *self {
            return Ok((bytes.len() as u64 <= limit).then_some(bytes.into()));
        }
        let mut bytes = Vec::new();
        Ok(self.write_within(limit, &mut bytes)?.map(|_| bytes.into()))
    }

    /// The size, or `None` as soon as it is more than `limit`. `out` must be one that cannot fail.
    pub fn write_within(&self, limit: u64, out: &mut dyn Write) -> Result<Option<u64>, Problem> {
        match self.write_to(&mut Limited { out, room: limit }) {
            Ok(decoded) => Ok(Some(decoded.size)),
            Err(CopyError::Write(_)) => Ok(None),
            Err(CopyError::Read(problem)) => Err(problem),
        }
    }

    /// Whether `other` gives exactly this data. The outer error is this side's, the inner the other's.
    pub fn equals(&self, other: impl Read) -> Result<io::Result<bool>, Problem> {
        let mut comparer = Comparer { other, piece: Vec::new(), differs: false };
        match self.write_to(&mut comparer) {
            Ok(_) => Ok(comparer.other.read(&mut [0]).map(|count| count == 0)),
            Err(CopyError::Write(error)) => Ok(if comparer.differs { Ok(false) } else { Err(error) }),
            Err(CopyError::Read(problem)) => Err(problem),
        }
    }
}

struct Limited<'a> {
    out: &'a mut dyn Write,
    room: u64,
}

impl Write for Limited<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.room = self.room.checked_sub(bytes.len() as u64).ok_or(io::ErrorKind::FileTooLarge)?;
        self.out.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Fails at the first difference between what is written and what `other` gives.
struct Comparer<R> {
    other: R,
    piece: Vec<u8>,
    differs: bool,
}

impl<R: Read> Write for Comparer<R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(COPY_SIZE as usize)];
        self.piece.resize(bytes.len(), 0);
        self.differs = match self.other.read_exact(&mut self.piece) {
            Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => return Err(error),
            result => result.is_err() || self.piece != bytes,
        };
        if self.differs { Err(io::ErrorKind::InvalidData.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
