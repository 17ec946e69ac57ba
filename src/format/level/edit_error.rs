//! Why an edit of a level is refused.

use super::positions::PictureCell;
use super::{COLUMNS, CellKind, EntityKind, EntityRef, ROWS};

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
    /// lrx cannot move or duplicate an entity of this kind.
    #[error("{0} cannot be moved or copied: too little is known of its kind")]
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
    /// A cell that the entity needs is taken.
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
    /// A door would lie across the line where the last column meets the first. No known door does.
    #[error("{0} cannot be there: a door must not reach over the left or the right edge of the level")]
    AcrossTheSeam(EntityRef),
    /// A door would have no cells, or more than the level.
    #[error("{0} must be from 1 to {COLUMNS} cells wide, and from 1 to {ROWS} cells high")]
    DoorSize(EntityRef),
    /// The level would have no entrance, or no exit.
    #[error("{0} cannot be deleted: a level needs at least one {kind}", kind = .0.kind().name())]
    LastOfItsKind(EntityRef),
    /// Another entity cannot do without it, as a teleporter cannot without its partner.
    #[error("{entity} cannot be deleted: {by} would lose its {}", if .by.kind() == EntityKind::Teleporter { "partner" } else { "only target" })]
    StillNeeded {
        /// The entity that was to be deleted.
        entity: EntityRef,
        /// The one that needs it.
        by: EntityRef,
    },
    /// The entity has no such setting or event, or cannot have that value.
    #[error("{0} has no such setting, or cannot have that value")]
    WrongSetting(EntityRef),
    /// The target is of a kind that is not known to take the command, or a partner is no other teleporter.
    #[error("{entity} cannot aim at {target}: {}", right_targets(*.entity))]
    WrongTarget {
        /// The trigger or the teleporter.
        entity: EntityRef,
        /// What it was to aim at.
        target: EntityRef,
    },
    /// Every id that the game can take is in use.
    #[error("the level has no free id for another entity")]
    NoFreeId,
}

fn right_targets(entity: EntityRef) -> &'static str {
    if entity.kind() == EntityKind::Teleporter {
        "its partner must be another teleporter"
    } else {
        "on and off are for doors, fluids and lamps, and path is for moving traps"
    }
}

impl EditError {
    /// The entities that it names.
    #[cfg(feature = "cli")]
    pub(crate) fn entities(self) -> Vec<EntityRef> {
        match self {
            Self::NoSuchEntity(entity)
            | Self::NotMovable(entity)
            | Self::DamagedPosition(entity)
            | Self::OffTheTop(entity)
            | Self::OffTheBottom(entity)
            | Self::Overlaps { entity, .. }
            | Self::AcrossTheSeam(entity)
            | Self::DoorSize(entity)
            | Self::LastOfItsKind(entity)
            | Self::WrongSetting(entity) => vec![entity],
            Self::StillNeeded { entity, by: other } | Self::WrongTarget { entity, target: other } => {
                vec![entity, other]
            }
            Self::NoSuchCell { .. } | Self::OwnedCell { .. } | Self::NotPaintable { .. } | Self::NoFreeId => Vec::new(),
        }
    }
}

fn obstacle(kind: CellKind) -> &'static str {
    match kind {
        CellKind::Entrance => "an entrance",
        CellKind::Door => "a door",
        CellKind::GravityPad | CellKind::SolidGravityPad => "a gravity pad",
        _ => kind.name(),
    }
}

fn shown(column: usize, row: usize) -> PictureCell {
    PictureCell::new(column as i64, row.try_into().unwrap_or(i64::MAX))
}
