//! Turns the changes of all inputs into finished entries.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::merge::{Conflict, FileChange, Merged};
use crate::app::asset;
use crate::app::asset::context::{Change, DerivedEntry, GameEntries, MergedEntry, PackContext, Part, Standing, Target};
use crate::app::wording::listed;
use crate::codec::packed;
use crate::error::Problem;
use crate::format::archive;
use crate::game::Entry;
use crate::game::entry::Storage;
use crate::support::{name, parallel};

/// By [`Target::key`].
pub type Changes<'a> = BTreeMap<(Vec<u8>, usize), (Target<'a>, Vec<FileChange<'a>>)>;

/// An entry that is new or changed.
pub struct Item<'a> {
    pub target: Target<'a>,
    /// Read as it is stored.
    pub data: Entry,
    /// The changes that have a share in it.
    pub origins: Vec<&'a FileChange<'a>>,
}

/// What the merge of one entry gives.
struct Resolved<'a> {
    target: &'a Target<'a>,
    /// `None` if the entry comes out as it was.
    data: Result<Option<Entry>, Problem>,
    origins: Vec<&'a FileChange<'a>>,
    rules: Vec<&'static str>,
    conflicts: Vec<Conflict<'a>>,
}

/// Sorted by [`Target::key`]. An entry that comes out as it was is left out.
pub fn resolve<'a>(changes: &'a Changes<'a>, context: &PackContext<'_, 'a>) -> Vec<Item<'a>> {
    let queue: Vec<&'a (Target<'a>, Vec<FileChange<'a>>)> = changes.values().collect();
    let results = parallel::run_workers(&queue, context.settings.threads, |queue| {
        queue.map(|&(target, changes)| resolve_one(target, changes, context)).collect::<Vec<Resolved<'a>>>()
    });
    let mut results: Vec<Resolved<'a>> = results.into_iter().flatten().collect();
    results.sort_by_cached_key(|one| one.target.key());

    let mut merged = Vec::new();
    let mut origins_by_name: HashMap<String, Vec<&FileChange<'_>>> = HashMap::default();
    let mut items = Vec::new();
    // A file is named once for each file that it overrules, however many entries and parts that concerns.
    let mut reported: HashSet<[(usize, String); 2]> = HashSet::default();
    for Resolved { target, data, origins, rules, conflicts } in results {
        for conflict in conflicts {
            if reported.insert([conflict.winner, conflict.loser].map(|one| (one.number, one.file.subject()))) {
                report(conflict, &target.name(), context);
            }
        }
        merged.push(MergedEntry { name: target.name(), rules });
        origins_by_name.insert(name::fold(&target.name()), origins.clone());
        match data {
            Ok(data) => items.extend(data.map(|data| Item { target: target.clone(), data, origins })),
            Err(problem) => context.observer.error(problem),
        }
    }

    let derived = asset::reconcile(&merged, &lookup(&items, context.originals), context);
    for DerivedEntry { name, bytes, derived_from } in derived {
        let from = derived_from.iter().filter_map(|name| origins_by_name.get(name)).flatten().copied().collect();
        if let Err(problem) = put_derived(&mut items, &name, &bytes, from, context) {
            context.observer.error(problem);
        }
    }
    items.sort_by_cached_key(|item| item.target.key());
    items
}

fn resolve_one<'a>(
    target: &'a Target<'a>,
    changes: &'a [FileChange<'a>],
    context: &PackContext<'_, '_>,
) -> Resolved<'a> {
    let merged = Merged::of(changes, archive::is_packed_name(&target.name()));
    let rules =
        merged.parts.iter().filter_map(|(part, _)| if let Part::Rule(_, key) = part { Some(key) } else { None });
    let origins = merged.whole.into_iter().chain(merged.partial.iter().copied()).collect();
    Resolved {
        target,
        data: finish(&merged, target, context),
        origins,
        rules: rules.collect(),
        conflicts: merged.conflicts,
    }
}

fn report(Conflict { winner, loser, part }: Conflict<'_>, entry: &str, context: &PackContext<'_, '_>) {
    if winner.number == loser.number {
        let cause = format!("it and {} would both change {entry}", loser.file.subject());
        context.observer.error(winner.file.problem(cause).with_hint("remove one of them"));
    } else if winner.input.standing != Standing::Installed {
        let [earlier, later] = [loser, winner].map(|one| &one.input.label);
        let place = part.map_or(String::new(), |part| format!(" ({part})"));
        let problem = winner.file.problem(format!("{earlier} and {later} both change {entry}; {later} wins{place}"));
        context.observer.warn(problem.with_hint("if two mods change the same thing, the later one wins"));
    }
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

/// Names the files of these changes, and the entry `key` if their names do not say that.
pub fn subject_of<'a>(changes: impl Iterator<Item = &'a FileChange<'a>>, key: &str) -> String {
    let mut files: Vec<String> = Vec::new();
    for FileChange { input, file, .. } in changes {
        let file = file.subject();
        let file = if file.starts_with(&input.label) { file } else { format!("{file} of {}", input.label) };
        if !files.contains(&file) {
            files.push(file);
        }
    }
    match &files[..] {
        [only] if name::fold(&only.replace('\\', "/")).contains(name::split_extension(key).0) => only.clone(),
        _ => format!("{}: {key}", listed(&files)),
    }
}

/// `None` if the entry comes out as it was.
fn finish(merged: &Merged<'_>, target: &Target<'_>, context: &PackContext<'_, '_>) -> Result<Option<Entry>, Problem> {
    if let Some(FileChange { change: Change::Unpacked(bitmap), file, .. }) = merged.whole {
        let packed = packed::encode(&bitmap.read_stored()?, context.settings.compression)
            .map_err(|error| file.problem(error))?;
        return context.put_aside(&packed).map(Some);
    }
    let whole = merged.whole.and_then(|whole| whole.change.replacement());
    let Some(&last @ FileChange { change: Change::Parts(apply, _), .. }) = merged.partial.last() else {
        return Ok(whole.cloned());
    };
    let name = target.name();
    let start = whole.or(target.old).ok_or_else(|| last.file.problem(format!("there is no {name} to change")))?;
    let bytes = apply(&start.read_stored()?, &merged.parts).map_err(|error| {
        let changer_of =
            |part: &Part| merged.partial.iter().rfind(|one| one.change.diff().is_some_and(|diff| diff.has(part)));
        let at_fault: Vec<&FileChange<'_>> = error.parts.iter().filter_map(changer_of).copied().collect();
        let at_fault = if at_fault.is_empty() { &merged.partial } else { &at_fault };
        Problem::new(subject_of(merged.whole.iter().chain(at_fault).copied(), &name::fold(&name)), error.cause)
    })?;
    put_aside_if_changed(target, &bytes, context)
}

fn put_aside_if_changed(
    target: &Target<'_>,
    bytes: &[u8],
    context: &PackContext<'_, '_>,
) -> Result<Option<Entry>, Problem> {
    if target.old_content().is_some_and(|old| old == bytes) {
        return Ok(None);
    }
    context.put_aside(bytes).map(Some)
}

fn put_derived<'a>(
    items: &mut Vec<Item<'a>>,
    name: &str,
    bytes: &[u8],
    mut origins: Vec<&'a FileChange<'a>>,
    context: &PackContext<'_, 'a>,
) -> Result<(), Problem> {
    let key = name::fold(name);
    let target = match items.iter().position(|item| name::fold(&item.target.name()) == key) {
        Some(index) => {
            let earlier = items.remove(index);
            origins.extend(earlier.origins);
            earlier.target
        }
        None => context.originals.target(name).map_err(|error| Problem::new(name, error))?,
    };
    items.extend(put_aside_if_changed(&target, bytes, context)?.map(|data| Item { target, data, origins }));
    Ok(())
}
