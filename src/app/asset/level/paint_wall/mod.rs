//! The rule `paint_wall`. The game draws every cell with the pixels of the wall `OUT`, whatever its kind. So where a mod
//! changes a cell's kind, lrx paints those pixels, or else warns. This follows from the merged level, so that a shared mod
//! needs none of the game's art.

mod brushes;
mod changed_cells;
mod look;
mod outer_wall;
mod own_looks;
mod pattern;

use super::stated::PAINT_WALL;
use crate::app::asset::context::{
    DerivedEntry, EntryLookup, FileChange, InputState, MergedEntry, PackContext, Part, subject_of,
};
use crate::app::wording::counted;
use crate::error::Problem;
use crate::format::mosaic::{Mosaic, TILES, WIDTH};
use crate::support::name;
use brushes::Brushes;
use changed_cells::{ChangedCells, InputCells};
use look::{Look, pixels_of, tile_of};
use outer_wall::OuterWall;

const RULE_HINT: &str =
    "set paint_wall to true in the level's rules file, or in its map if you made the edit there; or repaint OUT.png";
const OTHER_WALL_HINT: &str =
    "another mod has repainted the wall there, and its pixels stay; take that mod out if they mislead";

/// The tiles that are painted for one `level` of the `merged` entries.
pub fn reconcile<'a>(
    level: &MergedEntry<'a>,
    merged: &[MergedEntry<'a>],
    find: EntryLookup<'_>,
    context: &PackContext<'_, '_>,
) -> Vec<DerivedEntry<'a>> {
    let Some(cells) = ChangedCells::of(level, find, context) else { return Vec::new() };
    let find_official = |name: &str| context.originals.find(name);
    let load = |find: EntryLookup<'_>| OuterWall::load(&level.name, &cells.cylinder, find);
    let walls = load(find).zip(load(&find_official));
    let painting: Vec<&InputCells<'a>> = cells.by_input.iter().filter(|one| one.paints_wall()).collect();
    let Some((wall, official)) = walls else {
        for input in painting {
            let cause = format!("{PAINT_WALL} does nothing, since the game's own tiles of this wall cannot be read");
            warn(&input.changes, level, cause, "name the whole game, or repaint OUT.png yourself", context);
        }
        return Vec::new();
    };

    let mut painted = Mosaic(wall.high.0.clone());
    let mut brushes = Brushes::new(&official.high, &cells.official_looks);
    for &cell in painting.iter().flat_map(|input| &input.cells) {
        // Whatever an author has painted stays.
        for pixel in pixels_of(cell).filter(|&pixel| wall.high.0[pixel] == official.high.0[pixel]) {
            painted.0[pixel] = brushes.colour(cells.looks[cell], pixel % WIDTH, pixel / WIDTH);
        }
    }
    for input in &cells.by_input {
        let misleading = misleading_cells(input, &cells, [&wall, &official], merged);
        if let Some(&cell) = misleading.first() {
            let count = counted(misleading.len() as u64, "cell");
            let cause = format!(
                "the wall does not show the new kind of {count}, such as the {} at {}",
                cells.looks[cell],
                Part::Cell(cell)
            );
            let hint = if input.paints_wall() { OTHER_WALL_HINT } else { RULE_HINT };
            warn(&input.changes, level, cause, hint, context);
        }
    }
    let derived_from: Vec<&FileChange<'_>> = painting.iter().flat_map(|input| &input.changes).copied().collect();
    let tiles = wall.repainted(&painted, &official, context);
    tiles.into_iter().map(|(name, bytes)| DerivedEntry { name, bytes, derived_from: derived_from.clone() }).collect()
}

/// The cells of `input` that neither lrx nor their own author paints. `wall` has only what the mods have painted.
fn misleading_cells(
    input: &InputCells<'_>,
    cells: &ChangedCells<'_>,
    [wall, official]: [&OuterWall; 2],
    merged: &[MergedEntry<'_>],
) -> Vec<usize> {
    // Another mod's tile was painted for the old cells.
    let is_own_tile = |tile: usize| {
        let entry = merged.iter().find(|entry| entry.name.eq_ignore_ascii_case(wall.high_name(tile)));
        entry.is_some_and(|entry| entry.changes.iter().any(|change| change.number == input.changes[0].number))
    };
    let own_tiles: Vec<bool> = (0..TILES).map(is_own_tile).collect();
    let is_shown = |cell: usize| {
        let repainted = pixels_of(cell).filter(|&pixel| wall.high.0[pixel] != official.high.0[pixel]).count();
        let is_covered = cells.by_input.iter().any(|one| one.paints_wall() && one.cells.contains(&cell));
        let is_mostly_free = repainted <= pixels_of(cell).count() / 2;
        (is_covered && is_mostly_free) || (repainted > 0 && own_tiles[tile_of(cell)])
    };
    input.cells.iter().copied().filter(|&cell| cells.looks[cell] != Look::Air && !is_shown(cell)).collect()
}

/// `changes` are those of one input.
fn warn(
    changes: &[&FileChange<'_>],
    level: &MergedEntry<'_>,
    cause: String,
    hint: &'static str,
    context: &PackContext<'_, '_>,
) {
    if changes[0].input.state == InputState::Named {
        let subject = subject_of(changes.iter().copied(), &name::fold(&level.name));
        context.observer.warn(Problem::new(subject, cause).with_hint(hint));
    }
}
