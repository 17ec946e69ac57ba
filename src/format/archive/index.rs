//! The index at the start of an archive, read and written.

use crate::format::{Error, ErrorKind, Result};
use crate::support::limits;

pub const MAGIC: &[u8] = b"LEMBOX";
/// The magic, the count and the size of the names.
pub const HEADER_SIZE: usize = 14;
const WORD: usize = size_of::<u32>();

/// The parts of an index, as errors name them.
const HEADER: &str = "the header";
const NAME_BLOCK: &str = "the name block";
const OFFSET_TABLE: &str = "the offset table";
const SIZE_TABLE: &str = "the size table";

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
    pub fn read(head: &[u8]) -> Result<Self> {
        let (count, names_size) = Parser { data: head, offset: 0 }.header()?;
        Ok(Self { count, size: size_for(count, names_size) })
    }
}

fn size_for(count: usize, names_size: usize) -> usize {
    HEADER_SIZE + names_size + 2 * WORD * (1 + count)
}

pub fn read(data: &[u8]) -> Result<Vec<Record<'_>>> {
    let mut parser = Parser { data, offset: 0 };
    let (count, names_size) = parser.header()?;
    let names = parser.names(count, names_size)?;
    let offsets = parser.table(OFFSET_TABLE, count)?;
    let sizes = parser.table(SIZE_TABLE, count)?;
    Ok(names.into_iter().zip(offsets.zip(sizes)).map(|(name, (offset, size))| Record { name, offset, size }).collect())
}

struct Parser<'a> {
    data: &'a [u8],
    offset: usize,
}

impl<'a> Parser<'a> {
    fn bytes(&mut self, count: usize, part: &'static str) -> Result<&'a [u8]> {
        let Some(bytes) = self.data[self.offset..].get(..count) else {
            return Err(Error::new(ErrorKind::Truncated, self.data.len(), "the index ends here").within(part));
        };
        self.offset += count;
        Ok(bytes)
    }

    fn word(&mut self, part: &'static str) -> Result<usize> {
        Ok(u32::from_le_bytes(self.bytes(WORD, part)?.as_chunks().0[0]) as usize)
    }

    fn header(&mut self) -> Result<(usize, usize)> {
        if self.bytes(MAGIC.len(), HEADER)? != MAGIC {
            return Err(Error::new(ErrorKind::Invalid, 0, "a BOX archive starts with LEMBOX").within(HEADER));
        }
        check_limits(self.word(HEADER)?, self.word(HEADER)?)
    }

    fn names(&mut self, count: usize, size: usize) -> Result<Vec<&'a [u8]>> {
        let offset = self.offset;
        self.bytes(size, NAME_BLOCK)?;
        let mut block = Parser { data: &self.data[..self.offset], offset };
        let invalid = |offset: usize, cause: String| Error::new(ErrorKind::Invalid, offset, cause).within(NAME_BLOCK);
        let mut names = Vec::new();
        for index in 0..count {
            let offset = block.offset;
            match block.word(NAME_BLOCK).and_then(|length| block.bytes(length, NAME_BLOCK)) {
                Ok(name) => names.push(name),
                Err(_) => return Err(invalid(offset, format!("name {index} runs past the end of the name block"))),
            }
        }
        match self.offset - block.offset {
            0 => Ok(names),
            count => Err(invalid(block.offset, format!("the name block has {count} bytes after its last name"))),
        }
    }

    fn table(&mut self, part: &'static str, expected: usize) -> Result<impl Iterator<Item = u32> + use<'a>> {
        let offset = self.offset;
        let found = self.word(part)?;
        if found != expected {
            let cause = format!("{part} counts {found} entries, but the header counts {expected}");
            return Err(Error::new(ErrorKind::Invalid, offset, cause).within(part));
        }
        Ok(self.bytes(WORD * expected, part)?.as_chunks().0.iter().copied().map(u32::from_le_bytes))
    }
}

fn check_limits(count: usize, names_size: usize) -> Result<(usize, usize)> {
    if count > limits::ENTRIES.max {
        let cause = format!("the entry count {count} is past {}", limits::ENTRIES);
        return Err(Error::new(ErrorKind::TooLarge, MAGIC.len(), cause).within(HEADER));
    }
    if names_size > limits::ENTRY_NAMES.max {
        let cause = format!("the size of the name block, {names_size}, is past {}", limits::ENTRY_NAMES);
        return Err(Error::new(ErrorKind::TooLarge, MAGIC.len() + WORD, cause).within(HEADER));
    }
    Ok((count, names_size))
}

/// The index for entries with these names and sizes, whose data follows it in order with no gaps.
pub fn write(entries: &[(&[u8], u64)]) -> Result<Vec<u8>> {
    let (count, names_size) = check_limits(entries.len(), entries.iter().map(|(name, _)| WORD + name.len()).sum())?;
    let mut offset = size_for(count, names_size) as u64;
    let total = offset + entries.iter().map(|&(_, size)| size).sum::<u64>();
    if total > u64::from(u32::MAX) {
        let cause =
            format!("offsets have 32 bits, so an archive must stay below 4 GiB, and this one needs {total} bytes");
        return Err(Error::new(ErrorKind::TooLarge, 0, cause).within(OFFSET_TABLE));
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
        assert_eq!(Header::read(&sample()[..HEADER_SIZE]).unwrap().size, 50);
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
            let error = read(&sample()[..offset]).unwrap_err();
            assert_eq!((error.kind(), error.offset(), &*error.record()), (ErrorKind::Truncated, offset as u64, part));
        }
    }

    #[test]
    fn a_disagreement_names_the_part() {
        assert_eq!(
            fault_with(6, 1),
            "the name block, offset 19: invalid: the name block has 7 bytes after its last name"
        );
        assert_eq!(fault_with(19, 4), "the name block, offset 19: invalid: name 1 runs past the end of the name block");
        assert_eq!(
            fault_with(26, 3),
            "the offset table, offset 26: invalid: the offset table counts 3 entries, but the header counts 2"
        );
        assert_eq!(
            fault_with(38, 0),
            "the size table, offset 38: invalid: the size table counts 0 entries, but the header counts 2"
        );
        assert_eq!(
            fault_with(9, 0xFF),
            "the header, offset 6: the entry count 4278190082 is past the limit of 1,048,576"
        );
    }

    #[test]
    fn four_gibibytes_do_not_fit() {
        assert!(write(&[(b"A", (1 << 32) - 36)]).is_ok());
        let error = write(&[(b"A", (1 << 32) - 35)]).unwrap_err();
        assert!(error.kind() == ErrorKind::TooLarge && error.to_string().ends_with("needs 4294967296 bytes"));
    }
}
