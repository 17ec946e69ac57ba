//! Puts the base's entries and the new ones in order, and writes the archive.

use std::io::Write;
use std::ops::Range;

use foldhash::HashSet;

use super::reference::{Known, Reference};
use super::sources::Target;
use super::spill::Spill;
use crate::archive::{index, name};
use crate::convert::picture::Size;
use crate::game::{Content, CopyError, Entry};
use crate::problem::{Observer, Problem};

pub enum Data {
    /// A file of the folder or an entry of the base, as it is stored.
    Entry(Entry),
    Spilled(Range<u64>),
}

impl Data {
    pub fn size(&self) -> u64 {
        match self {
            Self::Entry(entry) => entry.stored_size(),
            Self::Spilled(range) => range.end - range.start,
        }
    }
}

/// An entry that is new or changed.
pub struct Item {
    pub target: Target,
    pub data: Data,
    pub picture_size: Option<Size>,
}

impl Item {
    pub fn new(target: &Target, data: Data) -> Self {
        Self { target: target.clone(), data, picture_size: None }
    }
}

pub struct Change {
    pub name: String,
    /// Whether the base or the game has an entry of this name.
    pub replaces: bool,
}

/// An archive that is ready to be written.
pub struct Archive {
    index: Vec<u8>,
    parts: Vec<Data>,
    spill: Spill,
    /// Sorted by name.
    pub changes: Vec<Change>,
    pub entry_count: usize,
}

impl Archive {
    pub(super) fn new(
        reference: &Reference,
        mut items: Vec<Item>,
        spill: Spill,
        folder: &str,
        observer: &dyn Observer,
    ) -> Result<Self, Problem> {
        let position = |item: &Item| item.target.known.as_ref().and_then(Known::position);
        // Entries of one name go in their archive's order, whichever thread finished first.
        let twin = |item: &Item| item.target.known.as_ref().map(|known| (known.is_displaced, known.own_position()));
        items.sort_by(|a, b| (&a.target.raw_name, twin(a)).cmp(&(&b.target.raw_name, twin(b))));
        let changes = items
            .iter()
            .map(|item| Change { name: item.target.name(), replaces: item.target.known.is_some() })
            .collect();

        let mut base: Vec<&Entry> = reference.base.iter().flat_map(|base| base.entries()).collect();
        base.sort_by_key(|entry| entry.record.as_ref().map(|record| record.position));
        let mut entries: Vec<(Vec<u8>, Data)> =
            base.iter().map(|&entry| (entry.raw_name().to_vec(), Data::Entry(entry.clone()))).collect();
        let is_unchanged = items.is_empty();
        for item in items {
            match position(&item) {
                Some(position) => entries[position].1 = item.data,
                None => entries.push((item.target.raw_name, item.data)),
            }
        }
        for (_, data) in &entries {
            if let Data::Entry(entry) = data {
                entry.check_whole()?;
            }
        }
        warn_of_lost_patch(reference, &entries, observer);

        let entry_count = entries.len();
        // Gaps, shared data and an order of its own all survive in a copy.
        if let Some(base) = reference.base_file().filter(|_| is_unchanged) {
            return Ok(Self { index: Vec::new(), parts: vec![Data::Entry(base)], spill, changes, entry_count });
        }
        let sizes: Vec<(&[u8], u64)> = entries.iter().map(|(name, data)| (&name[..], data.size())).collect();
        let index = index::write(&sizes).map_err(|error| Problem::new(folder, error))?;
        Ok(Self { index, parts: entries.into_iter().map(|(_, data)| data).collect(), spill, changes, entry_count })
    }

    pub fn size(&self) -> u64 {
        self.index.len() as u64 + self.parts.iter().map(Data::size).sum::<u64>()
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<(), CopyError> {
        out.write_all(&self.index).map_err(CopyError::Write)?;
        self.parts.iter().try_for_each(|part| match part {
            Data::Entry(entry) => Content::stored(entry).map_err(CopyError::Read)?.write_to(out).map(drop),
            Data::Spilled(range) => self.spill.copy(range, out).map_err(CopyError::Write),
        })
    }
}

/// The game knows one patch, so the new one takes the old one's place.
fn warn_of_lost_patch(reference: &Reference, entries: &[(Vec<u8>, Data)], observer: &dyn Observer) {
    let kept: HashSet<String> = entries.iter().map(|(raw, _)| name::fold(&name::decode(raw).0)).collect();
    let mut lost = reference.patch_entries().filter(|entry| !kept.contains(&entry.key));
    if let Some(first) = lost.next() {
        let cause = format!("the new archive lacks {} of its entries, such as {}", 1 + lost.count(), first.name());
        observer
            .warn(Problem::new(&first.origin.label, cause).hint("to put the result in its place, give it as --base"));
    }
}
