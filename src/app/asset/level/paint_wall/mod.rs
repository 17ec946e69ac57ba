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
use crate::format::mosaic::{Mosaic, WIDTH};
use crate::support::name;
use changed_cells::{ChangedCells, InputCells};
use look::{Look, pixels_of};
use outer_wall::OuterWall;
use pattern::Pattern;

/// The tiles that are painted for one level.
pub fn reconcile<'a>(
    level: &MergedEntry<'a>,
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
    let (painting, others): (Vec<&InputCells<'a>>, Vec<&InputCells<'a>>) =
        cells.by_input.iter().partition(|one| one.changes[0].paints_wall);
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
    for input in others {
        let is_painted = |cell: &usize| {
            painting.iter().any(|other| other.cells.contains(cell))
                || pixels_of(*cell).any(|pixel| wall.high.0[pixel] != official.high.0[pixel])
        };
        let mut misleading = input.cells.iter().filter(|cell| cells.looks[**cell] != Look::Air && !is_painted(cell));
        if let Some(&first) = misleading.next() {
            let count = counted(1 + misleading.count() as u64, "cell");
            let cause = format!(
                "the wall does not show the new kind of {count}, such as the {} at {}",
                cells.looks[first],
                Part::Cell(first)
            );
            let hint = "set paint_wall to true in the level's rules file, or in its map if you made the edit there; or repaint OUT.png";
            warn(&input.changes, level, cause, hint, context);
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
