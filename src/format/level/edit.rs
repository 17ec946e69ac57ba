//! Changes a level, with all that the level stores of each change.

use std::collections::BTreeMap;

use super::motion::{Step, move_placed};
use super::{COLUMNS, CellKind, Cylinder, EditError, Entities, EntityRef, Entrance, Exit, Placed, ROWS, cell};

/// An entrance's block is 8 x 5 cells. A box far larger than that is damage.
const MAX_SIDE: i64 = 64;
/// So is a position many turns away from the level.
const MAX_COORDINATE: f64 = 65_536.0;

/// One change for [`Level::edit`](super::Level::edit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// As [`Level::move_entity`](super::Level::move_entity).
    Move {
        /// An entrance or an exit.
        entity: EntityRef,
        /// In cells. Columns wrap around.
        right: i32,
        /// In cells.
        up: i32,
    },
    /// Gives one cell a new value. Its look does not change, since the game takes that from the wall.
    Paint {
        /// From 0 to 255.
        column: usize,
        /// 0 is the bottom row.
        row: usize,
        /// The whole value, as [`CellKind::value`] gives it. A bit without [`cell::SOLID`] makes an invisible floor.
        /// Neither it nor the old value may belong to an entity.
        cell: u32,
    },
}

/// An entity that has been taken out of its level, to be put back in another place.
enum Lifted {
    Entrance(usize, Entrance),
    Exit(usize, Exit),
}

/// Makes all of `edits`, or changes nothing.
pub(super) fn apply(edits: &[Edit], cylinder: &mut Cylinder, entities: &mut Entities) -> Result<(), EditError> {
    let old_cells = cylinder.cells.clone();
    let moved = edit_cells(edits, cylinder, entities).inspect_err(|_| cylinder.cells = old_cells)?;
    for entity in moved {
        match entity {
            Lifted::Entrance(index, entrance) => entities.entrances[index] = entrance,
            Lifted::Exit(index, exit) => entities.exits[index] = exit,
        }
    }
    Ok(())
}

/// Gives the moved entities. All are lifted before any is put down, so that two can swap places. Cells are painted in
/// between, so that an entrance can go where earth is erased, and earth where an entrance was.
fn edit_cells(edits: &[Edit], cylinder: &mut Cylinder, entities: &Entities) -> Result<Vec<Lifted>, EditError> {
    let mut steps: BTreeMap<EntityRef, Step> = BTreeMap::new();
    for edit in edits {
        if let Edit::Move { entity, right, up } = *edit {
            let step = steps.entry(entity).or_default();
            step.columns = (step.columns + i64::from(right)) % COLUMNS as i64;
            step.rows += i64::from(up);
        }
    }
    let mut moves: Vec<(Lifted, Step)> = Vec::new();
    for (entity, step) in steps {
        let lifted = Lifted::copy_of(entity, entities)?;
        if step.columns != 0 || step.rows != 0 {
            if !entities.placed(entity).is_some_and(has_usable_position) {
                return Err(EditError::DamagedPosition(entity));
            }
            lifted.clear_cells(cylinder);
            moves.push((lifted, step));
        }
    }

    for edit in edits {
        if let Edit::Paint { column, row, cell } = *edit {
            paint(column, row, cell, cylinder)?;
        }
    }
    moves.into_iter().map(|(lifted, step)| lifted.put_down(step, cylinder)).collect()
}

pub(super) fn has_usable_position(placed: &Placed) -> bool {
    let points = [placed.visual.entity.pos, placed.min, placed.max];
    let is_in_range = points.as_flattened().iter().all(|number| number.abs() <= MAX_COORDINATE);
    let [left, bottom, right, top] = placed.edges();
    is_in_range && right - left <= MAX_SIDE && top - bottom <= MAX_SIDE
}

fn paint(column: usize, row: usize, new: u32, cylinder: &mut Cylinder) -> Result<(), EditError> {
    let cell = cell_at(cylinder, column, row).ok_or(EditError::NoSuchCell { column, row })?;
    if let Some(owner) = CellKind::owner_of(*cell) {
        return Err(EditError::OwnedCell { owner, column, row });
    }
    if let Some(owner) = CellKind::owner_of(new) {
        return Err(EditError::NotPaintable { owner, column, row });
    }
    *cell = new;
    Ok(())
}

impl Lifted {
    fn copy_of(entity: EntityRef, entities: &Entities) -> Result<Self, EditError> {
        match entity {
            _ if entities.get(entity).is_none() => Err(EditError::NoSuchEntity(entity)),
            EntityRef::Entrance(index) => Ok(Self::Entrance(index, entities.entrances[index].clone())),
            EntityRef::Exit(index) => Ok(Self::Exit(index, entities.exits[index].clone())),
            _ => Err(EditError::NotMovable(entity)),
        }
    }

    fn clear_cells(&self, cylinder: &mut Cylinder) {
        // An exit owns no cells.
        let Self::Entrance(_, entrance) = self else { return };
        for (column, row) in block(entrance) {
            if let Some(cell) = cell_at(cylinder, column, row).filter(|cell| **cell == cell::ENTRANCE) {
                *cell = cell::EMPTY;
            }
        }
    }

    fn put_down(mut self, step: Step, cylinder: &mut Cylinder) -> Result<Self, EditError> {
        match &mut self {
            Self::Entrance(index, entrance) => move_entrance(EntityRef::Entrance(*index), entrance, step, cylinder)?,
            Self::Exit(index, exit) => {
                // An exit's box includes its top edge.
                let [_, bottom, _, top] = exit.placed.edges();
                check_rows(EntityRef::Exit(*index), bottom + step.rows, top + step.rows)?;
                move_placed(&mut exit.placed, step, cylinder);
            }
        }
        Ok(self)
    }
}

fn move_entrance(
    entity: EntityRef,
    entrance: &mut Entrance,
    step: Step,
    cylinder: &mut Cylinder,
) -> Result<(), EditError> {
    let [_, bottom, _, top] = entrance.placed.edges();
    let spawn_row = i64::from(entrance.spawn_y);
    check_rows(entity, bottom.min(spawn_row) + step.rows, (top - 1).max(spawn_row) + step.rows)?;
    move_placed(&mut entrance.placed, step, cylinder);
    entrance.spawn_x = (i64::from(entrance.spawn_x) + step.columns).rem_euclid(COLUMNS as i64) as u16;
    entrance.spawn_y = (spawn_row + step.rows) as u16;

    for (column, row) in block(entrance) {
        let cell = cell_at(cylinder, column, row).ok_or(EditError::OffTheTop(entity))?;
        if *cell != cell::EMPTY {
            return Err(EditError::Overlaps { entity, kind: CellKind::of(*cell), column, row });
        }
        *cell = cell::ENTRANCE;
    }
    Ok(())
}

fn check_rows(entity: EntityRef, lowest: i64, highest: i64) -> Result<(), EditError> {
    if highest >= ROWS as i64 {
        return Err(EditError::OffTheTop(entity));
    }
    if lowest < 0 { Err(EditError::OffTheBottom(entity)) } else { Ok(()) }
}

/// The column and the row of each cell in an entrance's box, apart from any below the grid.
pub(super) fn block(entrance: &Entrance) -> Vec<(usize, usize)> {
    let [left, bottom, right, top] = entrance.placed.edges();
    let mut cells = Vec::new();
    for row in bottom.max(0)..top {
        for column in left..right {
            cells.push((column.rem_euclid(COLUMNS as i64) as usize, row as usize));
        }
    }
    cells
}

pub(super) fn cell_at(cylinder: &mut Cylinder, column: usize, row: usize) -> Option<&mut u32> {
    cylinder.cells.chunks_mut(COLUMNS).nth(row)?.get_mut(column)
}
