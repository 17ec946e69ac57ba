//! Lists archives, and lays the patch over the base and loose files over both.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::entry::{Entry, Kind, Origin, Record};
use super::walk::File;
use crate::archive::{index, name};
use crate::problem::Problem;

/// The entries in index order.
pub fn entries(archive: &Arc<Origin>) -> Result<Vec<Entry>, Problem> {
    let Origin { label, region, prefix, .. } = &**archive;
    let unreadable = |error: std::io::Error| Problem::new(label, error);
    let damaged = |error: index::Error| {
        Problem::new(label, error).hint("nothing can be read without the index; copy the archive again from its source")
    };
    let mut buffer = Vec::new();
    let size = index::size(region.head(index::HEADER_SIZE, &mut buffer).map_err(unreadable)?).map_err(damaged)?;
    let records = index::read(region.head(size, &mut buffer).map_err(unreadable)?).map_err(damaged)?;
    let entry = |(position, record): (usize, index::Record<'_>)| {
        let (mut name, refusal) = name::decode(record.name);
        name.insert_str(0, prefix);
        Entry {
            key: name::fold(&name),
            kind: Kind::in_game(&name),
            name,
            refusal,
            origin: archive.clone(),
            region: region.part(record.offset.into(), record.size.into()),
            record: Some(Record { raw_name: record.name.into(), position, offset: record.offset }),
        }
    };
    Ok(records.into_iter().enumerate().map(entry).collect())
}

/// Drops what the patch replaces, and sorts. Of entries that are then left with one name, the
/// game's choice comes first.
pub fn merge(mut patch: Vec<Entry>, mut base: Vec<Entry>) -> Vec<Entry> {
    let replaced: HashSet<&[u8]> = patch.iter().map(Entry::raw_name).collect();
    base.retain(|entry| !replaced.contains(entry.raw_name()));
    base.append(&mut patch);
    let rank = |entry: &Entry| {
        (!name::is_canonical(entry.raw_name()), entry.origin.layer, entry.record.as_ref().map(|record| record.position))
    };
    base.sort_unstable_by(|a, b| a.key.cmp(&b.key).then_with(|| rank(a).cmp(&rank(b))));
    base
}

/// Takes from `loose`, which is by folded name, every file that lies at an entry's path.
pub fn lay_over(entries: &mut [Entry], loose: &mut HashMap<String, Vec<File>>) {
    if loose.is_empty() {
        return;
    }
    for entry in entries.iter_mut().filter(|entry| entry.refusal.is_none()) {
        if let Some(mut spellings) = loose.remove(&entry.key) {
            let exact = spellings.iter().position(|file| file.name == entry.name);
            *entry = Entry::loose(entry.name.clone(), entry.kind, spellings.swap_remove(exact.unwrap_or(0)));
        }
    }
}
