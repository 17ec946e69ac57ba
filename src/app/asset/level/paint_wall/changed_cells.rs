//! Finds the cells of a merged level that need other pixels, and the input that has changed each.

use std::collections::BTreeSet;

use super::look::Look;
use crate::app::asset::context::{EntryLookup, FileChange, MergedEntry, PackContext, Part, Parts, read_small};
use crate::app::asset::level::apply::apply;
use crate::app::asset::level::terrain::top_row_first;
use crate::format::level::{COLUMNS, Cylinder, EntityKind, Level, ROWS};

/// Cells are counted row by row from the top left.
pub struct ChangedCells<'a> {
    pub cylinder: Cylinder,
    pub looks: Vec<Look>,
    pub official_looks: Vec<Look>,
    /// The inputs that have changed any.
    pub by_input: Vec<InputCells<'a>>,
}

/// The cells that need other pixels because of one input.
pub struct InputCells<'a> {
    /// Never empty.
    pub changes: Vec<&'a FileChange<'a>>,
    pub cells: BTreeSet<usize>,
}

impl InputCells<'_> {
    pub fn paints_wall(&self) -> bool {
        self.changes[0].paints_wall
    }
}

/// `None` unless the level can be read, and its grid fits a wall.
fn looks_in(level: &[u8]) -> Option<(Cylinder, Vec<Look>)> {
    let cylinder = Level::from_bytes(level).ok()?.cylinder;
    let looks: Vec<Look> = top_row_first(&cylinder.cells).map(Look::of).collect();
    (looks.len() == COLUMNS * ROWS).then_some((cylinder, looks))
}

fn changes_a_door(change: &FileChange<'_>) -> bool {
    let is_of_door = |part: Part| match part {
        Part::Position(key) | Part::Rule(Some(key), _) => key.shown.kind() == EntityKind::Door,
        _ => false,
    };
    change.change.diff().is_some_and(|diff| diff.changed.iter_without_cells().any(|(part, _)| is_of_door(part)))
}

impl<'a> ChangedCells<'a> {
    /// `None` if no cell needs other pixels.
    pub fn of(level: &MergedEntry<'a>, find: EntryLookup<'_>, context: &PackContext<'_, '_>) -> Option<Self> {
        let whole = level.changes.first().and_then(|first| first.change.replacement());
        let official = context.originals.find(&level.name).or(whole.cloned())?;
        let official = read_small(&official)?;
        let (_, official_looks) = looks_in(&official)?;
        let (cylinder, looks) = looks_in(&read_small(&find(&level.name)?)?)?;
        let all: BTreeSet<usize> =
            (0..looks.len()).filter(|&cell| looks[cell].needs_paint_over(official_looks[cell])).collect();
        if all.is_empty() {
            return None;
        }

        let start = whole.map_or(Some(official), read_small)?;
        let start_looks = if whole.is_some() { looks_in(&start)?.1 } else { official_looks.clone() };
        let mut by_input = Vec::new();
        for changes in level.changes.chunk_by(|one, other| one.number == other.number) {
            let diffs = changes.iter().filter_map(|one| one.change.diff());
            let parts: Parts = diffs.flat_map(|diff| diff.changed.iter()).collect();
            let before = if changes[0].change.replacement().is_some() { &official_looks } else { &start_looks };
            // Only the level shows which cells a door takes. If the input needs another's edits, its painted cells count.
            let alone = apply(&start, &parts).ok().and_then(|applied| looks_in(&applied.bytes));
            let is_own = |&cell: &usize| match &alone {
                Some((_, alone)) => alone[cell] == looks[cell] && alone[cell] != before[cell],
                None => parts.has(&Part::Cell(cell)),
            };
            by_input
                .push(InputCells { changes: changes.to_vec(), cells: all.iter().copied().filter(is_own).collect() });
        }
        // If one input moves a door and another widens it, neither has all its cells alone.
        let of_none: Vec<usize> =
            all.into_iter().filter(|cell| by_input.iter().all(|input| !input.cells.contains(cell))).collect();
        for input in by_input.iter_mut().filter(|input| input.changes.iter().any(|change| changes_a_door(change))) {
            input.cells.extend(&of_none);
        }
        by_input.retain(|input| !input.cells.is_empty());
        Some(Self { cylinder, looks, official_looks, by_input })
    }
}
