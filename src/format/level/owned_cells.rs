//! The cells that entrances, doors, gravity pads and pools own.

use std::collections::BTreeSet;

use super::{COLUMNS, CellKind, Cylinder, EditError, Entities, EntityKind, EntityRef, Fluid, Trigger, cell};

/// The cells of one entity.
#[derive(Clone, Copy)]
struct Block {
    /// Left, bottom, right and top. The last two are not a part of it.
    edges: [i64; 4],
    /// The bit that marks them.
    owner: u32,
}

impl Block {
    /// `None` if the level lacks the entity, or that owns no cells.
    fn of(entities: &Entities, entity: EntityRef) -> Option<Self> {
        let of_kind = entity.kind().cell_bits();
        let owner = match entity {
            EntityRef::Door(index) => return Some(Self { edges: entities.doors.get(index)?.edges(), owner: of_kind }),
            EntityRef::Trigger(index) if !matches!(entities.triggers.get(index)?, Trigger::GravityPad(_)) => {
                return None;
            }
            EntityRef::Fluid(index) => match entities.fluids.get(index)?.kind {
                Fluid::WATER => cell::WATER,
                Fluid::LAVA => cell::LAVA,
                Fluid::ACID => cell::ACID,
                _ => return None,
            },
            _ if of_kind == 0 => return None,
            _ => of_kind,
        };
        Some(Self { edges: entities.placed(entity)?.edges(), owner })
    }

    fn cells(self) -> impl Iterator<Item = (usize, usize)> {
        cells_within(self.edges)
    }
}

/// The column and the row of each cell within these edges, apart from any below the grid. Columns wrap around. A damaged
/// box gives no more than a turn of the cylinder each way.
pub fn cells_within([left, bottom, right, top]: [i64; 4]) -> impl Iterator<Item = (usize, usize)> {
    let columns = (left..right).take(COLUMNS).map(|column| column.rem_euclid(COLUMNS as i64) as usize);
    (bottom.max(0)..top).take(COLUMNS).flat_map(move |row| columns.clone().map(move |column| (column, row as usize)))
}

pub(super) fn cell_at(cylinder: &mut Cylinder, column: usize, row: usize) -> Option<&mut u32> {
    cylinder.cells.chunks_mut(COLUMNS).nth(row)?.get_mut(column)
}

/// Clears the cells of the `leaving` entities, as far as each `has_cells` yet. A cell that another entity of the same
/// kind covers too stays.
pub(super) fn clear(
    leaving: &BTreeSet<EntityRef>,
    has_cells: impl Fn(EntityRef) -> bool,
    entities: &Entities,
    cylinder: &mut Cylinder,
) {
    let blocks: Vec<Block> =
        leaving.iter().filter(|&&entity| has_cells(entity)).filter_map(|&entity| Block::of(entities, entity)).collect();
    if blocks.is_empty() {
        return;
    }
    let old_cells = cylinder.cells.clone();
    for block in blocks {
        for (column, row) in block.cells() {
            if let Some(cell) = cell_at(cylinder, column, row) {
                *cell = cell::without_owner(*cell, block.owner);
            }
        }
    }
    let staying = entities.iter().filter(|(entity, _)| !leaving.contains(entity));
    for block in staying.filter_map(|(entity, _)| Block::of(entities, entity)) {
        for (column, row) in block.cells() {
            if let Some(cell) = cell_at(cylinder, column, row).filter(|cell| **cell & block.owner == 0) {
                let old = old_cells[row * COLUMNS + column];
                if old & block.owner != 0 {
                    *cell |= old & !cell::without_owner(old, block.owner);
                }
            }
        }
    }
}

/// Once all owners of a kind are `deleted`, no cell keeps their bits. A pool's box is not known to cover all its cells,
/// and what is left would be an invisible floor. `old` are the entities that have cells.
pub(super) fn clear_strays(
    deleted: &BTreeSet<EntityRef>,
    old: &[EntityRef],
    entities: &Entities,
    cylinder: &mut Cylinder,
) {
    for &kind in EntityKind::ALL {
        let mut owners =
            old.iter().filter(|&&entity| entity.kind() == kind && Block::of(entities, entity).is_some()).peekable();
        if owners.peek().is_some() && owners.all(|entity| deleted.contains(entity)) {
            for cell in &mut cylinder.cells {
                *cell = cell::without_owner(*cell, kind.cell_bits());
            }
        }
    }
}

/// Writes the cells of an entity that has a new place.
pub(super) fn write(entity: EntityRef, entities: &Entities, cylinder: &mut Cylinder) -> Result<(), EditError> {
    let Some(block) = Block::of(entities, entity) else { return Ok(()) };
    for (column, row) in block.cells() {
        let cell = cell_at(cylinder, column, row).ok_or(EditError::OffTheTop(entity))?;
        let is_free = CellKind::owner_of(*cell & !cell::FLUIDS).is_none();
        *cell = match block.owner {
            cell::NO_LANDING if *cell == cell::EMPTY => cell::ENTRANCE,
            cell::DOOR if is_free => *cell & cell::FLUIDS | cell::CLOSED_DOOR,
            cell::GRAVITY_PAD if is_free => *cell | cell::GRAVITY_PAD | cell::INDESTRUCTIBLE,
            _ => return Err(EditError::Overlaps { entity, kind: CellKind::of(*cell), column, row }),
        };
    }
    Ok(())
}
