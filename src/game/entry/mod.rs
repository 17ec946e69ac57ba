//! One file as the game sees it, and where it came from.

pub mod content;
mod reader;

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::Layer;
use super::search::IndexEntry;
use crate::codec::deflate::Wrapper;
use crate::error::{Problem, ProblemKind};
use crate::format::archive;
use crate::format::archive::names::{self, NameError};
use crate::media::{InputFile, Region};
use crate::support::name;

pub use content::Content;
pub use reader::{EntryReader, ParseError};

/// An archive, or a loose file.
#[derive(Debug)]
pub struct Origin {
    pub file: InputFile,
    pub layer: Layer,
    /// The folder that its entries' names start with.
    pub prefix: String,
}

impl Origin {
    pub fn new(file: InputFile, layer: Layer, prefix: &str) -> Arc<Self> {
        Arc::new(Self { file, layer, prefix: prefix.to_owned() })
    }
}

/// How an entry's bytes are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Plain,
    /// Unless it starts with `BM`.
    Packed,
    /// One bare chunk of the packed format.
    Chunk,
    Compressed(Wrapper),
}

impl Storage {
    #[cfg(feature = "cli")]
    pub fn is_packed(self) -> bool {
        matches!(self, Self::Packed | Self::Chunk)
    }

    pub fn in_game(name: &str) -> Self {
        if archive::is_packed_name(name) { Self::Packed } else { Self::Plain }
    }
}

/// A file of a [`Game`](crate::Game).
#[derive(Clone)]
pub struct Entry {
    name: Box<str>,
    /// `None` where it equals the name, as it nearly always does.
    key: Option<Box<str>>,
    pub(crate) name_error: Option<NameError>,
    pub(crate) storage: Storage,
    pub(crate) origin: Arc<Origin>,
    pub(crate) region: Region,
    /// `None` for a loose file.
    pub(crate) slot: Option<Slot>,
}

/// An entry's place in its archive.
#[derive(Clone)]
pub struct Slot {
    pub raw_name: Box<[u8]>,
    pub position: u32,
    pub offset: u32,
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry").field("name", &self.name).field("from", &self.label()).finish_non_exhaustive()
    }
}

impl Entry {
    fn new(name: String, storage: Storage, origin: Arc<Origin>, region: Region) -> Self {
        let key = if name::is_folded(&name) { None } else { Some(name::fold(&name).into()) };
        Self { name: name.into(), key, name_error: None, storage, origin, region, slot: None }
    }

    pub(crate) fn loose(name: String, storage: Storage, file: InputFile) -> Self {
        let region = file.region.clone();
        Self::new(name, storage, Origin::new(file, Layer::Loose, ""), region)
    }

    /// The file under its own name, to be read as it is.
    pub(crate) fn of_file(file: InputFile) -> Self {
        Self::loose(file.name.clone(), Storage::Plain, file)
    }

    /// Bytes that lrx has made itself.
    #[cfg(feature = "cli")]
    pub(crate) fn in_memory(name: &str, bytes: Vec<u8>) -> Self {
        Self::of_file(InputFile::in_memory(name, bytes))
    }

    /// The entries of an archive, in index order.
    pub(crate) fn all_in(archive: &Arc<Origin>, index: Vec<IndexEntry>) -> Vec<Self> {
        let mut entries = Vec::with_capacity(index.len());
        for (IndexEntry { raw_name, mut name, name_error, offset, size }, position) in index.into_iter().zip(0..) {
            name.insert_str(0, &archive.prefix);
            let region = archive.file.region.part(offset.into(), size.into());
            let storage = Storage::in_game(&name);
            let slot = Some(Slot { raw_name, position, offset });
            entries.push(Self { name_error, slot, ..Self::new(name, storage, archive.clone(), region) });
        }
        entries
    }

    /// The name, with slashes. It comes from the archive: do not join it to a path unchecked.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of bytes as stored, which for a packed bitmap is not what [`read`](Self::read) gives.
    pub fn stored_size(&self) -> u64 {
        self.region.declared_len
    }

    /// Where the game takes it from.
    pub fn source(&self) -> Layer {
        self.origin.layer
    }

    /// The data as the game uses it: a packed bitmap is decoded.
    ///
    /// # Errors
    ///
    /// It fails if the entry's bytes cannot be read, or cannot be decoded.
    pub fn read(&self) -> Result<Vec<u8>, Problem> {
        self.collect(&EntryReader::default().open(self)?)
    }

    /// The data as it is stored.
    ///
    /// # Errors
    ///
    /// It fails if the entry's bytes cannot be read, as in an archive that was cut short.
    pub fn read_stored(&self) -> Result<Vec<u8>, Problem> {
        self.collect(&Content::stored(self)?)
    }

    fn collect(&self, content: &Content<'_>) -> Result<Vec<u8>, Problem> {
        content
            .to_bytes(u32::MAX.into())?
            .map(Cow::into_owned)
            .ok_or_else(|| self.problem("the data is past the limit of 4 GiB").with_kind(ProblemKind::TooLarge))
    }

    /// The folded name, by which entries are sorted and found.
    pub(crate) fn key(&self) -> &str {
        self.key.as_deref().unwrap_or(&self.name)
    }

    pub(crate) fn is_in_archive(&self) -> bool {
        self.slot.is_some()
    }

    /// Empty for a loose file.
    pub(crate) fn raw_name(&self) -> &[u8] {
        self.slot.as_ref().map_or(&[], |slot| &slot.raw_name)
    }

    /// What messages call its archive, or the loose file that it is.
    pub(crate) fn label(&self) -> &str {
        &self.origin.file.label
    }

    /// Where it lies on disk, if it is a loose file.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.origin.file.path.as_deref().filter(|_| !self.is_in_archive())
    }

    /// Whether it is the loose file at `path`.
    #[cfg(feature = "cli")]
    pub(crate) fn is_at(&self, path: &Path) -> bool {
        match self.path().map(Path::canonicalize) {
            Some(Ok(own)) => path.canonicalize().is_ok_and(|other| own == other),
            _ => false,
        }
    }

    /// Names the file and the entry.
    pub(crate) fn subject(&self) -> String {
        match &self.slot {
            Some(slot) => format!("{}: {}", self.label(), names::decode(&slot.raw_name).0),
            None => self.label().to_owned(),
        }
    }

    pub(crate) fn problem(&self, cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Problem {
        Problem::new(self.subject(), cause)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn note(&self, text: impl fmt::Display) -> crate::observer::Note {
        crate::observer::Note::new(self.subject(), text)
    }

    pub(crate) fn check_whole(&self) -> Result<(), Problem> {
        if !self.region.is_truncated() {
            return Ok(());
        }
        Err(self.region.truncation_problem(&self.subject(), self.slot.as_ref().map_or(0, |slot| slot.offset)))
    }
}
