//! Lists archives, and lays them over each other and loose files over all.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::entry::{Entry, Origin, Slot};
use super::layout;
use crate::format::archive::{index, names};
use crate::media::File;
use crate::problem::Problem;

/// How many more entries one run may list. Any number of archives can share their bytes, so a
/// limit for each would bound nothing.
pub struct Quota {
    entries: usize,
    name_bytes: usize,
}

impl Default for Quota {
    fn default() -> Self {
        Self { entries: index::MAX_ENTRIES, name_bytes: index::MAX_NAMES_SIZE }
    }
}

impl Quota {
    /// The files of a disc or a download take memory too: about four times an entry's.
    pub fn spend_on_files(&mut self, files: &[File]) -> Result<(), &'static str> {
        const PAST_LIMIT: &str = "its files take the run past the limit on entries and their names";
        let name_bytes: usize = files.iter().map(|file| file.label.len()).sum();
        self.entries = self.entries.checked_sub(4 * files.len()).ok_or(PAST_LIMIT)?;
        self.name_bytes = self.name_bytes.checked_sub(name_bytes).ok_or(PAST_LIMIT)?;
        Ok(())
    }
}

/// The entries in index order.
pub fn entries(archive: &Arc<Origin>, quota: &mut Quota) -> Result<Vec<Entry>, Problem> {
    let file = &archive.file;
    let unreadable = |error: std::io::Error| file.problem(error);
    let damaged = |error: index::Error| {
        file.problem(error).hint("nothing can be read without the index; copy the archive again from its source")
    };
    let past_limit = |limit: &str| {
        file.problem(format!("its entries take the run past the limit of {limit}"))
            .hint("name fewer archives at a time")
    };
    let mut buffer = Vec::new();
    let header = index::Header::read(file.region.head(index::HEADER_SIZE, &mut buffer).map_err(unreadable)?);
    let header = header.map_err(damaged)?;
    if header.count > quota.entries {
        return Err(past_limit("1,048,576 entries"));
    }
    let records = index::read(file.region.head(header.size, &mut buffer).map_err(unreadable)?).map_err(damaged)?;
    quota.entries -= records.len();
    let name_bytes: usize = records.iter().map(|record| archive.prefix.len() + layout::most_size(record.name)).sum();
    quota.name_bytes = quota.name_bytes.checked_sub(name_bytes).ok_or_else(|| past_limit("64 MiB of names"))?;

    let mut entries = Vec::with_capacity(records.len());
    for (record, position) in records.into_iter().zip(0..) {
        let slot = Slot { raw_name: record.name.into(), position, offset: record.offset };
        entries.push(Entry::in_archive(archive, slot, record.size));
    }
    Ok(entries)
}

/// Drops what an earlier archive replaces, and sorts. Of entries that are then left with one name,
/// the game's choice comes first.
pub fn merge(archives: Vec<Vec<Entry>>) -> Vec<Entry> {
    let mut merged: Vec<Entry> = Vec::new();
    for mut upper in archives.into_iter().rev() {
        if merged.is_empty() {
            merged = upper;
            continue;
        }
        let replaced: HashSet<&[u8]> = upper.iter().map(Entry::raw_name).collect();
        merged.retain(|entry| !replaced.contains(entry.raw_name()));
        merged.reserve_exact(upper.len());
        merged.append(&mut upper);
    }
    let rank = |entry: &Entry| {
        let position = entry.slot.as_ref().map(|slot| slot.position);
        (!names::is_canonical(entry.raw_name()), entry.origin.layer, position)
    };
    merged.sort_unstable_by(|a, b| a.key().cmp(b.key()).then_with(|| rank(a).cmp(&rank(b))));
    merged
}

/// Takes from `loose`, which is by folded name, every file that lies at an entry's path.
pub fn lay_over(entries: &mut [Entry], loose: &mut HashMap<String, Vec<File>>) {
    if loose.is_empty() {
        return;
    }
    for entry in entries.iter_mut().filter(|entry| entry.name_error.is_none()) {
        if let Some(mut spellings) = loose.remove(entry.key()) {
            let exact = spellings.iter().position(|file| file.name == entry.name());
            *entry = Entry::loose(entry.name().to_owned(), entry.storage, spellings.swap_remove(exact.unwrap_or(0)));
        }
    }
}
