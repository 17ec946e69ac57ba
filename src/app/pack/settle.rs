//! Settles what one mod changes in an entry, where several of its files show the same parts.

use std::collections::BTreeMap;

use crate::app::asset::context::{Change, Diff, Edit, PackContext, Part, Parts, Source};
use crate::app::wording::counted;
use crate::support::name;

/// One file's parts of the entry.
#[derive(Clone, Copy)]
struct FileDiff<'a> {
    source: &'a Source<'a>,
    diff: &'a Diff,
}

impl FileDiff<'_> {
    /// The author's edit outweighs a change that came with an installed mod, and that outweighs no change. If both
    /// weigh the same, a side file counts before the whole entry.
    fn weight(self, part: &Part) -> (bool, bool, bool) {
        (self.diff.edited.has(part), self.diff.has(part), self.source.file_type.naming.is_side_file())
    }
}

/// Leaves in each [`Diff`] only the `changed` parts that count, and of the `edited` ones those that were set back to
/// their official values. It drops the edits that have neither.
pub fn settle<'a, 'g>(
    mut edits: Vec<(&'a Source<'g>, Edit<'g>)>,
    context: &PackContext<'_, '_>,
) -> Vec<(&'a Source<'g>, Edit<'g>)> {
    let mut by_entry: BTreeMap<(Vec<u8>, usize), Vec<usize>> = BTreeMap::new();
    for (index, (_, edit)) in edits.iter().enumerate() {
        by_entry.entry(edit.target.key()).or_default().push(index);
    }
    for indices in by_entry.into_values() {
        let is_replaced = indices.iter().any(|&index| edits[index].1.change.diff().is_none());
        let file_at = |index: usize| Some(FileDiff { source: edits[index].0, diff: edits[index].1.change.diff()? });
        let files: Vec<FileDiff<'_>> = indices.iter().filter_map(|&index| file_at(index)).collect();
        let settled: Vec<Option<Parts>> =
            indices.iter().map(|&index| Some(counting_parts(file_at(index)?, &files, is_replaced, context))).collect();
        for (index, changed) in indices.into_iter().zip(settled) {
            if let (Change::Parts(_, diff), Some(changed)) = (&mut edits[index].1.change, changed) {
                let edited = diff.edited.differing_from(&diff.changed).differing_from(&changed);
                **diff = Diff { changed, edited, shown: Parts::default() };
            }
        }
    }
    edits.retain(|(_, edit)| edit.change.diff().is_none_or(|diff| !diff.is_empty()));
    edits
}

/// `is_replaced` says that the mod replaces the whole entry.
fn counting_parts(
    own: FileDiff<'_>,
    files: &[FileDiff<'_>],
    is_replaced: bool,
    context: &PackContext<'_, '_>,
) -> Parts {
    let mut parts = own.diff.changed.clone();
    if is_replaced {
        // What was set back to the official value differs from that replacement.
        parts.extend(own.diff.edited.iter());
    }
    for &other in files.iter().filter(|other| !std::ptr::eq(other.source, own.source)) {
        let disputed =
            parts.iter().filter(|(part, value)| other.diff.shown.get(part).is_some_and(|shown| shown != *value));
        let (lost, won): (Parts, Parts) = disputed.partition(|(part, _)| other.weight(part) > own.weight(part));
        if !own.source.file_type.naming.is_side_file() {
            note_dispute(&lost, own, other, "this file counts, since it was edited there", context);
            let whole = if won.iter().any(|(part, _)| matches!(part, Part::LevelRow(..))) { "list" } else { "level" };
            note_dispute(
                &won,
                own,
                other,
                &format!("the {whole} counts, since this file was not edited there"),
                context,
            );
        }
        if !lost.is_empty() {
            parts = parts.differing_from(&lost);
        }
    }
    if is_replaced && !own.source.file_type.naming.is_side_file() { Parts::default() } else { parts }
}

/// `parts` have the values of the `whole` entry.
fn note_dispute(parts: &Parts, whole: FileDiff<'_>, side: FileDiff<'_>, verdict: &str, context: &PackContext<'_, '_>) {
    let whole_name = name::file_name(&whole.source.path);
    let note = |text: String| context.note(side.source.file.note(format_args!("{text}; {verdict}")));
    let mut parts = parts.iter();
    while let Some((part, value)) = parts.next() {
        if let Part::Cell(_) = part {
            // Cells come last.
            let cells = counted(1 + parts.count() as u64, "cell");
            return note(format!("it differs from {whole_name} in {cells}, such as {part}"));
        }
        if let Some(shown) = side.diff.shown.get(&part) {
            note(format!("it has {part} = {shown}, and {whole_name} has {value}"));
        }
    }
}
