//! A range of bytes, wherever they are: in a map, in memory, in a file or in a disc's sectors.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use memmap2::Mmap;

use super::sectors;

#[derive(Debug)]
enum Store {
    Mapped(Mmap),
    Memory(Vec<u8>),
    /// Opened for each read, so that any number of them can wait their turn.
    File(PathBuf),
    Sectors(Region),
}

#[derive(Clone, Debug)]
pub struct Region {
    store: Arc<Store>,
    offset: u64,
    /// The size that an index gives.
    pub size: u64,
    /// How much of that is there.
    pub held: u64,
}

/// The only unsafe code in lrx.
#[expect(unsafe_code)]
fn map(path: &Path) -> io::Result<Mmap> {
    let file = File::open(path)?;
    // SAFETY: the map is sound as long as nobody changes the file. lrx itself never writes to an
    // existing file: it only renames new ones into place. Another process could, or the medium
    // could fail, and either may kill this one; `--no-mmap` is there for such inputs, and the
    // library's own `Game::open` never maps.
    unsafe { Mmap::map(&file) }
}

impl Region {
    fn whole(store: Store, size: u64) -> Self {
        Self { store: Arc::new(store), offset: 0, size, held: size }
    }

    pub fn memory(bytes: Vec<u8>) -> Self {
        let size = bytes.len() as u64;
        Self::whole(Store::Memory(bytes), size)
    }

    pub fn file(path: PathBuf, size: u64) -> Self {
        Self::whole(Store::File(path), size)
    }

    /// The user data in these raw sectors.
    pub fn into_sector_data(self) -> Self {
        let size = self.held / sectors::RAW_SIZE as u64 * sectors::DATA_SIZE as u64;
        Self::whole(Store::Sectors(self), size)
    }

    /// The same bytes through a memory map, if they are in a file that can be mapped.
    pub fn mapped(self) -> Self {
        let Store::File(path) = &*self.store else { return self };
        match map(path) {
            Ok(map) if map.len() as u64 >= self.offset + self.held => {
                Self { store: Arc::new(Store::Mapped(map)), ..self }
            }
            _ => self,
        }
    }

    /// The part may reach past the end, and then holds less than its size.
    pub fn part(&self, offset: u64, size: u64) -> Self {
        let offset = offset.min(self.held);
        Self { store: self.store.clone(), offset: self.offset + offset, size, held: size.min(self.held - offset) }
    }

    pub fn is_cut(&self) -> bool {
        self.held < self.size
    }

    /// Equal for regions that are the same bytes of the same input.
    pub fn identity(&self) -> (usize, u64, u64) {
        (Arc::as_ptr(&self.store).addr(), self.offset, self.size)
    }

    /// What is held, if that needs no reading.
    pub fn as_slice(&self) -> Option<&[u8]> {
        let all: &[u8] = match &*self.store {
            Store::Mapped(map) => map,
            Store::Memory(bytes) => bytes,
            Store::File(_) | Store::Sectors(_) => return None,
        };
        Some(&all[self.offset as usize..][..self.held as usize])
    }

    /// The first `limit` bytes, or all that is held. `buffer` is only used if they must be read.
    pub fn head<'a>(&'a self, limit: usize, buffer: &'a mut Vec<u8>) -> io::Result<&'a [u8]> {
        let count = self.held.min(limit as u64) as usize;
        if let Some(bytes) = self.as_slice() {
            return Ok(&bytes[..count]);
        }
        buffer.resize(count, 0);
        self.open()?.read_exact(buffer)?;
        Ok(buffer)
    }

    pub fn open(&self) -> io::Result<RegionReader<'_>> {
        let source = match &*self.store {
            Store::Mapped(map) => Source::Slice(map),
            Store::Memory(bytes) => Source::Slice(bytes),
            Store::File(path) => Source::File(File::open(path)?),
            Store::Sectors(raw) => Source::Sectors(Box::new(raw.open()?)),
        };
        Ok(RegionReader { region: self, source, position: 0 })
    }
}

enum Source<'a> {
    Slice(&'a [u8]),
    File(File),
    Sectors(Box<RegionReader<'a>>),
}

pub struct RegionReader<'a> {
    region: &'a Region,
    source: Source<'a>,
    /// From the region's start. Set it to seek.
    pub position: u64,
}

impl Read for RegionReader<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.region.held.saturating_sub(self.position).min(out.len() as u64) as usize;
        if count == 0 {
            return Ok(0);
        }
        let (out, offset) = (&mut out[..count], self.region.offset + self.position);
        match &mut self.source {
            Source::Slice(all) => out.copy_from_slice(&all[offset as usize..][..count]),
            Source::File(file) => {
                file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(out)).map_err(explain_end)?
            }
            Source::Sectors(raw) => sectors::read_data(offset, out, |offset, sectors| {
                raw.position = offset;
                raw.read_exact(sectors)
            })?,
        }
        self.position += count as u64;
        Ok(count)
    }
}

fn explain_end(error: io::Error) -> io::Error {
    match error.kind() {
        kind @ io::ErrorKind::UnexpectedEof => {
            io::Error::new(kind, "truncated: the file has shrunk since it was opened")
        }
        _ => error,
    }
}
