//! All the entries of the inputs, sorted so that they can be found by name.

use std::path::PathBuf;
use std::sync::Arc;

use super::entry::{Entry, Origin, Storage};
use super::overlay;
use super::search::{Findings, Found, FoundArchive, FoundGame};
use crate::media::Neighbours;
use crate::support::name;

/// What a [`Game`](crate::Game) holds.
#[derive(Default)]
pub struct EntryTable {
    /// Sorted by key. Among equals, the game's choice is first.
    pub entries: Vec<Entry>,
    /// Loose files that no archive names and that are not packed, sorted by key. They are found, but not listed.
    sidecars: Vec<Entry>,
    neighbours: Neighbours,
    pub archives: Vec<Arc<Origin>>,
    /// The files that were named, and those that hold others.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command writes files"))]
    source_paths: Vec<PathBuf>,
}

impl EntryTable {
    pub fn of_findings(findings: Findings) -> Self {
        let Findings { found, sidecars, source_paths, neighbours, .. } = findings;
        let sidecars = sidecars
            .into_iter()
            .map(|file| Entry::loose(file.name.clone(), Storage::in_game(&file.name), file))
            .collect();
        let mut table = Self { sidecars, source_paths, neighbours, ..Self::default() };
        for found in found {
            match found {
                Found::Game(found) => table.add_game(found),
                Found::Bitmap(file) => table.entries.push(Entry::loose(file.name.clone(), Storage::Packed, file)),
                Found::Chunk(file) => table.entries.push(Entry::loose(file.name.clone(), Storage::Chunk, file)),
                Found::Compressed(file, wrapper) => {
                    table.entries.push(Entry::loose(file.name.clone(), Storage::Compressed(wrapper), file))
                }
            }
        }
        for entries in [&mut table.entries, &mut table.sidecars] {
            if !entries.is_sorted_by_key(Entry::key) {
                entries.sort_by(|a, b| a.key().cmp(b.key()));
            }
            entries.shrink_to_fit();
        }
        table
    }

    fn add_game(&mut self, FoundGame { archives, mut loose }: FoundGame) {
        let mut layers = Vec::new();
        for FoundArchive { file, layer, prefix, index } in archives {
            let origin = Origin::new(file, layer, &prefix);
            layers.push(Entry::all_in(&origin, index));
            self.archives.push(origin);
        }
        let mut entries = overlay::merge(layers);
        overlay::lay_over(&mut entries, &mut loose);
        // The first game's entries need no copying.
        if self.entries.is_empty() {
            self.entries = entries;
        } else {
            self.entries.extend(entries);
        }
    }

    /// An entry or a sidecar, in any case and with either slash.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        let sidecar = || Some(&self.sidecars[index_in(&self.sidecars, name)?]);
        self.find_listed(name).or_else(|| sidecar().filter(|sidecar| !sidecar.region.is_not_unpacked()))
    }

    /// Likewise, but never a sidecar.
    pub fn find_listed(&self, name: &str) -> Option<&Entry> {
        Some(&self.entries[self.index_of(name)?])
    }

    /// Where in `entries` [`find_listed`](Self::find_listed) finds it.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        index_in(&self.entries, name)
    }

    /// The file of this name that goes with `entry`: one that [`find`](Self::find) gives, or a mere file beside it.
    pub fn companion(&self, entry: &Entry, name: &str) -> Option<Entry> {
        let beside = || self.neighbours.find(entry.path()?, name::file_name(name)).map(Entry::of_file);
        self.find(name).cloned().or_else(beside)
    }
}

/// For extracting and packing.
#[cfg(feature = "cli")]
impl EntryTable {
    /// The entries of some archives, laid over each other. The first is on top.
    pub fn of_layers(layers: Vec<Vec<Entry>>) -> Self {
        Self { entries: overlay::merge(layers), ..Self::default() }
    }

    /// Whether `entry` is in an archive that lies beside or below a game, which does not load it. A backup is one.
    pub fn is_from_other_archive(&self, entry: &Entry) -> bool {
        let own = &entry.origin;
        let is_outer_game = |other: &Arc<Origin>| {
            other.layer != super::Layer::Other
                && own.prefix.len() > other.prefix.len()
                && own.prefix.starts_with(&other.prefix)
        };
        entry.is_in_archive() && self.archives.iter().any(is_outer_game)
    }

    /// The archives, with the entries that others hide.
    pub fn archive_files(&self) -> impl Iterator<Item = (&crate::media::InputFile, &str)> {
        self.archives
            .iter()
            .filter(|archive| archive.layer != super::Layer::Other)
            .map(|archive| (&archive.file, archive.prefix.as_str()))
    }

    /// Every file on disk that the entries come from.
    pub fn input_paths(&self) -> Vec<PathBuf> {
        let loose = self.entries.iter().filter_map(Entry::path).map(std::path::Path::to_owned);
        self.source_paths.iter().cloned().chain(loose).collect()
    }
}

fn index_in(entries: &[Entry], name: &str) -> Option<usize> {
    let name = name.replace('\\', "/");
    first_named(entries, &name).or_else(|| first_named(entries, &name::tidy(&name)))
}

fn first_named(entries: &[Entry], name: &str) -> Option<usize> {
    let key = name::fold(name);
    let index = entries.partition_point(|entry| entry.key() < key.as_str());
    (entries.get(index)?.key() == key).then_some(index)
}
