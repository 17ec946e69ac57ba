//! Puts the base's entries and the new ones in order, and writes the archive.

use std::io::Write;

use foldhash::HashSet;

use super::layers::Layers;
use super::resolve::Item;
use crate::app::asset::context::EntryStatus;
use crate::error::{CopyError, Problem};
use crate::format::archive::{index, names};
use crate::game::Entry;
use crate::game::entry::Content;
use crate::observer::Observer;
use crate::support::name;

/// An entry that is new or changed, as it is listed.
pub struct Listed {
    pub name: String,
    pub status: EntryStatus,
    pub data: Entry,
    /// It is not merely what the installed mods have made of it before.
    pub is_of_this_run: bool,
}

/// An archive that is ready to be written.
pub struct NewArchive {
    index: Vec<u8>,
    /// Each is read as it is stored.
    entries: Vec<Entry>,
    /// Sorted by name.
    pub changes: Vec<Listed>,
    pub entry_count: usize,
}

impl NewArchive {
    /// `items` are sorted by name, then by their place among entries of that name. `label` names the whole in an error.
    pub fn new(
        layers: &Layers<'_>,
        items: Vec<Item<'_>>,
        is_of_this_run: impl Fn(&Item<'_>) -> bool,
        label: &str,
        observer: &dyn Observer,
    ) -> Result<Self, Problem> {
        let changes: Vec<Listed> = items
            .iter()
            .map(|item| Listed {
                name: item.target.name(),
                status: item.target.status,
                data: item.data.clone(),
                is_of_this_run: is_of_this_run(item),
            })
            .collect();
        let entries = arrange(layers, &items);
        for (_, data) in &entries {
            data.check_whole()?;
        }
        warn_of_lost_patch(layers, &entries, observer);

        let entry_count = entries.len();
        // Gaps, shared data and an order of its own all survive in a copy.
        if let Some(base) = layers.base
            && items.is_empty()
        {
            return Ok(Self {
                index: Vec::new(),
                entries: vec![Entry::of_file(base.file.clone())],
                changes,
                entry_count,
            });
        }
        let sizes: Vec<(&[u8], u64)> = entries.iter().map(|&(name, data)| (name, data.stored_size())).collect();
        let index = index::write(&sizes).map_err(|error| Problem::new(label, error))?;
        Ok(Self { index, entries: entries.into_iter().map(|(_, data)| data.clone()).collect(), changes, entry_count })
    }

    pub fn size(&self) -> u64 {
        self.index.len() as u64 + self.entries.iter().map(Entry::stored_size).sum::<u64>()
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<(), CopyError> {
        out.write_all(&self.index).map_err(CopyError::Write)?;
        for entry in &self.entries {
            Content::stored(entry).map_err(CopyError::Read)?.write_to(out)?;
        }
        Ok(())
    }
}

/// The base's entries with their changes, then the others.
fn arrange<'a>(layers: &Layers<'a>, items: &'a [Item<'_>]) -> Vec<(&'a [u8], &'a Entry)> {
    let base = layers.base.map_or(&[][..], |base| &base.entries);
    let mut entries: Vec<(&[u8], &Entry)> = base.iter().map(|entry| (entry.raw_name(), entry)).collect();
    let in_base: HashSet<&[u8]> = base.iter().map(Entry::raw_name).collect();
    for namesakes in items.chunk_by(|a, b| a.target.raw_name == b.target.raw_name) {
        let raw_name: &[u8] = &namesakes[0].target.raw_name;
        // The game loads the first of a name, so a later one can only keep its place if the others come too.
        let mut positions = Vec::new();
        for &entry in layers.duplicates(raw_name) {
            match &entry.slot {
                Some(slot) if in_base.contains(raw_name) => positions.push(slot.position as usize),
                _ => {
                    positions.push(entries.len());
                    entries.push((raw_name, entry));
                }
            }
        }
        for item in namesakes {
            match positions.get(item.target.duplicate_index) {
                Some(&position) => entries[position].1 = &item.data,
                None => entries.push((raw_name, &item.data)),
            }
        }
    }
    entries
}

/// The game knows one patch, so the new one takes the old one's place.
fn warn_of_lost_patch(layers: &Layers<'_>, entries: &[(&[u8], &Entry)], observer: &dyn Observer) {
    let Some(patch) = layers.patch else { return };
    let kept: HashSet<String> = entries.iter().map(|(raw, _)| name::fold(&names::decode(raw).0)).collect();
    let lost: Vec<&Entry> = patch.entries.iter().filter(|entry| !kept.contains(entry.key())).collect();
    if let Some(first) = lost.iter().min_by_key(|entry| entry.key()) {
        let cause = format!("the new archive lacks {} of its entries, such as {}", lost.len(), first.name());
        observer.warn(patch.file.problem(cause).with_hint("to put the result in its place, give it as --base"));
    }
}
