//! Finds the cells that a map's terrain changes. Entities own their cells, so paint under one changes nothing.

use super::document::{Map, TileSet};
use super::objects::{MapEntities, Rectangle};
use super::{CELL, TILE_SET};
use crate::app::asset::level::paint_error::PaintError;
use crate::app::asset::level::palette::{self, PALETTE};
use crate::app::asset::level::rules::RuleValues;
use crate::app::own_files::TILE_SET_NAME;
use crate::format::level::owned_cells::cells_within;
use crate::format::level::{COLUMNS, CellKind, EntityKind, EntityRef, cell};
use crate::support::name;

/// A map's tiles, and what its entities do to each cell. All is counted row by row from the top left.
pub struct TerrainLayer {
    tiles: Vec<u32>,
    /// The first tile of each tile set, in order, and whether that set is lrx's.
    sets: Vec<(u32, bool)>,
    /// The bits of the entities that have left the cell.
    freed: Vec<u32>,
    /// An entrance has come to the cell.
    taken: Vec<bool>,
}

/// Pasting from the map of another folder brings a second copy of the set.
fn is_own(set: &TileSet) -> bool {
    set.name == TILE_SET
        || name::file_name(&set.image).eq_ignore_ascii_case(TILE_SET_NAME)
        || name::split_extension(name::file_name(&set.source)).0 == TILE_SET
}

/// The index of each cell that an entity with this object may own. A pool's box ends within a cell that it does not own.
fn cells_of([x, y, width, height]: Rectangle, count: usize) -> impl Iterator<Item = usize> {
    let column = |pixels: i64| pixels.div_euclid(CELL);
    let row = |pixels: i64| (pixels + CELL - 1).div_euclid(CELL);
    let cells = cells_within([column(x), row(y), column(x + width), row(y + height)]);
    cells.map(|(column, row)| row.saturating_mul(COLUMNS).saturating_add(column)).filter(move |&index| index < count)
}

impl TerrainLayer {
    pub fn new(tiles: Vec<u32>, map: &Map, entities: &MapEntities<'_>, base: &RuleValues) -> Self {
        let has_own_set = map.tilesets.iter().any(is_own);
        let is_lrxs = |index: usize, set: &TileSet| if has_own_set { is_own(set) } else { index == 0 };
        let mut sets: Vec<(u32, bool)> =
            map.tilesets.iter().enumerate().map(|(index, set)| (set.firstgid, is_lrxs(index, set))).collect();
        if sets.is_empty() {
            sets.push((1, true));
        }
        sets.sort_unstable();

        let count = tiles.len();
        let mut layer = Self { tiles, sets, freed: vec![0; count], taken: vec![false; count] };
        let (staying, placed): (Vec<_>, Vec<_>) = entities
            .now
            .iter()
            .partition(|entity| !entity.name.is_new && entities.written[&entity.name.entity] == entity.rectangle);
        let mut leaving = entities.written.clone();
        for entity in &staying {
            leaving.remove(&entity.name.entity);
        }
        let deleted = &entities.deleted;
        for &kind in EntityKind::ALL.iter().filter(|kind| kind.cell_bits() != 0) {
            let bits = kind.cell_bits();
            let is_owner = |entity: EntityRef| {
                entity.kind() == kind && (kind != EntityKind::Trigger || base.is_gravity_pad(entity))
            };
            // As `Level::edit` does, the last owner of a kind takes any stray cells along.
            let mut owners = entities.written.keys().filter(|&&entity| is_owner(entity)).peekable();
            if owners.peek().is_some() && owners.all(|entity| deleted.binary_search(entity).is_ok()) {
                layer.freed.iter_mut().for_each(|freed| *freed |= bits);
            }
            for (_, &rectangle) in leaving.iter().filter(|&(&entity, _)| is_owner(entity)) {
                cells_of(rectangle, count).for_each(|index| layer.freed[index] |= bits);
            }
            for entity in staying.iter().filter(|entity| is_owner(entity.name.entity)) {
                cells_of(entity.rectangle, count).for_each(|index| layer.freed[index] &= !bits);
            }
        }
        for entrance in placed.iter().filter(|entity| entity.name.entity.kind() == EntityKind::Entrance) {
            cells_of(entrance.rectangle, count).for_each(|index| layer.taken[index] = true);
        }
        layer
    }

    fn kind_of_tile(&self, index: usize) -> Result<usize, PaintError> {
        let tile = self.tiles[index];
        match self.sets[..self.sets.partition_point(|&(first, _)| first <= tile)].last() {
            _ if tile == 0 => Ok(CellKind::Empty as usize),
            Some(&(first, true)) if ((tile - first) as usize) < PALETTE.len() => Ok((tile - first) as usize),
            _ => Err(PaintError::UnknownTile),
        }
    }

    fn is_owned(&self, index: usize, written: u32) -> bool {
        CellKind::owner_of(written & !self.freed[index]).is_some()
    }

    /// Whether the tile is not what the map was `written` with. Only a map without a version shows entities' cells.
    fn is_painted(&self, index: usize, written: u32) -> Result<bool, PaintError> {
        let kind = self.kind_of_tile(index)?;
        Ok(kind != palette::kind_of(written) && kind != palette::kind_of(cell::without_entities(written)))
    }

    /// The index in the palette of what the cell is to be, which was `written` with this value.
    pub fn kind_at(&self, index: usize, written: u32) -> Result<usize, PaintError> {
        let is_painted = self.is_painted(index, written)?;
        let unchanged = palette::kind_of(written);
        if self.is_owned(index, written) {
            return Ok(unchanged);
        }
        if self.taken[index] {
            let is_empty = cell::without_entities(written) == cell::EMPTY;
            return Ok(if is_empty { unchanged } else { CellKind::Empty as usize });
        }
        if is_painted { self.kind_of_tile(index) } else { Ok(unchanged) }
    }

    /// Whether the cell has been painted in vain, since an entity owns it.
    pub fn is_painted_under_entity(&self, index: usize, written: u32) -> bool {
        self.is_owned(index, written) && self.is_painted(index, written).unwrap_or(false)
    }
}
