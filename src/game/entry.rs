//! One file as the game sees it, and where it came from.

use std::error::Error as StdError;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::region::Region;
use super::walk::File;
use crate::archive::name::{self, Refusal};
use crate::codec::deflate::Wrapper;
use crate::convert::BITMAP;
use crate::problem::Problem;

/// In the order in which the game looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    Loose,
    Patch,
    Base,
    /// An archive that the game does not know.
    Other,
}

/// An archive, or a loose file.
#[derive(Debug)]
pub struct Origin {
    pub label: String,
    pub layer: Layer,
    pub region: Region,
    /// The folder that its entries' names start with.
    pub prefix: String,
    pub path: Option<PathBuf>,
}

impl Origin {
    pub fn new(file: File, layer: Layer, prefix: &str) -> Arc<Self> {
        Arc::new(Self { label: file.label, layer, region: file.region, prefix: prefix.to_owned(), path: file.path })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    /// Packed, unless it starts with `BM`.
    Bitmap,
    Compressed(Wrapper),
}

impl Kind {
    pub fn in_game(name: &str) -> Self {
        if name::strip_suffix(name, BITMAP).is_some() { Self::Bitmap } else { Self::Plain }
    }
}

/// A file of a [`Game`](super::Game).
#[derive(Clone)]
pub struct Entry {
    pub(crate) name: String,
    /// The folded name, by which entries are sorted and found.
    pub(crate) key: String,
    pub(crate) refusal: Option<Refusal>,
    pub(crate) kind: Kind,
    pub(crate) origin: Arc<Origin>,
    pub(crate) region: Region,
    /// `None` for a loose file.
    pub(crate) record: Option<Record>,
}

/// An entry's place in its archive.
#[derive(Clone)]
pub struct Record {
    pub raw_name: Box<[u8]>,
    pub position: usize,
    pub offset: u32,
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry").field("name", &self.name).field("from", &self.origin.label).finish_non_exhaustive()
    }
}

impl Entry {
    pub(crate) fn loose(name: String, kind: Kind, file: File) -> Self {
        let region = file.region.clone();
        let origin = Origin::new(file, Layer::Loose, "");
        Self { key: name::fold(&name), name, refusal: None, kind, origin, region, record: None }
    }

    /// The name, with slashes. It comes from the archive: do not join it to a path unchecked.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of bytes as stored, which for a packed bitmap is not what [`read`](Self::read) gives.
    pub fn stored_size(&self) -> u64 {
        self.region.size
    }

    /// Empty for a loose file.
    pub(crate) fn raw_name(&self) -> &[u8] {
        self.record.as_ref().map_or(&[], |record| &record.raw_name)
    }

    /// Names the file and the entry.
    pub(crate) fn problem(&self, cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Problem {
        match self.record {
            Some(ref record) => {
                Problem::new(format_args!("{}: {}", self.origin.label, name::decode(&record.raw_name).0), cause)
            }
            None => Problem::new(&self.origin.label, cause),
        }
    }

    pub(crate) fn check_whole(&self) -> Result<(), Problem> {
        if !self.region.is_cut() {
            return Ok(());
        }
        let Region { size, held, .. } = self.region;
        let offset = self.record.as_ref().map_or(0, |record| record.offset);
        let cause = format!("offset {offset}: truncated: only {held} of its {size} bytes are there");
        Err(self.problem(cause).hint("the file was cut short; copy it again from its source"))
    }
}
