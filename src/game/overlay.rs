//! Lays archives over each other and loose files over all.

use foldhash::{HashMap, HashSet};

use super::entry::Entry;
use crate::format::archive::names;
use crate::media::InputFile;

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
pub fn lay_over(entries: &mut [Entry], loose: &mut HashMap<String, Vec<InputFile>>) {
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
