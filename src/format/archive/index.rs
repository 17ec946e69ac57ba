//! The index at the start of an archive, read and written.

use crate::format::{self, ErrorKind};
use crate::support::limits;

pub const MAGIC: &[u8] = b"LEMBOX";
/// The magic, the count and the size of the names.
pub const HEADER_SIZE: usize = 14;
const WORD: usize = size_of::<u32>();

/// What is wrong with an index.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("offset 0: invalid: a BOX archive starts with LEMBOX")]
    NoMagic,
    #[error("offset {offset}: truncated: the index ends inside {part}")]
    Truncated { offset: usize, part: &'static str },
    #[error("offset 6: invalid: the entry count {0} is past {limit}", limit = limits::ENTRIES)]
    TooManyEntries(usize),
    #[error("offset 10: invalid: the size of the name block, {0}, is past {limit}", limit = limits::ENTRY_NAMES)]
    NamesTooLarge(usize),
    #[error("offset {offset}: invalid: name {index} runs past the end of the name block")]
    NameOverruns { offset: usize, index: usize },
    #[error("offset {offset}: invalid: the name block has {count} bytes after its last name")]
    SpareNames { offset: usize, count: usize },
    #[error("offset {offset}: invalid: {part} counts {found} entries, but the header counts {expected}")]
    CountsDisagree { offset: usize, part: &'static str, found: usize, expected: usize },
    #[error("too large: offsets have 32 bits, so an archive must stay below 4 GiB, and this one needs {0} bytes")]
    ArchiveTooLarge(u64),
}

impl From<Error> for format::Error {
    fn from(error: Error) -> Self {
        let (kind, offset, record) = match error {
            Error::NoMagic => (ErrorKind::Invalid, 0, "the header"),
            Error::Truncated { offset, part } => (ErrorKind::Truncated, offset, part),
            Error::TooManyEntries(_) => (ErrorKind::TooLarge, MAGIC.len(), "the header"),
            Error::NamesTooLarge(_) => (ErrorKind::TooLarge, MAGIC.len() + WORD, "the header"),
            Error::NameOverruns { offset, .. } | Error::SpareNames { offset, .. } => {
                (ErrorKind::Invalid, offset, "the name block")
            }
            Error::CountsDisagree { offset, part, .. } => (ErrorKind::Invalid, offset, part),
            Error::ArchiveTooLarge(_) => (ErrorKind::TooLarge, 0, "the offset table"),
        };
        // The message has the offset and the kind before its last colon.
        let message = error.to_string();
        Self::new(kind, offset, message.rsplit(": ").next().unwrap_or_default()).within(record)
    }
}

/// Where the index says that an entry is.
#[derive(Debug, PartialEq, Eq)]
pub struct Record<'a> {
    pub name: &'a [u8],
    pub offset: u32,
    pub size: u32,
}

/// What the first [`HEADER_SIZE`] bytes tell of an index.
pub struct Header {
    pub count: usize,
    pub size: usize,
}

impl Header {
    pub fn read(head: &[u8]) -> Result<Self, Error> {
        let (count, names_size) = Parser { data: head, offset: 0 }.header()?;
        Ok(Self { count, size: size_for(count, names_size) })
    }
}

fn size_for(count: usize, names_size: usize) -> usize {
    HEADER_SIZE + names_size + 2 * WORD * (1 + count)
}

pub fn read(data: &[u8]) -> Result<Vec<Record<'_>>, Error> {
    let mut parser = Parser { data, offset: 0 };
    let (count, names_size) = parser.header()?;
    let names = parser.names(count, names_size)?;
    let offsets = parser.table("the offset table", count)?;
    let sizes = parser.table("the size table", count)?;
    Ok(names.into_iter().zip(offsets.zip(sizes)).map(|(name, (offset, size))| Record { name, offset, size }).collect())
}

struct Parser<'a> {
    data: &'a [u8],
    offset: usize,
}

impl<'a> Parser<'a> {
    fn bytes(&mut self, count: usize, part: &'static str) -> Result<&'a [u8], Error> {
        let bytes = self.data[self.offset..].get(..count).ok_or(Error::Truncated { offset: self.data.len(), part })?;
        self.offset += count;
        Ok(bytes)
    }

    fn word(&mut self, part: &'static str) -> Result<usize, Error> {
        Ok(u32::from_le_bytes(self.bytes(WORD, part)?.as_chunks().0[0]) as usize)
    }

    fn header(&mut self) -> Result<(usize, usize), Error> {
        if self.bytes(MAGIC.len(), "the header")? != MAGIC {
            return Err(Error::NoMagic);
        }
        check_limits(self.word("the header")?, self.word("the header")?)
    }

    fn names(&mut self, count: usize, size: usize) -> Result<Vec<&'a [u8]>, Error> {
        let offset = self.offset;
        self.bytes(size, "the name block")?;
        let mut block = Parser { data: &self.data[..self.offset], offset };
        let mut name = |index: usize| {
            let offset = block.offset;
            block.word("").and_then(|length| block.bytes(length, "")).map_err(|_| Error::NameOverruns { offset, index })
        };
        let names = (0..count).map(&mut name).collect::<Result<_, _>>()?;
        match self.offset - block.offset {
            0 => Ok(names),
            count => Err(Error::SpareNames { offset: block.offset, count }),
        }
    }

    fn table(&mut self, part: &'static str, expected: usize) -> Result<impl Iterator<Item = u32> + use<'a>, Error> {
        let offset = self.offset;
        let found = self.word(part)?;
        if found != expected {
            return Err(Error::CountsDisagree { offset, part, found, expected });
        }
        Ok(self.bytes(WORD * expected, part)?.as_chunks().0.iter().copied().map(u32::from_le_bytes))
    }
}

fn check_limits(count: usize, names_size: usize) -> Result<(usize, usize), Error> {
    if count > limits::ENTRIES.max {
        Err(Error::TooManyEntries(count))
    } else if names_size > limits::ENTRY_NAMES.max {
        Err(Error::NamesTooLarge(names_size))
    } else {
        Ok((count, names_size))
    }
}

/// The index for entries with these names and sizes, whose data follows it in order with no gaps.
pub fn write(entries: &[(&[u8], u64)]) -> Result<Vec<u8>, Error> {
    let (count, names_size) = check_limits(entries.len(), entries.iter().map(|(name, _)| WORD + name.len()).sum())?;
    let mut offset = size_for(count, names_size) as u64;
    let total = offset + entries.iter().map(|&(_, size)| size).sum::<u64>();
    if total > u64::from(u32::MAX) {
        return Err(Error::ArchiveTooLarge(total));
    }
    let word = |value: u64| (value as u32).to_le_bytes();
    let mut out = [MAGIC, &word(count as u64), &word(names_size as u64)].concat();
    for (name, _) in entries {
        out.extend(word(name.len() as u64));
        out.extend_from_slice(name);
    }
    out.extend(word(count as u64));
    for &(_, size) in entries {
        out.extend(word(offset));
        offset += size;
    }
    out.extend(word(count as u64));
    out.extend(entries.iter().flat_map(|&(_, size)| word(size)));
    Ok(out)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Vec<u8> {
        write(&[(b"A", 3), (b"B\\C", 5)]).unwrap()
    }

    fn fault_with(offset: usize, byte: u8) -> String {
        let mut index = sample();
        index[offset] = byte;
        read(&index).unwrap_err().to_string()
    }

    #[test]
    fn each_name_gets_its_own_bytes() {
        let expected = [Record { name: b"A", offset: 50, size: 3 }, Record { name: b"B\\C", offset: 53, size: 5 }];
        assert_eq!(read(&sample()).unwrap(), expected);
        assert_eq!(Header::read(&sample()[..HEADER_SIZE]).map(|header| header.size), Ok(50));
    }

    #[test]
    fn a_cut_names_the_part() {
        for offset in 0..sample().len() {
            let part = match offset {
                ..14 => "the header",
                14..26 => "the name block",
                26..38 => "the offset table",
                _ => "the size table",
            };
            assert_eq!(read(&sample()[..offset]), Err(Error::Truncated { offset, part }));
        }
    }

    #[test]
    fn a_disagreement_names_the_part() {
        assert_eq!(fault_with(6, 1), "offset 19: invalid: the name block has 7 bytes after its last name");
        assert_eq!(fault_with(19, 4), "offset 19: invalid: name 1 runs past the end of the name block");
        assert_eq!(fault_with(26, 3), "offset 26: invalid: the offset table counts 3 entries, but the header counts 2");
        assert_eq!(fault_with(38, 0), "offset 38: invalid: the size table counts 0 entries, but the header counts 2");
        assert_eq!(fault_with(9, 0xFF), "offset 6: invalid: the entry count 4278190082 is past the limit of 1,048,576");
    }

    #[test]
    fn four_gibibytes_do_not_fit() {
        assert!(write(&[(b"A", (1 << 32) - 36)]).is_ok());
        assert_eq!(write(&[(b"A", (1 << 32) - 35)]), Err(Error::ArchiveTooLarge(1 << 32)));
    }
}
