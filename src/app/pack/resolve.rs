//! Turns the changes of all inputs into finished entries.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::merge::{Conflict, Merged};
use crate::app::asset;
use crate::app::asset::context::{
    Applied, Change, DerivedEntry, FileChange, GameEntries, InputState, MergedEntry, PackContext, Part, Parts, Remark,
    Target, subject_of,
};
use crate::app::asset::level::first_level::{self, FirstLevel};
use crate::codec::packed;
use crate::error::Problem;
use crate::format::archive;
use crate::format::entry_name::LEVEL_LIST;
use crate::game::Entry;
use crate::game::entry::Storage;
use crate::observer::Note;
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

/// Sorted by [`Target::key`]. An entry that comes out as it was is left out.
pub fn resolve<'a>(changes: &'a Changes<'a>, context: &PackContext<'_, 'a>) -> Vec<Item<'a>> {
    let queue: Vec<&'a (Target<'a>, Vec<FileChange<'a>>)> = changes.values().collect();
    let results = parallel::run_workers(&queue, context.settings.threads, |queue| {
        let resolve_one = |&(target, changes): &&'a (Target<'a>, Vec<FileChange<'a>>)| {
            let merged = Merged::of(changes, archive::is_packed_name(&target.name()));
            (target, finish(&merged, target, context), Merged { parts: Parts::default(), ..merged })
        };
        queue.map(resolve_one).collect::<Vec<_>>()
    });
    let mut results = Vec::from_iter(results.into_iter().flatten());
    results.sort_by_cached_key(|(target, ..)| target.key());

    let mut entries = Vec::new();
    let mut items = Vec::new();
    let mut reported = HashSet::default();
    for (target, data, merged) in results {
        report(&merged, &target.name(), &mut reported, context);
        let origins: Vec<&FileChange<'_>> = merged.whole.into_iter().chain(merged.partial).collect();
        entries.push(MergedEntry { name: target.name(), changes: origins.clone() });
        match data {
            Ok(data) => items.extend(data.map(|data| Item { target: target.clone(), data, origins })),
            Err(problem) => context.observer.error(problem),
        }
    }

    let derived = asset::reconcile(&entries, &lookup(&items, context.originals), context);
    for DerivedEntry { name, bytes, derived_from } in derived {
        if let Err(problem) = put_derived(&mut items, &name, &bytes, derived_from, context) {
            context.observer.error(problem);
        }
    }
    items.sort_by_cached_key(|item| item.target.key());
    items
}

/// Swaps two rows of the level list. No input has a share in that.
pub fn put_first<'a>(
    id: &str,
    items: &mut Vec<Item<'a>>,
    context: &PackContext<'_, 'a>,
) -> Result<FirstLevel, Problem> {
    let (first_level, list) = first_level::swap(id, &lookup(items, context.originals))?;
    put_derived(items, LEVEL_LIST, &list, Vec::new(), context)?;
    items.sort_by_cached_key(|item| item.target.key());
    Ok(first_level)
}

/// Two mods are named once for each file and once for each part, however many entries and files those concern.
fn report(
    merged: &Merged<'_>,
    entry: &str,
    reported: &mut HashSet<(usize, usize, String)>,
    context: &PackContext<'_, '_>,
) {
    for Conflict { winner, loser, part } in &merged.conflicts {
        let place = part.as_ref().map_or(String::new(), |part| format!(" ({part})"));
        let is_new = [winner.file.subject(), format!("{entry}{place}")]
            .map(|key| reported.insert((winner.number, loser.number, key)));
        // An earlier release merged by other rules, so it may have said nothing of this.
        let is_known = winner.input.state == InputState::Installed && !context.history.is_by_earlier_release;
        if winner.number == loser.number {
            let cause = format!("it and {} would both change {entry}", loser.file.subject());
            context.observer.error(winner.file.problem(cause).with_hint("remove one of them"));
        } else if is_new == [true; 2] && !is_known {
            let [earlier, later] = [loser, winner].map(|one| &one.input.label);
            let problem =
                winner.file.problem(format!("{earlier} and {later} both change {entry}; {later} wins{place}"));
            context.observer.warn(problem.with_hint("if two mods change the same thing, the later one wins"));
        }
    }
    for Conflict { winner, loser, part } in
        merged.reverts.iter().filter(|one| one.loser.input.state == InputState::Named)
    {
        let [earlier, part] = [&winner.input.label, &part.as_ref().map_or(String::new(), Part::to_string)];
        let text =
            format!("the official value of {part} is no change, so that of {earlier} stays until you remove that mod");
        context.observer.note(loser.file.note(text));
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
    let changers_of = |parts: &[Part]| {
        let found: Vec<&FileChange<'_>> = parts.iter().filter_map(|part| merged.changer_of(part)).collect();
        if found.is_empty() { merged.partial.clone() } else { found }
    };
    let subject =
        |changers: &[&FileChange<'_>]| subject_of(merged.whole.iter().chain(changers).copied(), &name::fold(&name));
    let Applied { bytes, remarks } = apply(&start.read_stored()?, &merged.parts).map_err(|error| {
        let at_fault = changers_of(&error.parts);
        let problem = Problem::new(subject(&at_fault), error.cause);
        match at_fault.iter().find(|one| one.input.state != InputState::Named) {
            Some(stored) => problem
                .with_hint(format!("to go on without {0}, take it out: lrx mod remove GAME {0}", stored.input.label)),
            None => problem,
        }
    })?;
    for Remark { parts, text, is_warning } in remarks {
        let changers = changers_of(&parts);
        if changers.iter().chain(&merged.whole).all(|one| one.input.state == InputState::Installed) {
            continue;
        }
        if is_warning {
            context.observer.warn(Problem::new(subject(&changers), text));
        } else {
            context.observer.note(Note::new(subject(&changers), text));
        }
    }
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
