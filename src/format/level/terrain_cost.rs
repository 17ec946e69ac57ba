//! How much of the game's memory for terrain a level takes. The lemmings-webolution project read the figures from
//! the game's code.

use super::face_areas::{BLOCK_HEIGHT, BLOCK_WIDTH, Facing, face_areas};
use super::{COLUMNS, Cylinder, Finding, FindingKind, ROWS};
use crate::support::wording::grouped;

const BLOCKS: usize = COLUMNS / BLOCK_WIDTH * (ROWS / BLOCK_HEIGHT);
const POOL_BYTES: usize = 0xA0000;
const QUAD_BYTES: usize = 128;
const LIST_BYTES: usize = 16;
/// The quads that the game's pool for terrain holds, beside two lists for each block. See [`Cylinder::pool_quads`].
pub const POOL_QUADS: usize = (POOL_BYTES - 2 * BLOCKS * LIST_BYTES) / QUAD_BYTES;
/// Digging and building add quads, so a warning comes from this share of the pool on.
const CROWDED_PERCENT: usize = 70;

impl Cylinder {
    /// How many of the [`POOL_QUADS`] this terrain takes. Each front and top counts twice, and digging adds more.
    pub fn pool_quads(&self) -> usize {
        TerrainCost::of(self).total()
    }
}

/// The quads that a level's terrain takes from the pool.
pub struct TerrainCost {
    /// For each block, row by row from the bottom left.
    by_block: [usize; BLOCKS],
}

impl TerrainCost {
    pub fn of(cylinder: &Cylinder) -> Self {
        let mut by_block = [0; BLOCKS];
        for face in face_areas(cylinder) {
            let block = face.rows.start / BLOCK_HEIGHT * (COLUMNS / BLOCK_WIDTH) + face.columns.start / BLOCK_WIDTH;
            // A block has one list with its left sides and one with its right sides. Fronts and tops are in both.
            by_block[block] += match face.facing {
                Facing::Front | Facing::Top => 2,
                Facing::Left | Facing::Right => 1,
                Facing::Lid | Facing::Under | Facing::Inner => 0,
            };
        }
        Self { by_block }
    }

    pub fn total(&self) -> usize {
        self.by_block.iter().sum()
    }

    pub(super) fn check(&self) -> Option<Finding> {
        let total = self.total();
        let percent = 100 * total / POOL_QUADS;
        let [quads, pool] = [total, POOL_QUADS].map(|count| grouped(count as u64));
        let cost = match percent {
            _ if total > POOL_QUADS => {
                format!("its terrain needs {quads} quads, and the game's pool holds {pool}, so the game may crash")
            }
            CROWDED_PERCENT.. => format!(
                "its terrain needs {quads} quads, {percent}% of the game's pool of {pool}, and digging adds more"
            ),
            _ => return None,
        };
        let densest = (0..BLOCKS).max_by_key(|&block| self.by_block[block])?;
        let x = densest % (COLUMNS / BLOCK_WIDTH) * BLOCK_WIDTH;
        let y = ROWS - (densest / (COLUMNS / BLOCK_WIDTH) + 1) * BLOCK_HEIGHT;
        let text =
            format!("{cost}; it is densest at x {x} to {}, y {y} to {}", x + BLOCK_WIDTH - 1, y + BLOCK_HEIGHT - 1);
        Some(
            Finding::new(FindingKind::TerrainPool, text)
                .with_hint("thin slopes, ragged edges and single cells cost the most; make them straighter"),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_lone_cells(count: usize) -> TerrainCost {
        let mut cylinder = Cylinder::default();
        cylinder.cells.resize(COLUMNS * ROWS, 0);
        for cell in 0..count {
            cylinder.cells[cell / 128 * 2 * COLUMNS + cell % 128 * 2] = 1;
        }
        TerrainCost::of(&cylinder)
    }

    #[test]
    fn a_lone_cell_costs_six_quads_and_the_pool_holds_845_of_them() {
        assert_eq!(with_lone_cells(1).total(), 6);
        let text = |count| with_lone_cells(count).check().map(|finding| finding.to_string()).unwrap_or_default();
        assert_eq!(text(591), "");
        assert!(text(592).contains("3,552 quads, 70%") && text(845).contains("99%"));
        assert!(text(846).ends_with("may crash; it is densest at x 144 to 151, y 80 to 95"));
    }
}
