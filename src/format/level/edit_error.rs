//! Why an edit of a level is refused.

use super::positions::PictureCell;
use super::{CellKind, EntityRef};

/// Why a level cannot be edited so.
///
/// A message gives a cell as x and y, counted from the top left as in the level's picture. The fields count rows from
/// the bottom, as the level does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// The level has no such entity.
    #[error("the level has no {0}")]
    NoSuchEntity(EntityRef),
    /// lrx cannot move an entity of this kind.
    #[error("{0} cannot be moved: only entrances and exits can")]
    NotMovable(EntityRef),
    /// The entity's position or box is damaged: it is not made of numbers, or is far larger than any real one.
    #[error("{0} cannot be moved: its position or its box is damaged")]
    DamagedPosition(EntityRef),
    /// A part of the entity would be above the top row.
    #[error("{0} cannot be moved there: it would reach off the top of the level")]
    OffTheTop(EntityRef),
    /// A part of the entity would be below the bottom row.
    #[error("{0} cannot be moved there: it would reach off the bottom of the level")]
    OffTheBottom(EntityRef),
    /// The entity needs empty cells, and one is taken.
    #[error("{entity} cannot be moved there: its block of cells would overlap {} at {}", obstacle(*.kind), shown(*.column, *.row))]
    Overlaps {
        /// The entity that was to be moved.
        entity: EntityRef,
        /// What is in the way.
        kind: CellKind,
        /// Its column.
        column: usize,
        /// Its row.
        row: usize,
    },
    /// The cell is outside the grid.
    #[error("the level has no cell in column {column}, row {row}")]
    NoSuchCell {
        /// Its column.
        column: usize,
        /// Its row.
        row: usize,
    },
    /// The cell belongs to an entity, which expects it to stay.
    #[error("{}: the cell belongs to the level's {owner}, and cannot be changed", shown(*.column, *.row))]
    OwnedCell {
        /// What it belongs to.
        owner: CellKind,
        /// Its column.
        column: usize,
        /// Its row.
        row: usize,
    },
    /// The new value has a bit that only an entity's cells have.
    #[error("{}: a cell of {owner} cannot be painted, since it needs its entity", shown(*.column, *.row))]
    NotPaintable {
        /// What such cells belong to.
        owner: CellKind,
        /// The cell's column.
        column: usize,
        /// The cell's row.
        row: usize,
    },
}

fn obstacle(kind: CellKind) -> &'static str {
    if kind == CellKind::Entrance { "another entrance" } else { kind.name() }
}

fn shown(column: usize, row: usize) -> PictureCell {
    PictureCell::new(column as i64, row.try_into().unwrap_or(i64::MAX))
}
