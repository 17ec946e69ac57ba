//! The values that records are made of. All are little-endian and unaligned, and none states its size.

use std::ops::{Deref, DerefMut};

use encoding_rs::WINDOWS_1252;

use super::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::wording::counted;

/// A place in a file that is being read.
pub struct FieldReader<'a> {
    data: &'a [u8],
    pub offset: usize,
    pub usage: Usage,
}

/// A file that is being written.
pub struct FieldWriter {
    bytes: Vec<u8>,
    pub usage: Usage,
}

/// How much of the limits on a file is used. The reader and the writer count alike, so that no file is written that
/// would not be read.
#[derive(Default)]
pub struct Usage {
    depth: usize,
    records: usize,
}

impl Usage {
    pub fn add_records(&mut self, count: usize, offset: usize) -> Result<()> {
        self.records += count;
        if self.records > limits::RECORDS.max {
            return Err(Error::new(
                ErrorKind::TooLarge,
                offset,
                format_args!("the records are past {}", limits::RECORDS),
            ));
        }
        Ok(())
    }

    /// Goes one level deeper. A record that can hold its own kind would otherwise overflow the stack.
    pub fn enter(&mut self, offset: usize) -> Result<()> {
        self.depth += 1;
        if self.depth > limits::NESTING.max {
            let cause = format!("the records are nested past {}", limits::NESTING);
            return Err(Error::new(ErrorKind::TooLarge, offset, cause));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }
}

fn check_file_size(size: usize) -> Result<()> {
    if size > limits::RECORD_FILE.max {
        return Err(Error::new(ErrorKind::TooLarge, 0, format_args!("the file is past {}", limits::RECORD_FILE)));
    }
    Ok(())
}

/// A value that is read and written in one way wherever it stands.
pub trait Field: Sized {
    fn read(input: &mut FieldReader<'_>) -> Result<Self>;

    fn write(&self, out: &mut FieldWriter) -> Result<()>;

    /// Like `Default`, which long arrays lack.
    fn blank() -> Self;

    /// Memory grows with what is really read, never with what a count claims.
    fn read_many(input: &mut FieldReader<'_>, count: usize) -> Result<Vec<Self>> {
        input.usage.add_records(count, input.offset)?;
        let mut items = Vec::new();
        for index in 0..count {
            items.push(Self::read(input).map_err(|error| error.at_index(index))?);
        }
        Ok(items)
    }

    fn write_many(items: &[Self], out: &mut FieldWriter) -> Result<()> {
        out.usage.add_records(items.len(), out.offset())?;
        for (index, item) in items.iter().enumerate() {
            item.write(out).map_err(|error| error.at_index(index))?;
        }
        Ok(())
    }
}

impl<'a> FieldReader<'a> {
    /// Runs `read`, which must take all of `data`.
    pub fn whole<T>(data: &'a [u8], read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        check_file_size(data.len())?;
        let mut input = Self { data, offset: 0, usage: Usage::default() };
        let value = read(&mut input)?;
        if input.left() > 0 {
            let cause = format!("the file has {} after its last record", counted(input.left() as u64, "byte"));
            return Err(Error::new(ErrorKind::TrailingBytes, input.offset, cause));
        }
        Ok(value)
    }

    pub fn left(&self) -> usize {
        self.data.len() - self.offset
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        let Some(bytes) = self.data[self.offset..].get(..count) else { return Err(self.lacks(count)) };
        self.offset += count;
        Ok(bytes)
    }

    #[cold]
    fn lacks(&self, count: usize) -> Error {
        Error::new(
            ErrorKind::Truncated,
            self.offset,
            format_args!("{count} bytes are needed, and {} left", self.left()),
        )
    }

    /// The length of a list. No item is empty, so it is at most the bytes that are left.
    pub fn count(&mut self) -> Result<usize> {
        let offset = self.offset;
        let count = u32::read(self)? as usize;
        if count > self.left() {
            let cause = format!("the list should have {count} items, but only {} bytes are left", self.left());
            return Err(Error::new(ErrorKind::Truncated, offset, cause));
        }
        Ok(count)
    }
}

impl FieldWriter {
    /// The file that `write` gives.
    pub fn whole(write: impl FnOnce(&mut Self) -> Result<()>) -> Result<Vec<u8>> {
        let mut out = Self { bytes: Vec::new(), usage: Usage::default() };
        write(&mut out)?;
        check_file_size(out.bytes.len())?;
        Ok(out.bytes)
    }

    pub fn offset(&self) -> usize {
        self.bytes.len()
    }
}

pub fn write_count(count: usize, out: &mut FieldWriter) -> Result<()> {
    let too_long =
        |_| Error::new(ErrorKind::TooLarge, out.offset(), "a list or a text is too long for its count of 32 bits");
    u32::try_from(count).map_err(too_long)?.write(out)
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Field for $number {
            fn read(input: &mut FieldReader<'_>) -> Result<Self> {
                Ok(Self::from_le_bytes(input.bytes(size_of::<Self>())?.as_chunks().0[0]))
            }

            fn write(&self, out: &mut FieldWriter) -> Result<()> {
                out.bytes.extend_from_slice(&self.to_le_bytes());
                Ok(())
            }

            fn blank() -> Self {
                Self::default()
            }

            fn read_many(input: &mut FieldReader<'_>, count: usize) -> Result<Vec<Self>> {
                let words = input.bytes(count * size_of::<Self>())?.as_chunks().0;
                Ok(words.iter().map(|&word| Self::from_le_bytes(word)).collect())
            }

            fn write_many(items: &[Self], out: &mut FieldWriter) -> Result<()> {
                out.bytes.extend(items.iter().flat_map(|item| item.to_le_bytes()));
                Ok(())
            }
        }
    )*};
}

numbers!(u8, u16, i16, u32, i32, f64);

/// A length, and that many bytes of Windows-1252. Each of its 256 bytes has a character, so nothing is lost.
impl Field for String {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        let length = u32::read(input)?;
        Ok(WINDOWS_1252.decode_without_bom_handling(input.bytes(length as usize)?).0.into_owned())
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        let (bytes, _, has_errors) = WINDOWS_1252.encode(self);
        if has_errors {
            return Err(Error::new(
                ErrorKind::Unencodable,
                out.offset(),
                format_args!("Windows-1252 cannot hold {self:?}"),
            ));
        }
        write_count(bytes.len(), out)?;
        out.bytes.extend_from_slice(&bytes);
        Ok(())
    }

    fn blank() -> Self {
        Self::new()
    }
}

/// A count, and that many items.
impl<T: Field> Field for Vec<T> {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        let count = input.count()?;
        T::read_many(input, count)
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        write_count(self.len(), out)?;
        T::write_many(self, out)
    }

    fn blank() -> Self {
        Self::new()
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        let mut items = Self::blank();
        for item in &mut items {
            *item = T::read(input)?;
        }
        Ok(items)
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        self.iter().try_for_each(|item| item.write(out))
    }

    fn blank() -> Self {
        std::array::from_fn(|_| T::blank())
    }
}

impl<T: Field> Field for Box<T> {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        T::read(input).map(Self::new)
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        T::write(self, out)
    }

    fn blank() -> Self {
        Self::new(T::blank())
    }
}

/// A boolean as the game stores it: a byte that is true unless it is 0. The byte is kept, whatever it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flag(u8);

impl Flag {
    /// Whether the game takes it as true.
    pub fn is_set(self) -> bool {
        self.0 != 0
    }
}

impl From<bool> for Flag {
    fn from(is_set: bool) -> Self {
        Self(is_set.into())
    }
}

impl From<Flag> for bool {
    fn from(flag: Flag) -> Self {
        flag.is_set()
    }
}

impl Field for Flag {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        u8::read(input).map(Self)
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        self.0.write(out)
    }

    fn blank() -> Self {
        Self(0)
    }
}

/// A value that is stored only if the [`Flag`] before it is set. Use it as an [`Option`].
#[derive(Clone, Debug, PartialEq)]
pub struct Optional<T> {
    /// What is written before a value. It is never 0.
    flag: u8,
    value: Option<T>,
}

impl<T> Default for Optional<T> {
    fn default() -> Self {
        None.into()
    }
}

impl<T> From<Option<T>> for Optional<T> {
    fn from(value: Option<T>) -> Self {
        Self { flag: 1, value }
    }
}

impl<T> Deref for Optional<T> {
    type Target = Option<T>;

    fn deref(&self) -> &Option<T> {
        &self.value
    }
}

impl<T> DerefMut for Optional<T> {
    fn deref_mut(&mut self) -> &mut Option<T> {
        &mut self.value
    }
}

impl<T: Field> Field for Optional<T> {
    fn read(input: &mut FieldReader<'_>) -> Result<Self> {
        let flag = u8::read(input)?;
        Ok(Self { flag: flag.max(1), value: read_if(flag != 0, input)? })
    }

    fn write(&self, out: &mut FieldWriter) -> Result<()> {
        out.bytes.push(if self.value.is_some() { self.flag } else { 0 });
        write_if(self.value.is_some(), &self.value, out)
    }

    fn blank() -> Self {
        Self::default()
    }
}

/// Reads a value whose presence an earlier field decides.
pub fn read_if<T: Field>(is_present: bool, input: &mut FieldReader<'_>) -> Result<Option<T>> {
    if is_present { T::read(input).map(Some) } else { Ok(None) }
}

pub fn write_if<T: Field>(is_present: bool, value: &Option<T>, out: &mut FieldWriter) -> Result<()> {
    if is_present != value.is_some() {
        return Err(Error::new(ErrorKind::Invalid, out.offset(), "a value and the field that announces it disagree"));
    }
    value.as_ref().map_or(Ok(()), |value| value.write(out))
}
