//! Reads an archive's index, which tells which loose files are a part of the game.

use std::io;

use foldhash::HashMap;

use crate::error::{Problem, ProblemKind};
use crate::format::archive::index;
use crate::format::archive::names::{self, NameError};
use crate::game::layer::Layer;
use crate::media::InputFile;
use crate::support::limits::{self, Limit};
use crate::support::name;

/// An archive whose index has been read.
#[derive(Clone)]
pub struct FoundArchive {
    pub file: InputFile,
    pub layer: Layer,
    /// The folder that its entries' names will start with.
    pub prefix: String,
    pub index: Vec<IndexEntry>,
}

/// What an index says of one entry.
#[derive(Clone)]
pub struct IndexEntry {
    pub raw_name: Box<[u8]>,
    /// With slashes.
    pub name: String,
    pub name_error: Option<NameError>,
    pub offset: u32,
    pub size: u32,
}

/// How many more entries one run may list. Any number of archives can share their bytes, so a limit for each would
/// bound nothing.
pub struct Quota {
    entries: usize,
    name_bytes: usize,
}

impl Default for Quota {
    fn default() -> Self {
        Self { entries: limits::ENTRIES.max, name_bytes: limits::ENTRY_NAMES.max }
    }
}

impl Quota {
    /// The files that a disc, zip or 7z file holds take memory too: about four times an entry's.
    pub fn spend_on_files(&mut self, holder: &InputFile, files: &[InputFile]) -> Result<(), Problem> {
        let past_limit = || {
            holder
                .problem("its files take the run past the limit on entries and their names")
                .with_kind(ProblemKind::TooLarge)
        };
        let name_bytes: usize = files.iter().map(|file| file.label.len()).sum();
        self.entries = self.entries.checked_sub(4 * files.len()).ok_or_else(past_limit)?;
        self.name_bytes = self.name_bytes.checked_sub(name_bytes).ok_or_else(past_limit)?;
        Ok(())
    }
}

impl FoundArchive {
    /// For an archive that is read on its own.
    pub fn read(file: InputFile, layer: Layer, prefix: &str) -> Result<Self, Problem> {
        Self::read_within(file, layer, prefix, &mut Quota::default())
    }

    pub(super) fn read_within(file: InputFile, layer: Layer, prefix: &str, quota: &mut Quota) -> Result<Self, Problem> {
        let unreadable = |error: io::Error| file.problem(error);
        let damaged = |error: crate::format::Error| {
            file.problem(error)
                .with_hint("nothing can be read without the index; copy the archive again from its source")
        };
        let past = |limit: Limit, of_what: &str| {
            file.problem(format!("its entries take the run past {limit} {of_what}"))
                .with_kind(ProblemKind::TooLarge)
                .with_hint("name fewer archives at a time")
        };
        let mut buffer = Vec::new();
        let head = file.region.head(index::HEADER_SIZE, &mut buffer).map_err(unreadable)?;
        let header = index::Header::read(head).map_err(damaged)?;
        quota.entries = quota.entries.checked_sub(header.count).ok_or_else(|| past(limits::ENTRIES, "entries"))?;
        let records = index::read(file.region.head(header.size, &mut buffer).map_err(unreadable)?);
        let records = records.inspect_err(|_| quota.entries += header.count).map_err(damaged)?;
        let name_bytes: usize = records.iter().map(|record| prefix.len() + max_decoded_size(record.name)).sum();
        quota.name_bytes =
            quota.name_bytes.checked_sub(name_bytes).ok_or_else(|| past(limits::ENTRY_NAMES, "of names"))?;

        let mut index = Vec::with_capacity(records.len());
        for record in records {
            let (name, name_error) = names::decode(record.name);
            index.push(IndexEntry {
                raw_name: record.name.into(),
                name,
                name_error,
                offset: record.offset,
                size: record.size,
            });
        }
        Ok(Self { file, layer, prefix: prefix.to_owned(), index })
    }

    /// Moves every file that lies at an entry's path from `files` to `taken`. Both are by folded name.
    pub(super) fn take_loose(
        &self,
        files: &mut HashMap<String, Vec<InputFile>>,
        taken: &mut HashMap<String, Vec<InputFile>>,
    ) {
        if files.is_empty() {
            return;
        }
        for entry in self.index.iter().filter(|entry| entry.name_error.is_none()) {
            if self.prefix.is_empty() && name::is_folded(&entry.name) {
                taken.extend(files.remove_entry(&entry.name));
            } else {
                taken.extend(files.remove_entry(&name::fold(&[&*self.prefix, &entry.name].concat())));
            }
        }
    }
}

/// About the most bytes that an entry's name takes once it is decoded and escaped.
fn max_decoded_size(raw_name: &[u8]) -> usize {
    let grows =
        |byte: u8| !(b' '..=b'~').contains(&byte) | matches!(byte, b'<' | b'>' | b':' | b'"' | b'|' | b'?' | b'*');
    raw_name.iter().map(|&byte| 1 + 2 * usize::from(grows(byte))).sum()
}
