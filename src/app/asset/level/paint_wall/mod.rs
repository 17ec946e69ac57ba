//! The rule `paint_wall`. The game draws every cell with the pixels of the wall `OUT`, whatever its kind. So where a mod
//! changes a cell's kind, lrx paints those pixels, or else warns. This follows from the merged level, so that a shared mod
//! needs none of the game's art.

mod changed_cells;
mod look;
mod outer_wall;
mod own_looks;
mod pattern;

use std::collections::BTreeMap;

use super::stated::PAINT_WALL;
use crate::app::asset::context::{
    DerivedEntry, EntryLookup, FileChange, InputState, MergedEntry, PackContext, Part, subject_of,
};
use crate::app::wording::counted;
use crate::error::Problem;
use crate::format::bitmap::pixels::Rgb;
use crate::format::mosaic::{Mosaic, TILES, WIDTH};
use crate::support::name;
use changed_cells::{ChangedCells, InputCells};
use look::{Look, pixels_of, tile_of};
use outer_wall::OuterWall;
use pattern::Pattern;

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
    let walls = OuterWall::load(&level.name, &cells.cylinder, find).zip(OuterWall::load(
        &level.name,
        &cells.cylinder,
        &find_official,
    ));
    let painting: Vec<&InputCells<'a>> = cells.by_input.iter().filter(|one| one.changes[0].paints_wall).collect();
    let Some((wall, official)) = walls else {
        for input in painting {
            let cause = format!("{PAINT_WALL} does nothing, since the game's own tiles of this wall cannot be read");
            warn(&input.changes, level, cause, "name the whole game, or repaint OUT.png yourself", context);
        }
        return Vec::new();
    };

    let mut painted = Mosaic(wall.high.0.clone());
    let mut brushes = Brushes { official: &official.high, looks: &cells.official_looks, patterns: BTreeMap::new() };
    for &cell in painting.iter().flat_map(|input| &input.cells) {
        // Whatever an author has painted stays.
        for pixel in pixels_of(cell).filter(|&pixel| wall.high.0[pixel] == official.high.0[pixel]) {
            painted.0[pixel] = brushes.colour(cells.looks[cell], pixel % WIDTH, pixel / WIDTH);
        }
    }
    for input in &cells.by_input {
        let first = input.changes[0];
        let is_own_tile = |tile: usize| {
            let entry = merged.iter().find(|entry| entry.name.eq_ignore_ascii_case(wall.high_name(tile)));
            entry.is_some_and(|entry| entry.changes.iter().any(|change| change.number == first.number))
        };
        let own_tiles: Vec<bool> = (0..TILES).map(is_own_tile).collect();
        // Another mod's wall was painted for the old cells.
        let is_shown = |&cell: &usize| {
            let repainted = pixels_of(cell).filter(|&pixel| wall.high.0[pixel] != official.high.0[pixel]).count();
            let is_painted_by_lrx =
                repainted <= pixels_of(cell).count() / 2 && painting.iter().any(|one| one.cells.contains(&cell));
            cells.looks[cell] == Look::Air || is_painted_by_lrx || (repainted > 0 && own_tiles[tile_of(cell)])
        };
        let mut misleading = input.cells.iter().filter(|cell| !is_shown(cell));
        if let Some(&cell) = misleading.next() {
            let count = counted(1 + misleading.count() as u64, "cell");
            let cause = format!(
                "the wall does not show the new kind of {count}, such as the {} at {}",
                cells.looks[cell],
                Part::Cell(cell)
            );
            warn(&input.changes, level, cause, if first.paints_wall { OTHER_WALL_HINT } else { RULE_HINT }, context);
        }
    }
    let derived_from: Vec<&FileChange<'_>> = painting.iter().flat_map(|input| &input.changes).copied().collect();
    let tiles = wall.repainted(&painted, &official, context);
    tiles.into_iter().map(|(name, bytes)| DerivedEntry { name, bytes, derived_from: derived_from.clone() }).collect()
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

/// Gives each look its colours. They come from the official level's own cells if it has enough of that look.
struct Brushes<'a> {
    official: &'a Mosaic,
    looks: &'a [Look],
    /// Each is searched for when it is first needed.
    patterns: BTreeMap<Look, Option<Pattern>>,
}

impl Brushes<'_> {
    fn colour(&mut self, look: Look, x: usize, y: usize) -> Rgb {
        // A builder's bricks take the pixels where they lie, so the air must look like earth.
        let look = if look == Look::Air { Look::Earth } else { look };
        match self.patterns.entry(look).or_insert_with(|| Pattern::find(look, self.looks, self.official)) {
            Some(pattern) => pattern.at(x, y),
            None if look == Look::Earth => own_looks::earth(x, y),
            None => own_looks::over_earth(look, x, y, self.colour(Look::Earth, x, y)),
        }
    }
}
