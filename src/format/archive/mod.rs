//! BOX archives, such as `LEMMINGS.BOX` and `PATCH.BOX`.

pub(crate) mod index;
pub(crate) mod names;

use std::fmt;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

use super::error::{Error, ErrorKind, Result};
use crate::support::debug::Length;
use crate::support::{limits, name};

/// The archive that holds the game.
pub const MAIN_NAME: &str = "LEMMINGS.BOX";
/// The archive that the game lays over it.
pub const PATCH_NAME: &str = "PATCH.BOX";

/// Whether the game expects an entry of this name to be packed.
pub(crate) fn is_packed_name(name: &str) -> bool {
    name::has_suffix(name, ".BMP")
}

/// A whole archive in memory. To read single entries of a large one on disk, use [`Game`](crate::Game).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Archive {
    /// In the order of the index. The game loads the first whose name is spelled as [`ArchiveEntry::new`] spells it.
    pub entries: Vec<ArchiveEntry>,
}

/// One file of an [`Archive`].
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArchiveEntry {
    /// The name as it is stored: Windows-1252, with backslashes.
    pub raw_name: Vec<u8>,
    /// The bytes as they are stored. A bitmap is usually [packed](crate::codec::packed).
    pub data: Vec<u8>,
}

impl ArchiveEntry {
    /// An entry under the spelling that the game asks for: upper case, with backslashes. `name` may have either slash.
    ///
    /// # Errors
    ///
    /// It fails if Windows-1252 lacks a character of the name, or if the name is no safe relative path.
    pub fn new(name: &str, data: Vec<u8>) -> Result<Self> {
        let raw_name = names::encode(&name.replace('\\', "/")).map_err(|error| {
            let is_unencodable = matches!(error, names::NameError::Unencodable(_));
            Error::new(if is_unencodable { ErrorKind::Unencodable } else { ErrorKind::Invalid }, 0, error)
                .within("name")
        })?;
        Ok(Self { raw_name, data })
    }

    /// An entry under exactly this name.
    pub fn with_raw_name(raw_name: Vec<u8>, data: Vec<u8>) -> Self {
        Self { raw_name, data }
    }

    /// The name, with slashes. It comes from the archive: do not join it to a path unchecked.
    pub fn name(&self) -> String {
        names::decode(&self.raw_name).0
    }

    fn key(&self) -> String {
        name::fold(&self.name())
    }
}

impl fmt::Debug for ArchiveEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ArchiveEntry").field("name", &self.name()).field("data", &Length(&self.data)).finish()
    }
}

impl Archive {
    /// Reads a whole archive.
    ///
    /// # Errors
    ///
    /// It fails if the index is damaged or too large, or if an entry is cut short.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_reader(Cursor::new(bytes))
    }

    /// Reads a whole archive, which starts at the start of `input`.
    ///
    /// # Errors
    ///
    /// As [`from_bytes`](Self::from_bytes), or if `input` fails.
    pub fn from_reader(mut input: impl Read + Seek) -> Result<Self> {
        let size = input.seek(SeekFrom::End(0)).map_err(|error| Error::io(0, &error))?;
        let mut read_at = |offset: usize, count: usize| {
            let mut bytes = vec![0; size.saturating_sub(offset as u64).min(count as u64) as usize];
            let read = input.seek(SeekFrom::Start(offset as u64)).and_then(|_| input.read_exact(&mut bytes));
            read.map(|()| bytes).map_err(|error| Error::io(offset, &error))
        };
        let header = index::Header::read(&read_at(0, index::HEADER_SIZE)?)?;
        let index = read_at(0, header.size)?;
        let mut entries = Vec::new();
        let mut total: u64 = 0;
        for (number, record) in index::read(&index)?.into_iter().enumerate() {
            let offset = record.offset as usize;
            let in_entry = |error: Error| error.at_index(number).within("entry");
            // Entries may share their bytes, so a small file could otherwise fill the memory.
            total += u64::from(record.size).min(size);
            if total > size + limits::SHARED_ARCHIVE_DATA.max as u64 {
                let cause = format!("the bytes that its entries share are past {}", limits::SHARED_ARCHIVE_DATA);
                return Err(in_entry(Error::new(ErrorKind::TooLarge, offset, cause)));
            }
            let data = read_at(offset, record.size as usize).map_err(in_entry)?;
            if data.len() < record.size as usize {
                let cause = format!("only {} of its {} bytes are there", data.len(), record.size);
                return Err(in_entry(Error::new(ErrorKind::Truncated, offset, cause)));
            }
            entries.push(ArchiveEntry { raw_name: record.name.to_vec(), data });
        }
        Ok(Self { entries })
    }

    /// Writes a whole archive. See [`write_to`](Self::write_to).
    ///
    /// # Errors
    ///
    /// It fails if the archive would reach 4 GiB, or if [`from_bytes`](Self::from_bytes) would find its index too
    /// large.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        self.write_to(&mut out)?;
        Ok(out)
    }

    /// Writes the index, and then the entries in order with no gaps, as the retail archives have them.
    ///
    /// # Errors
    ///
    /// As [`to_bytes`](Self::to_bytes), or if `out` fails.
    pub fn write_to(&self, mut out: impl Write) -> Result<()> {
        let sizes: Vec<(&[u8], u64)> =
            self.entries.iter().map(|entry| (&entry.raw_name[..], entry.data.len() as u64)).collect();
        let index = index::write(&sizes)?;
        out.write_all(&index).map_err(|error| Error::io(0, &error).within("the index"))?;
        let mut offset = index.len();
        for (number, entry) in self.entries.iter().enumerate() {
            out.write_all(&entry.data).map_err(|error| Error::io(offset, &error).at_index(number).within("entry"))?;
            offset += entry.data.len();
        }
        Ok(())
    }

    /// The first entry of this name, in any case and with either slash.
    pub fn find(&self, name: &str) -> Option<&ArchiveEntry> {
        let key = key_of(name);
        self.entries.iter().find(|entry| entry.key() == key)
    }

    /// Adds an entry, or puts it in the place of the one of its name, and gives that one.
    ///
    /// Prefer this to `entries.push`, after which the game would still load the older entry. It looks at every name,
    /// so `push` is quicker for thousands of names that are known to be new.
    pub fn insert(&mut self, entry: ArchiveEntry) -> Option<ArchiveEntry> {
        let key = entry.key();
        let place = self.entries.iter().position(|old| old.key() == key).unwrap_or(self.entries.len());
        let replaced = self.remove_all(&key);
        self.entries.insert(place, entry);
        replaced
    }

    /// Takes out the entry that [`find`](Self::find) gives. Any later ones of that name go too.
    pub fn remove(&mut self, name: &str) -> Option<ArchiveEntry> {
        self.remove_all(&key_of(name))
    }

    /// Gives the first.
    fn remove_all(&mut self, key: &str) -> Option<ArchiveEntry> {
        let removed: Vec<ArchiveEntry> = self.entries.extract_if(.., |entry| entry.key() == key).collect();
        removed.into_iter().next()
    }
}

/// Equal for all spellings of one name.
fn key_of(name: &str) -> String {
    name::fold(&name::tidy(&name.replace('\\', "/")))
}
