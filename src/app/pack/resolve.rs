//! Turns merged edits into finished entries.

use foldhash::HashMap;

use super::import::Importing;
use super::merge::{EditOrigin, EntryEdits};
use crate::app::asset::KINDS;
use crate::app::asset::context::{DerivedEntry, GameEntries, MergedEntry, PartValues, Sources, Target};
use crate::error::Problem;
use crate::game::Entry;
use crate::game::entry::Storage;
use crate::support::name;

/// An entry that is new or changed.
pub struct Item<'g> {
    pub target: Target<'g>,
    /// Read as it is stored.
    pub data: Entry,
    /// The files that have a share in it.
    pub origins: Vec<EditOrigin>,
    /// The number of the input that replaced it whole, if one did.
    pub replaced_by: Option<usize>,
}

/// Sorted by stored name and duplicate index. An entry that comes out as it was is left out.
pub fn resolve<'g>(entries: Vec<EntryEdits<'g>>, importing: &Importing<'_, 'g>) -> Vec<Item<'g>> {
    let mut merged = Vec::new();
    let mut origins: HashMap<String, Vec<EditOrigin>> = HashMap::default();
    let mut items = Vec::new();
    for entry in entries {
        let name = entry.target.name();
        merged.push(MergedEntry { name: name.clone(), parts: entry.parts.keys().cloned().collect() });
        origins.insert(name::fold(&name), origins_of(&entry));
        match finish(&entry, importing) {
            Ok(Some(data)) => {
                let replaced_by = entry.whole.as_ref().map(|(origin, _)| origin.input);
                items.push(Item { origins: origins_of(&entry), target: entry.target, data, replaced_by });
            }
            Ok(None) => {}
            Err(problem) => importing.observer.error(problem),
        }
    }

    let no_files = Sources::new();
    let context = importing.settings.context(importing.originals, &no_files, importing.observer);
    for kind in KINDS {
        let derived = kind.reconcile(&merged, &lookup(&items, importing.originals), &context);
        for DerivedEntry { name, bytes, derived_from } in derived {
            let from =
                derived_from.iter().filter_map(|name| origins.get(&name::fold(name))).flatten().cloned().collect();
            if let Err(problem) = put_derived(&mut items, &name, &bytes, from, importing) {
                importing.observer.error(problem);
            }
        }
    }
    items.sort_by(|a, b| {
        (&a.target.raw_name, a.target.duplicate_index).cmp(&(&b.target.raw_name, b.target.duplicate_index))
    });
    items
}

/// Finds what the game will load for a name.
pub fn lookup<'a>(items: &'a [Item<'_>], originals: &'a GameEntries<'_>) -> impl Fn(&str) -> Option<Entry> + use<'a> {
    let by_key: HashMap<String, &Entry> =
        items.iter().rev().map(|item| (name::fold(&item.target.name()), &item.data)).collect();
    let originals: &'a GameEntries<'a> = originals;
    move |name| match by_key.get(&name::fold(name)) {
        Some(&data) => {
            let mut entry = data.clone();
            entry.storage = Storage::in_game(name);
            Some(entry)
        }
        None => originals.find(name),
    }
}

fn origins_of(entry: &EntryEdits<'_>) -> Vec<EditOrigin> {
    let mut origins: Vec<&EditOrigin> = entry.parts.values().map(|(origin, _)| origin).collect();
    origins.extend(entry.whole.as_ref().map(|(origin, _)| origin));
    origins.sort_by_key(|origin| (origin.input, origin.file.name()));
    origins.dedup_by_key(|origin| (origin.input, origin.file.name()));
    origins.into_iter().cloned().collect()
}

/// `None` if the entry comes out as it was.
fn finish(entry: &EntryEdits<'_>, importing: &Importing<'_, '_>) -> Result<Option<Entry>, Problem> {
    let whole = entry.whole.as_ref().map(|(_, data)| data);
    let (Some(apply), Some((last_origin, _))) =
        (entry.apply, entry.parts.values().max_by_key(|(origin, _)| origin.input))
    else {
        return Ok(whole.cloned());
    };
    let name = entry.target.name();
    let start =
        whole.or(entry.target.old).ok_or_else(|| last_origin.file.problem(format!("there is no {name} to change")))?;
    let values: PartValues = entry.parts.iter().map(|(part, (_, value))| (part.clone(), value.clone())).collect();
    let bytes = apply(&start.read_stored()?, &values).map_err(|error| {
        let at_fault = error.parts.iter().filter_map(|part| entry.parts.get(part)).map(|(origin, _)| origin);
        at_fault
            .max_by_key(|origin| origin.input)
            .unwrap_or(last_origin)
            .file
            .problem(format!("{name}: {}", error.cause))
    })?;
    put_aside_if_changed(&entry.target, &bytes, importing)
}

fn put_aside_if_changed(
    target: &Target<'_>,
    bytes: &[u8],
    importing: &Importing<'_, '_>,
) -> Result<Option<Entry>, Problem> {
    if target.old_content().is_some_and(|old| old == bytes) {
        return Ok(None);
    }
    importing.put_aside(bytes).map(Some)
}

fn put_derived<'g>(
    items: &mut Vec<Item<'g>>,
    name: &str,
    bytes: &[u8],
    mut origins: Vec<EditOrigin>,
    importing: &Importing<'_, 'g>,
) -> Result<(), Problem> {
    let key = name::fold(name);
    let target = match items.iter().position(|item| name::fold(&item.target.name()) == key) {
        Some(index) => {
            let earlier = items.remove(index);
            origins.extend(earlier.origins);
            earlier.target
        }
        None => importing.originals.target(name).map_err(|error| Problem::new(name, error))?,
    };
    items.extend(put_aside_if_changed(&target, bytes, importing)?.map(|data| Item {
        target,
        data,
        origins,
        replaced_by: None,
    }));
    Ok(())
}
