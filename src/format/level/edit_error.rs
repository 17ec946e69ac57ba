//! Why an edit of a level is refused.

use std::fmt;

use super::positions::PictureCell;
use super::{COLUMNS, CellKind, Entities, Entity, EntityKind, EntityRef, ROWS};

/// Why a level cannot be edited so.
///
/// A message gives a cell as x and y, counted from the top left as in the level's picture. The fields count rows from
/// the bottom, as the level does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The level has no such entity.
    NoSuchEntity(EntityRef),
    /// lrx cannot move or duplicate an entity of this kind.
    NotMovable(EntityRef),
    /// The entity's position or box is damaged: it is not made of numbers, or is far larger than any real one.
    DamagedPosition(EntityRef),
    /// A part of the entity would be above the top row.
    OffTheTop(EntityRef),
    /// A part of the entity would be below the bottom row.
    OffTheBottom(EntityRef),
    /// A cell that the entity needs is taken.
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
    NoSuchCell {
        /// Its column.
        column: usize,
        /// Its row.
        row: usize,
    },
    /// The cell belongs to an entity, which expects it to stay.
    OwnedCell {
        /// What it belongs to.
        owner: CellKind,
        /// Its column.
        column: usize,
        /// Its row.
        row: usize,
    },
    /// The new value has a bit that only an entity's cells have.
    NotPaintable {
        /// What such cells belong to.
        owner: CellKind,
        /// The cell's column.
        column: usize,
        /// The cell's row.
        row: usize,
    },
    /// A door would lie across the line where the last column meets the first. No known door does.
    AcrossTheSeam(EntityRef),
    /// A door would have no cells, or more than the level.
    DoorSize(EntityRef),
    /// The level would have no entrance, or no exit.
    LastOfItsKind(EntityRef),
    /// Another entity cannot do without it, as a teleporter cannot without its partner.
    StillNeeded {
        /// The entity that was to be deleted.
        entity: EntityRef,
        /// The one that needs it.
        by: EntityRef,
    },
    /// The entity has no such setting or event, or cannot have that value.
    WrongSetting(EntityRef),
    /// The target is of a kind that is not known to take the command, or a partner is no other teleporter.
    WrongTarget {
        /// The trigger or the teleporter.
        entity: EntityRef,
        /// What it was to aim at.
        target: EntityRef,
    },
    /// Every id that the game can take is in use.
    NoFreeId,
}

impl std::error::Error for EditError {}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&|entity| entity.to_string()))
    }
}

impl EditError {
    /// The message, for a caller that has its own names for entities.
    pub(crate) fn describe(self, name: &dyn Fn(EntityRef) -> String) -> String {
        let not_there = |entity: EntityRef, cause: &str| format!("{} cannot be put there: {cause}", name(entity));
        match self {
            Self::NoSuchEntity(entity) => format!("the level has no {}", name(entity)),
            Self::NotMovable(entity) => {
                format!(
                    "{} cannot be moved or copied: too little is known of its kind; put it back, or delete it",
                    name(entity)
                )
            }
            Self::DamagedPosition(entity) => {
                format!("{} cannot be moved: its position or its box is damaged", name(entity))
            }
            Self::OffTheTop(entity) => not_there(entity, "it would reach off the top of the level"),
            Self::OffTheBottom(entity) => not_there(entity, "it would reach off the bottom of the level"),
            Self::AcrossTheSeam(entity) => {
                not_there(entity, "a door must not reach over the left or the right edge of the level")
            }
            Self::Overlaps { entity, kind, column, row } => not_there(
                entity,
                &format!("its block of cells would overlap {} at {}", obstacle(kind), shown(column, row)),
            ),
            Self::NoSuchCell { column, row } => format!("the level has no cell in column {column}, row {row}"),
            Self::OwnedCell { owner, column, row } => {
                format!("{}: the cell belongs to the level's {owner}, and cannot be changed", shown(column, row))
            }
            Self::NotPaintable { owner, column, row } => {
                format!("{}: a cell of {owner} cannot be painted, since it needs its entity", shown(column, row))
            }
            Self::DoorSize(door) => {
                format!("{} must be from 1 to {COLUMNS} cells wide, and from 1 to {ROWS} cells high", name(door))
            }
            Self::LastOfItsKind(entity) => {
                format!("{} cannot be deleted: a level needs at least one {}", name(entity), entity.kind().name())
            }
            Self::StillNeeded { entity, by } => {
                let role = if by.kind() == EntityKind::Teleporter { "partner" } else { "only target" };
                format!("{} cannot be deleted: {} would lose its {role}", name(entity), name(by))
            }
            Self::WrongSetting(entity) => format!("{} has no such setting, or cannot have that value", name(entity)),
            Self::WrongTarget { entity, target } => {
                let right = match entity.kind() {
                    EntityKind::Teleporter => "its partner must be another teleporter",
                    _ => "on and off are for doors, fluids and lamps, and path is for moving traps",
                };
                format!("{} cannot aim at {}: {right}", name(entity), name(target))
            }
            Self::NoFreeId => "the level has no free id for another entity".into(),
        }
    }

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

impl Entities {
    /// As [`get`](Self::get), for an entity that an edit names.
    pub(super) fn require(&self, entity: EntityRef) -> Result<&Entity, EditError> {
        self.get(entity).ok_or(EditError::NoSuchEntity(entity))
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
