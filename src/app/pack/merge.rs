//! Brings together the edits of each entry, from one folder or from several mods in turn.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::app::asset::context::{ApplyParts, Change, Edit, Part, PartEdits, PartValue, Source, Target};
use crate::app::output::file_data::FileData;
use crate::game::Entry;
use crate::game::entry::Content;
use crate::observer::Observer;

/// A file that changes something.
pub struct Imported<'s, 'g> {
    /// Its key in the sources.
    pub key: &'s str,
    pub source: &'s Source<'g>,
    /// None of them is a [`Change::Bytes`]: whole entries wait on disk.
    pub edits: Vec<Edit<'g>>,
}

/// The file that an edit comes from.
#[derive(Clone)]
pub struct EditOrigin {
    /// Its folder or mod, numbered as they were added.
    pub input: usize,
    pub file: Entry,
}

/// All that is to be done to one entry.
pub struct EntryEdits<'g> {
    pub target: Target<'g>,
    /// What replaces it, before any parts are changed.
    pub whole: Option<(EditOrigin, Entry)>,
    pub parts: BTreeMap<Part, (EditOrigin, PartValue)>,
    /// Puts the parts in. `None` if there never were any.
    pub apply: Option<ApplyParts>,
}

/// By stored name and duplicate index, which is the order of new entries in the archive.
type Entries<'g> = BTreeMap<(Vec<u8>, usize), EntryEdits<'g>>;

/// Merges edits, and reports those that conflict.
#[derive(Default)]
pub struct EditMerger<'g> {
    entries: Entries<'g>,
    labels: Vec<String>,
}

/// An edit that another has overruled.
struct Conflict {
    winner: EditOrigin,
    loser: EditOrigin,
    entry: String,
    part: Option<Part>,
}

impl<'g> EditMerger<'g> {
    /// If this input and an earlier one change the same thing, this one wins.
    pub fn add(&mut self, label: &str, imported: Vec<Imported<'_, 'g>>, observer: &dyn Observer) {
        let input = self.labels.len();
        self.labels.push(label.to_owned());
        let mut edits: Vec<(EditOrigin, Edit<'g>)> = Vec::new();
        for Imported { source, edits: own, .. } in imported {
            edits.extend(own.into_iter().map(|edit| (EditOrigin { input, file: source.file.clone() }, edit)));
        }
        // A file is named once for each file that it overrules, however many entries and parts that concerns.
        let mut reported: HashSet<(String, String)> = HashSet::default();
        for conflict in self.merge(edits) {
            if reported.insert((conflict.winner.file.subject(), conflict.loser.file.subject())) {
                self.report(conflict, observer);
            }
        }
    }

    /// `edits` are all those of one input.
    fn merge(&mut self, mut edits: Vec<(EditOrigin, Edit<'g>)>) -> Vec<Conflict> {
        edits.sort_by_key(|(_, edit)| match &edit.change {
            Change::Parts(parts) => 1 + u8::from(!parts.is_from_whole_entry),
            _ => 0,
        });
        let mut conflicts = Vec::new();
        // Within one input an edit may cancel another, so its parts are settled before they meet those of others.
        let mut own_parts = Entries::new();
        // The other files of a mod may overrule its whole entries, but not each other.
        let mut whole_files: HashSet<String> = HashSet::default();
        for (origin, Edit { target, change }) in edits {
            let entry = edits_of(&mut self.entries, &target);
            match change {
                Change::Parts(parts) => {
                    let is_replaced = entry.whole.as_ref().is_some_and(|(other, _)| other.input == origin.input);
                    let own = edits_of(&mut own_parts, &target);
                    if parts.is_from_whole_entry {
                        whole_files.insert(origin.file.subject());
                    }
                    let overruled = own.add_own_parts(parts, &origin, is_replaced);
                    conflicts.extend(
                        overruled.into_iter().filter(|conflict| !whole_files.contains(&conflict.loser.file.subject())),
                    );
                }
                Change::Copy(data) => conflicts.extend(entry.replace(Some(data), &origin)),
                _ => conflicts.extend(entry.replace(None, &origin)),
            }
        }
        for own in own_parts.into_values() {
            conflicts.extend(edits_of(&mut self.entries, &own.target).add_later_parts(own));
        }
        conflicts
    }

    fn report(&self, Conflict { winner, loser, entry, part }: Conflict, observer: &dyn Observer) {
        if winner.input == loser.input {
            let cause = format!("it and {} would both change {entry}", loser.file.subject());
            return observer.error(winner.file.problem(cause).with_hint("remove one of them"));
        }
        let earlier = &self.labels[loser.input];
        let later = &self.labels[winner.input];
        let place = part.map_or(String::new(), |part| format!(" ({part})"));
        let cause = format!("{earlier} and {later} both change {entry}; {later} wins{place}");
        observer.warn(winner.file.problem(cause).with_hint("if two mods change the same thing, the later one wins"));
    }

    pub fn into_entries(self) -> Vec<EntryEdits<'g>> {
        self.entries.into_values().collect()
    }
}

fn edits_of<'e, 'g>(entries: &'e mut Entries<'g>, target: &Target<'g>) -> &'e mut EntryEdits<'g> {
    let key = (target.raw_name.to_vec(), target.duplicate_index);
    entries.entry(key).or_insert_with(|| EntryEdits {
        target: target.clone(),
        whole: None,
        parts: BTreeMap::new(),
        apply: None,
    })
}

impl EntryEdits<'_> {
    fn conflict(&self, winner: &EditOrigin, loser: EditOrigin, part: Option<Part>) -> Conflict {
        Conflict { winner: winner.clone(), loser, entry: self.target.name(), part }
    }

    /// With no `data`, the entry goes back to what it was before the earlier inputs.
    fn replace(&mut self, data: Option<Entry>, origin: &EditOrigin) -> Vec<Conflict> {
        let mut losers: Vec<EditOrigin> =
            std::mem::take(&mut self.parts).into_values().map(|(other, _)| other).collect();
        losers.dedup_by_key(|other| other.input);
        let overruled = match data {
            Some(data) => {
                let differs =
                    |(other, old): &(EditOrigin, Entry)| other.input == origin.input || !are_equal(old, &data);
                self.whole.replace((origin.clone(), data.clone())).filter(differs)
            }
            None => self.whole.take_if(|(other, _)| other.input < origin.input),
        };
        losers.extend(overruled.map(|(other, _)| other));
        losers.into_iter().map(|loser| self.conflict(origin, loser, None)).collect()
    }

    /// `is_replaced` says that the same input replaces the whole entry.
    fn add_own_parts(&mut self, edits: PartEdits, origin: &EditOrigin, is_replaced: bool) -> Vec<Conflict> {
        self.apply = Some(edits.apply);
        let mut values = edits.values;
        for (part, official) in edits.undone {
            self.parts.remove(&part);
            if is_replaced {
                values.insert(part, official);
            }
        }
        self.set_parts(values.into_iter().map(|(part, value)| (part, (origin.clone(), value))))
    }

    fn set_parts(&mut self, parts: impl IntoIterator<Item = (Part, (EditOrigin, PartValue))>) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for (part, (origin, value)) in parts {
            let earlier = self.parts.insert(part.clone(), (origin.clone(), value.clone()));
            if let Some((other, _)) = earlier.filter(|(_, earlier)| *earlier != value) {
                conflicts.push(self.conflict(&origin, other, Some(part)));
            }
        }
        conflicts
    }

    fn add_later_parts(&mut self, later: Self) -> Vec<Conflict> {
        self.apply = later.apply;
        let mut conflicts = Vec::new();
        if let (Some((other, _)), Some((origin, _))) = (&self.whole, later.parts.values().next())
            && other.input < origin.input
        {
            conflicts.push(self.conflict(origin, other.clone(), None));
        }
        conflicts.extend(self.set_parts(later.parts));
        conflicts
    }
}

/// Whether two entries store the same bytes.
pub fn are_equal(one: &Entry, other: &Entry) -> bool {
    let compare = || Content::stored(one).ok()?.equals(&mut other.region.open().ok()?).ok();
    one.stored_size() == other.stored_size() && compare() == Some(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::asset::context::PartValues;

    fn edit(input: usize, change: Change) -> (EditOrigin, Edit<'static>) {
        (
            EditOrigin { input, file: Entry::in_memory("file", Vec::new()) },
            Edit { target: Target::new("A").unwrap(), change },
        )
    }

    fn lines(values: &[(usize, i64)]) -> PartValues {
        values.iter().map(|&(line, value)| (Part::Line(line), PartValue::Number(value))).collect()
    }

    fn parts(values: &[(usize, i64)]) -> PartEdits {
        PartEdits { values: lines(values), ..PartEdits::new(|bytes, _| Ok(bytes.to_vec())) }
    }

    fn whole(bytes: &[u8]) -> Change {
        Change::Copy(Entry::in_memory("data", bytes.to_vec()))
    }

    fn merged(merger: EditMerger<'_>) -> PartValues {
        merger.into_entries().remove(0).parts.into_iter().map(|(part, (_, value))| (part, value)).collect()
    }

    #[test]
    fn only_different_values_of_one_part_conflict() {
        let mut merger = EditMerger::default();
        assert!(merger.merge(vec![edit(0, Change::Parts(parts(&[(0, 1), (1, 1), (2, 1)])))]).is_empty());
        let conflicts = merger.merge(vec![edit(1, Change::Parts(parts(&[(1, 1), (2, 2), (3, 2)])))]);
        assert_eq!(conflicts.into_iter().map(|conflict| conflict.part).collect::<Vec<_>>(), [Some(Part::Line(2))]);
        assert_eq!(merged(merger), lines(&[(0, 1), (1, 1), (2, 2), (3, 2)]));
    }

    #[test]
    fn a_whole_entry_overrules_earlier_edits_unless_it_equals_them() {
        let mut merger = EditMerger::default();
        merger.merge(vec![edit(0, Change::Parts(parts(&[(0, 1)])))]);
        assert_eq!(merger.merge(vec![edit(1, whole(b"a"))]).len(), 1);
        assert_eq!(merger.merge(vec![edit(2, whole(b"a"))]).len(), 0);
        assert_eq!(merger.merge(vec![edit(3, whole(b"b"))]).len(), 1);
        assert!(merged(merger).is_empty());
    }

    #[test]
    fn an_undone_part_cancels_its_own_mods_edit_and_no_other() {
        let mut merger = EditMerger::default();
        merger.merge(vec![edit(0, Change::Parts(parts(&[(0, 5)])))]);
        let of_whole = PartEdits { is_from_whole_entry: true, ..parts(&[(0, 7), (1, 7)]) };
        let beside = PartEdits { undone: lines(&[(0, 1)]), ..parts(&[(1, 8)]) };
        assert!(merger.merge(vec![edit(1, Change::Parts(beside)), edit(1, Change::Parts(of_whole))]).is_empty());
        assert_eq!(merged(merger), lines(&[(0, 5), (1, 8)]));
    }
}
