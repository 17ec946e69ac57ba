//! A range of bytes, wherever they are: in a map, in memory, in a file or in a disc's sectors.

use std::fmt;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use memmap2::Mmap;

use super::os::{self, Version};
use super::sectors::{DATA_SIZE, SectorFormat};
use crate::error::{Problem, ProblemKind};

/// How a file that is read many times is held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the library never maps a file"))]
    Map,
    #[default]
    Handle,
    /// By its path, since no more files can be kept open. Each read checks that it is still the same.
    Path,
}

/// Any source of bytes that a program has, such as a file in a browser.
pub trait ReadSeek: Read + Seek + Send {}

impl<T: Read + Seek + Send> ReadSeek for T {}

enum Backing {
    Mapped(Mmap),
    Memory(Vec<u8>),
    Open(Arc<File>),
    Reader(SharedReader),
    /// Opened for each reader, so that any number of them can wait their turn.
    Path(PathBuf, Option<Version>),
    Sectors(Region, SectorFormat),
    Joined(Arc<[Part]>),
    /// A compressed member that nobody has unpacked.
    NotUnpacked,
    /// Reading it fails, with an error of this kind and this message.
    Unreadable(ErrorKind, String),
}

/// Threads take turns, since a reader has only one position.
type SharedReader = Arc<Mutex<dyn ReadSeek>>;

/// One of the regions that are joined, and where it starts in the whole.
struct Part {
    start: u64,
    region: Region,
}

/// The parts of one file that are kept open. The others are opened for each read.
const MAX_OPEN_PARTS: usize = 32;

/// Tells regions apart, and sorts those of one file by their place in it.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RegionId {
    backing: usize,
    offset: u64,
    size: u64,
}

/// A range of bytes. It may claim more than is there, which is how a cut archive still gives its whole entries.
#[derive(Clone)]
pub struct Region {
    backing: Arc<Backing>,
    offset: u64,
    /// The size that an index gives.
    pub declared_len: u64,
    /// How much of that is there.
    pub available_len: u64,
}

impl fmt::Debug for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{} bytes]", self.declared_len)
    }
}

#[expect(unsafe_code)]
fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the map is sound as long as nobody changes the file. lrx itself never writes to an
    // existing file: it only renames new ones into place. Another process could, or the medium
    // could fail, and either may kill this one; `--no-mmap` is there for such inputs, and the
    // library's own `Game::open` never maps.
    unsafe { Mmap::map(file) }
}

impl Region {
    fn whole(backing: Backing, size: u64) -> Self {
        Self { backing: Arc::new(backing), offset: 0, declared_len: size, available_len: size }
    }

    pub fn memory(bytes: Vec<u8>) -> Self {
        let size = bytes.len() as u64;
        Self::whole(Backing::Memory(bytes), size)
    }

    pub fn path(path: PathBuf, size: u64) -> Self {
        Self::whole(Backing::Path(path, None), size)
    }

    pub fn open_file(file: Arc<File>, size: u64) -> Self {
        Self::whole(Backing::Open(file), size)
    }

    /// All that `reader` has, from its start.
    pub fn of_reader(mut reader: impl ReadSeek + 'static) -> io::Result<Self> {
        let size = reader.seek(SeekFrom::End(0))?;
        Ok(Self::whole(Backing::Reader(Arc::new(Mutex::new(reader))), size))
    }

    /// A compressed member of this size, before it is unpacked.
    pub fn not_unpacked(size: u64) -> Self {
        Self::whole(Backing::NotUnpacked, size)
    }

    pub fn is_not_unpacked(&self) -> bool {
        matches!(*self.backing, Backing::NotUnpacked)
    }

    /// Reading it gives `error`.
    pub fn unreadable(error: &io::Error, size: u64) -> Self {
        Self::whole(Backing::Unreadable(error.kind(), error.to_string()), size)
    }

    /// Why it is closed to lrx, if that is so although nothing is damaged.
    pub fn unsupported(&self) -> Option<&str> {
        match &*self.backing {
            Backing::Unreadable(ErrorKind::Unsupported, reason) => Some(reason),
            _ => None,
        }
    }

    pub fn joined(regions: Vec<Self>) -> Self {
        let mut parts = Vec::new();
        let mut size = 0;
        for region in regions {
            let start = size;
            size += region.available_len;
            parts.push(Part { start, region });
        }
        Self::whole(Backing::Joined(parts.into()), size)
    }

    /// The files on disk that it is joined from, until it is [kept open](Self::kept_open).
    pub fn part_paths(&self) -> Vec<PathBuf> {
        let Backing::Joined(parts) = &*self.backing else { return Vec::new() };
        let path_of = |part: &Part| match &*part.region.backing {
            Backing::Path(path, _) => Some(path.clone()),
            _ => None,
        };
        parts.iter().filter_map(path_of).collect()
    }

    /// The user data in these sectors.
    pub fn into_sector_data(self, format: SectorFormat) -> Self {
        if format == SectorFormat::Plain {
            return self;
        }
        let size = self.available_len / format.size() * DATA_SIZE as u64;
        Self::whole(Backing::Sectors(self, format), size)
    }

    /// Ties the region to the file that has its path now, up to that file's end. What is renamed
    /// over it later is never mistaken for it.
    pub fn kept_open(self, access: Access) -> io::Result<Self> {
        if let Backing::Joined(parts) = &*self.backing {
            let mut regions = Vec::new();
            for (index, part) in parts.iter().enumerate() {
                // A map keeps no file open.
                let is_too_many = access == Access::Handle && index >= MAX_OPEN_PARTS;
                regions.push(part.region.clone().kept_open(if is_too_many { Access::Path } else { access })?);
            }
            return Ok(Self::joined(regions).part(self.offset, self.declared_len));
        }
        let Backing::Path(path, None) = &*self.backing else { return Ok(self) };
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let backing = match access {
            Access::Map => match map(&file) {
                Ok(map) if map.len() as u64 == metadata.len() => Backing::Mapped(map),
                _ => Backing::Open(Arc::new(file)),
            },
            Access::Handle => Backing::Open(Arc::new(file)),
            Access::Path => Backing::Path(path.clone(), Some(Version::of(&metadata))),
        };
        Ok(Self::whole(backing, metadata.len()).rest(self.offset))
    }

    /// The part may reach past the end, and then holds less than its size.
    pub fn part(&self, offset: u64, size: u64) -> Self {
        let offset = offset.min(self.available_len);
        Self {
            backing: self.backing.clone(),
            offset: self.offset + offset,
            declared_len: size,
            available_len: size.min(self.available_len - offset),
        }
    }

    pub fn rest(&self, offset: u64) -> Self {
        self.part(offset, self.declared_len.saturating_sub(offset))
    }

    pub fn is_truncated(&self) -> bool {
        self.available_len < self.declared_len
    }

    /// The error for a region that [is truncated](Self::is_truncated), and starts at `offset` in its file.
    pub fn truncation_problem(&self, subject: &str, offset: u32) -> Problem {
        let cause = format!(
            "offset {offset}: truncated: only {} of its {} bytes are there",
            self.available_len, self.declared_len
        );
        Problem::new(subject, cause)
            .with_kind(ProblemKind::Truncated)
            .with_hint("the file was cut short; copy it again from its source, with all its parts if it has any")
    }

    /// Equal for regions that are the same bytes of the same input.
    #[cfg(feature = "cli")]
    pub fn identity(&self) -> RegionId {
        RegionId { backing: Arc::as_ptr(&self.backing).addr(), offset: self.offset, size: self.declared_len }
    }

    /// The available bytes, if that needs no reading.
    pub fn as_slice(&self) -> Option<&[u8]> {
        let all: &[u8] = match &*self.backing {
            Backing::Mapped(map) => map,
            Backing::Memory(bytes) => bytes,
            Backing::Joined(parts) => {
                let part = parts_from(parts, self.offset).first()?;
                let rest = part.region.as_slice()?.get((self.offset - part.start) as usize..)?;
                return rest.get(..usize::try_from(self.available_len).ok()?);
            }
            _ => return None,
        };
        Some(&all[self.offset as usize..][..self.available_len as usize])
    }

    /// The first `limit` bytes, or all that are available. `buffer` is only used if they must be read.
    pub fn head<'a>(&'a self, limit: usize, buffer: &'a mut Vec<u8>) -> io::Result<&'a [u8]> {
        let count = self.available_len.min(limit as u64) as usize;
        if let Some(bytes) = self.as_slice() {
            return Ok(&bytes[..count]);
        }
        if buffer.len() < count {
            buffer.resize(count, 0);
        }
        self.open()?.read_exact(&mut buffer[..count])?;
        Ok(&buffer[..count])
    }

    /// False if it cannot be read.
    pub fn starts_with(&self, start: &[u8]) -> bool {
        self.head(start.len(), &mut Vec::new()).is_ok_and(|head| head == start)
    }

    pub fn open(&self) -> io::Result<RegionReader> {
        let handle = match &*self.backing {
            Backing::Path(path, version) => {
                let file = File::open(path)?;
                if let Some(version) = version
                    && Version::of(&file.metadata()?) != *version
                {
                    return Err(io::Error::other("the file has changed since its index was read"));
                }
                Handle::File(Arc::new(file))
            }
            Backing::Open(file) => Handle::File(file.clone()),
            Backing::Reader(reader) => Handle::Reader(reader.clone()),
            Backing::Sectors(raw, format) => Handle::Sectors(Box::new(raw.open()?), *format),
            Backing::Joined(parts) => Handle::Joined(parts.clone()),
            Backing::NotUnpacked => return Err(io::Error::other("it has not been unpacked")),
            Backing::Unreadable(kind, reason) => return Err(io::Error::new(*kind, reason.clone())),
            Backing::Mapped(_) | Backing::Memory(_) => Handle::InMemory,
        };
        Ok(RegionReader { region: self.clone(), handle, position: 0 })
    }
}

enum Handle {
    InMemory,
    File(Arc<File>),
    Reader(SharedReader),
    Sectors(Box<RegionReader>, SectorFormat),
    Joined(Arc<[Part]>),
}

/// Reads a [`Region`].
pub struct RegionReader {
    region: Region,
    handle: Handle,
    /// From the region's start.
    position: u64,
}

impl RegionReader {
    pub fn read_exact_at(&mut self, position: u64, out: &mut [u8]) -> io::Result<()> {
        self.position = position;
        self.read_exact(out)
    }
}

impl Read for RegionReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.region.available_len.saturating_sub(self.position).min(out.len() as u64) as usize;
        if count == 0 {
            return Ok(0);
        }
        let out = &mut out[..count];
        let offset = self.region.offset + self.position;
        match &mut self.handle {
            Handle::InMemory => {
                let bytes = self.region.as_slice().unwrap_or_default();
                out.copy_from_slice(&bytes[self.position as usize..][..count]);
            }
            Handle::File(file) => fill_from(file, offset, out)?,
            Handle::Reader(reader) => {
                // Each read seeks first, so a panic in an earlier one has left nothing wrong.
                let mut reader = reader.lock().unwrap_or_else(PoisonError::into_inner);
                reader.seek(SeekFrom::Start(offset))?;
                reader
                    .read_exact(out)
                    .map_err(|error| if error.kind() == ErrorKind::UnexpectedEof { shrunk() } else { error })?;
            }
            Handle::Sectors(raw, format) => {
                format.read_data(offset, out, |offset, out| raw.read_exact_at(offset, out))?
            }
            Handle::Joined(parts) => fill_from_parts(parts, offset, out)?,
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for RegionReader {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => self.region.available_len.checked_add_signed(step),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
        };
        self.position = position.ok_or(ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

fn shrunk() -> io::Error {
    io::Error::new(ErrorKind::UnexpectedEof, "truncated: the file has shrunk since it was opened")
}

fn fill_from(file: &File, mut offset: u64, mut out: &mut [u8]) -> io::Result<()> {
    while !out.is_empty() {
        match os::read_at(file, out, offset) {
            Ok(0) => return Err(shrunk()),
            Ok(count) => {
                out = &mut out[count..];
                offset += count as u64;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// The part that holds `offset`, and those after it.
fn parts_from(parts: &[Part], offset: u64) -> &[Part] {
    &parts[parts.partition_point(|part| part.start + part.region.available_len <= offset)..]
}

fn fill_from_parts(parts: &[Part], mut offset: u64, mut out: &mut [u8]) -> io::Result<()> {
    for Part { start, region } in parts_from(parts, offset) {
        if out.is_empty() {
            break;
        }
        let count = (start + region.available_len - offset).min(out.len() as u64) as usize;
        let (own, rest) = out.split_at_mut(count);
        region.open()?.read_exact_at(offset - start, own)?;
        offset += count as u64;
        out = rest;
    }
    Ok(())
}
