//! Reads the game's record files: little-endian, unaligned, and with no sizes to skip by.

use std::fmt::Write;

use encoding_rs::WINDOWS_1252;
use serde::{Serialize, Serializer};

/// Sixteen times the largest retail level. What is read takes a few times the file's size.
const MAX_FILE_SIZE: usize = 32 << 20;
/// Records within records. Each level of it is a few calls deep.
const MAX_DEPTH: usize = 200;
/// An error names this many records from each end of a long trail.
const SHOWN_TRAIL: usize = 4;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{record}offset {offset}: {cause}")]
pub struct Error {
    record: String,
    offset: usize,
    cause: String,
}

pub type Read<T> = Result<T, Error>;

/// A float that JSON can carry: what is not finite becomes a string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real(pub f64);

impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            f64::INFINITY => serializer.serialize_str("Infinity"),
            f64::NEG_INFINITY => serializer.serialize_str("-Infinity"),
            value if value.is_nan() => serializer.serialize_str("NaN"),
            value => serializer.serialize_f64(value),
        }
    }
}

/// An integer that remembers its place, so that it can be changed there.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(transparent)]
pub struct Number {
    pub value: i64,
    #[serde(skip)]
    offset: usize,
    #[serde(skip)]
    size: usize,
}

impl Number {
    /// `file` must be the one that it was read from, and `value` must fit.
    pub fn set(self, file: &mut [u8], value: i64) {
        file[self.offset..][..self.size].copy_from_slice(&value.to_le_bytes()[..self.size]);
    }
}

pub struct Records<'a> {
    data: &'a [u8],
    pub offset: usize,
    /// The records that are being read, the outermost first, each with its place in a list.
    trail: Vec<(&'static str, Option<usize>)>,
}

impl<'a> Records<'a> {
    /// Reads all of `data`, and no less.
    pub fn whole<T>(data: &'a [u8], read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let mut records = Self { data, offset: 0, trail: Vec::new() };
        if data.len() > MAX_FILE_SIZE {
            return Err(records.fault(0, "the file is past the limit of 32 MiB".into()));
        }
        let value = read(&mut records)?;
        match records.left() {
            0 => Ok(value),
            left => Err(records.invalid(records.offset, format_args!("{left} bytes follow the last record"))),
        }
    }

    pub fn left(&self) -> usize {
        self.data.len() - self.offset
    }

    #[cold]
    fn fault(&self, offset: usize, cause: String) -> Error {
        let mut record = String::new();
        let hidden = SHOWN_TRAIL..self.trail.len().saturating_sub(SHOWN_TRAIL);
        for (depth, &(name, index)) in self.trail.iter().enumerate() {
            let _ = match index {
                _ if hidden.contains(&depth) => write!(record, "{}", if depth == hidden.start { "..., " } else { "" }),
                Some(index) => write!(record, "{name} {index}, "),
                None => write!(record, "{name}, "),
            };
        }
        Error { record, offset, cause }
    }

    pub fn invalid(&self, offset: usize, cause: impl std::fmt::Display) -> Error {
        self.fault(offset, format!("invalid: {cause}"))
    }

    /// Errors inside `read` are laid to this record.
    pub fn record<T>(&mut self, name: &'static str, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.item(name, None, read)
    }

    pub fn item<T>(
        &mut self,
        name: &'static str,
        index: Option<usize>,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        if self.trail.len() == MAX_DEPTH {
            return Err(self.invalid(self.offset, "the records are nested past the limit of 200"));
        }
        self.trail.push((name, index));
        let value = read(self)?;
        self.trail.pop();
        Ok(value)
    }

    pub fn bytes(&mut self, count: usize) -> Read<&'a [u8]> {
        let Some(bytes) = self.data[self.offset..].get(..count) else {
            return Err(
                self.fault(self.offset, format!("truncated: {count} bytes are needed, and {} left", self.left()))
            );
        };
        self.offset += count;
        Ok(bytes)
    }

    fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        Ok(self.bytes(N)?.as_chunks().0[0])
    }

    /// Passes over fields that lrx has no use for: `count` of `T` each.
    pub fn skip<T>(&mut self, count: usize) -> Read<()> {
        self.bytes(count.saturating_mul(size_of::<T>())).map(drop)
    }

    pub fn bool(&mut self) -> Read<bool> {
        Ok(self.array::<1>()? != [0])
    }

    pub fn u16(&mut self) -> Read<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn i16(&mut self) -> Read<i16> {
        self.array().map(i16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Read<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn i32(&mut self) -> Read<i32> {
        self.array().map(i32::from_le_bytes)
    }

    pub fn f64(&mut self) -> Read<f64> {
        self.array().map(f64::from_le_bytes)
    }

    pub fn floats<const N: usize>(&mut self) -> Read<[f64; N]> {
        let words = self.bytes(N * size_of::<f64>())?.as_chunks().0;
        Ok(std::array::from_fn(|index| f64::from_le_bytes(words[index])))
    }

    pub fn real(&mut self) -> Read<Real> {
        self.f64().map(Real)
    }

    pub fn reals<const N: usize>(&mut self) -> Read<[Real; N]> {
        Ok(self.floats()?.map(Real))
    }

    pub fn number<T: Into<i64>>(&mut self, read: fn(&mut Self) -> Read<T>) -> Read<Number> {
        let offset = self.offset;
        Ok(Number { value: read(self)?.into(), offset, size: size_of::<T>() })
    }

    pub fn raw_text(&mut self) -> Read<&'a [u8]> {
        let length = self.u32()?;
        self.bytes(length as usize)
    }

    pub fn text(&mut self) -> Read<String> {
        Ok(WINDOWS_1252.decode_without_bom_handling(self.raw_text()?).0.into_owned())
    }

    pub fn skip_texts(&mut self, count: usize) -> Read<()> {
        (0..count).try_for_each(|_| self.raw_text().map(drop))
    }

    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        if self.bool()? { read(self).map(Some) } else { Ok(None) }
    }

    /// A count, and that many records.
    pub fn list<T>(&mut self, name: &'static str, read: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let count = self.record(name, Self::count)?;
        self.repeat(name, count, read)
    }

    /// No record is empty, so a count is at most the bytes that are left.
    pub fn count(&mut self) -> Read<usize> {
        let (offset, count) = (self.offset, self.u32()? as usize);
        if count > self.left() {
            return Err(
                self.fault(offset, format!("truncated: {count} are counted, and only {} bytes left", self.left()))
            );
        }
        Ok(count)
    }

    /// Memory grows with what is really read, never with what is claimed.
    pub fn repeat<T>(
        &mut self,
        name: &'static str,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        for index in 0..count {
            items.push(self.item(name, Some(index), &mut read)?);
        }
        Ok(items)
    }

    /// The bytes of a list whose items all have `size` bytes.
    pub fn table(&mut self, name: &'static str, size: usize) -> Read<&'a [u8]> {
        self.record(name, |records| {
            let count = records.count()?;
            records.bytes(count.saturating_mul(size))
        })
    }
}
