//! Brings together the changes of one entry, from one folder or from several mods in turn.

use crate::app::asset::context::{Change, FileChange, Part, Parts};
use crate::app::output::file_data::FileData;
use crate::codec::packed;
use crate::game::Entry;
use crate::game::entry::Content;

/// A change that another has overruled.
pub struct Conflict<'a> {
    pub winner: &'a FileChange<'a>,
    pub loser: &'a FileChange<'a>,
    pub part: Option<Part>,
}

/// All that is to be done to one entry.
#[derive(Default)]
pub struct Merged<'a> {
    /// The last change of the whole entry.
    pub whole: Option<&'a FileChange<'a>>,
    /// The changes of parts that came after it, and their values together.
    pub partial: Vec<&'a FileChange<'a>>,
    pub parts: Parts,
    pub conflicts: Vec<Conflict<'a>>,
    /// Here the loser has set a part back to its official value. That is no change, so an earlier mod's value wins.
    pub reverts: Vec<Conflict<'a>>,
}

impl<'a> Merged<'a> {
    /// If two inputs change the same thing, the later one wins. `is_bitmap` says that the entry may be packed.
    pub fn of(changes: &'a [FileChange<'a>], is_bitmap: bool) -> Self {
        let mut ordered: Vec<&FileChange<'_>> = changes.iter().collect();
        ordered.sort_by_key(|one| (one.number, one.change.diff().is_some(), one.change.replacement().is_some()));
        let mut merged = Self::default();
        for later in ordered {
            match later.change.diff() {
                Some(diff) => {
                    merged.find_revert(later, &diff.edited);
                    if !diff.changed.is_empty() {
                        merged.add_parts(later, &diff.changed);
                    }
                }
                None => merged.replace(later, is_bitmap),
            }
        }
        merged
    }

    fn replace(&mut self, later: &'a FileChange<'a>, is_bitmap: bool) {
        let is_overruled = |earlier: &&FileChange<'_>| match (earlier.change.replacement(), later.change.replacement())
        {
            (Some(old), Some(new)) => earlier.number == later.number || !are_equal(old, new, is_bitmap),
            (Some(_), None) => true,
            (None, new) => {
                new.is_some()
                    && earlier.number < later.number
                    && matches!(earlier.change, Change::Official { is_edit: true })
            }
        };
        let losers = self.whole.replace(later).filter(is_overruled).into_iter().chain(self.partial.drain(..));
        self.conflicts.extend(losers.map(|loser| Conflict { winner: later, loser, part: None }));
        self.parts = Parts::default();
    }

    /// The last change that has set the part.
    pub fn changer_of(&self, part: &Part) -> Option<&'a FileChange<'a>> {
        self.partial.iter().copied().rfind(|one| one.change.diff().is_some_and(|diff| diff.changed.has(part)))
    }

    fn find_revert(&mut self, later: &'a FileChange<'a>, reverted: &Parts) {
        let by_other_mod =
            |part: Part| Some((self.changer_of(&part).filter(|winner| winner.number < later.number)?, part));
        if let Some((winner, part)) =
            reverted.differing_from(&self.parts).iter().find_map(|(part, _)| by_other_mod(part))
        {
            self.reverts.push(Conflict { winner, loser: later, part: Some(part) });
        }
    }

    fn add_parts(&mut self, later: &'a FileChange<'a>, new: &Parts) {
        if let Some(loser) =
            self.whole.filter(|whole| whole.number < later.number && whole.change.replacement().is_some())
        {
            self.conflicts.push(Conflict { winner: later, loser, part: None });
        }
        for &loser in &self.partial {
            let Some(old) = loser.change.diff().map(|diff| &diff.changed) else { continue };
            let is_overruled = |part: &Part| match (old.get(part), new.get(part)) {
                (Some(old), Some(new)) => old != new && self.parts.get(part) == Some(old),
                _ => false,
            };
            // Removed lines are not listed one by one, so the parts of both are tried.
            if let Some(part) = new.iter().chain(old.iter()).map(|(part, _)| part).find(is_overruled) {
                self.conflicts.push(Conflict { winner: later, loser, part: Some(part) });
            }
        }
        self.parts.extend(new.iter());
        self.partial.push(later);
    }
}

/// Whether two entries store the same bytes, or if they are bitmaps, the same content.
pub fn are_equal(one: &Entry, other: &Entry, is_bitmap: bool) -> bool {
    let compare = || Content::stored(one).ok()?.equals(&mut other.region.open().ok()?).ok();
    let content = |entry: &Entry| {
        let stored = entry.read_stored().ok()?;
        if packed::is_plain_bitmap(&stored) { Some(stored) } else { packed::decode(&stored).ok() }
    };
    (one.stored_size() == other.stored_size() && compare() == Some(true))
        || (is_bitmap && content(one).is_some_and(|own| content(other) == Some(own)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::asset::context::{Diff, Input, InputState, PartValue, Sources};

    fn lines(values: &[(usize, i64)]) -> Parts {
        values.iter().map(|&(line, value)| (Part::Line(line), PartValue::Number(value))).collect()
    }

    fn parts(values: &[(usize, i64)]) -> Change {
        Change::Parts(|_, _| unreachable!(), Diff { changed: lines(values), ..Diff::default() }.into())
    }

    fn whole(bytes: &[u8]) -> Change {
        Change::Copy(Entry::in_memory("data", bytes.to_vec()))
    }

    /// Each change is one mod's. Gives the merged parts, and the winner, the loser and the part of each conflict.
    fn merged(changes: Vec<Change>) -> (Parts, Vec<(usize, usize, Option<Part>)>) {
        let input = &Input { label: "mod".into(), sources: Sources::new(), state: InputState::Named, container: None };
        let file = &Entry::in_memory("file", Vec::new());
        let changes = Vec::from_iter(changes.into_iter().zip(0..).map(|(change, number)| FileChange {
            input,
            number,
            file,
            change,
            paints_wall: false,
        }));
        let Merged { parts, conflicts, .. } = Merged::of(&changes, false);
        (parts, conflicts.into_iter().map(|one| (one.winner.number, one.loser.number, one.part)).collect())
    }

    #[test]
    fn only_different_values_of_one_part_conflict() {
        let (parts, conflicts) = merged(vec![parts(&[(0, 1), (1, 1), (2, 1)]), parts(&[(1, 1), (2, 2), (3, 2)])]);
        assert_eq!(conflicts, [(1, 0, Some(Part::Line(2)))]);
        assert!(parts == lines(&[(0, 1), (1, 1), (2, 2), (3, 2)]));
    }

    #[test]
    fn a_whole_entry_overrules_earlier_edits_unless_it_equals_them() {
        let (parts, conflicts) = merged(vec![parts(&[(0, 1)]), whole(b"a"), whole(b"a"), whole(b"b")]);
        assert_eq!(conflicts, [(1, 0, None), (3, 2, None)]);
        assert!(parts.is_empty());
    }
}
