//! An entry's data, and the ways to write and collect it.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use super::Entry;
use crate::codec::deflate::{self, Wrapper};
use crate::error::{CopyError, Problem, Situation};
use crate::support::budget::OutputBudget;

const COPY_SIZE: u64 = 128 << 10;

/// What writing some data has given.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command counts what it writes"))]
pub struct Written {
    pub size: u64,
    /// The offset of any bytes that follow a compressed stream, and were left out.
    pub trailing: Option<u64>,
}

/// An entry's data, which can be written any number of times.
pub enum Content<'a> {
    Bytes(&'a [u8]),
    /// Read piece by piece, since it may be of any size.
    Stream(&'a Entry, Option<Wrapper>),
}

impl<'a> Content<'a> {
    /// The bytes as they are in the archive.
    pub fn stored(entry: &'a Entry) -> Result<Self, Problem> {
        entry.check_whole()?;
        Ok(entry.region.as_slice().map_or(Self::Stream(entry, None), Self::Bytes))
    }

    /// All the data, or `None` if it is more than `limit` bytes.
    pub fn to_bytes(&self, limit: u64) -> Result<Option<Cow<'a, [u8]>>, Problem> {
        let mut bytes = Vec::new();
        match *self {
            Self::Bytes(bytes) if bytes.len() as u64 <= limit => return Ok(Some(bytes.into())),
            Self::Bytes(_) => return Ok(None),
            Self::Stream(entry, None) if entry.region.declared_len > limit => return Ok(None),
            Self::Stream(entry, None) => {
                entry.region.head(usize::MAX, &mut bytes).map_err(|error| entry.problem(error))?;
            }
            Self::Stream(_, Some(_)) => match self.write_to(&mut OutputBudget::new(limit).limited(&mut bytes)) {
                Ok(_) => {}
                Err(CopyError::Write(_)) => return Ok(None),
                Err(CopyError::Read(problem)) => return Err(problem),
            },
        }
        Ok(Some(bytes.into()))
    }

    pub fn write_to(&self, out: &mut dyn Write) -> Result<Written, CopyError> {
        let (entry, wrapper) = match *self {
            Self::Stream(entry, wrapper) => (entry, wrapper),
            Self::Bytes(bytes) => {
                out.write_all(bytes).map_err(CopyError::Write)?;
                return Ok(Written { size: bytes.len() as u64, trailing: None });
            }
        };
        let unreadable = |error: io::Error| CopyError::Read(entry.problem(error));
        let mut input = entry.region.open().map_err(unreadable)?;
        if let Some(wrapper) = wrapper {
            let decoded = deflate::decode(wrapper, input, out).map_err(|error| match error {
                deflate::Error::Write(error) => CopyError::Write(error),
                error => CopyError::Read(entry.problem(error).with_hint_for(Situation::DamagedStream)),
            })?;
            return Ok(Written { size: decoded.size, trailing: decoded.trailing });
        }
        let mut piece = vec![0; entry.region.declared_len.min(COPY_SIZE) as usize];
        while let count @ 1.. = input.read(&mut piece).map_err(unreadable)? {
            out.write_all(&piece[..count]).map_err(CopyError::Write)?;
        }
        Ok(Written { size: entry.region.declared_len, trailing: None })
    }
}
