//! The kinds of cell that a player must be able to tell apart.

use std::fmt;

use crate::format::level::{CELL_PIXELS, COLUMNS, CellKind, cell};
use crate::format::mosaic::{SIDE, TILE_COLUMNS, WIDTH};

/// What a cell should look like.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Look {
    /// The cell is not drawn.
    Air,
    Earth,
    Steel,
    /// One-way earth, with the x and y of the direction in which it can be dug. y grows downwards.
    OneWay(i8, i8),
    Deadly,
    Crumbling,
    Door,
    /// Under a gravity pad, or of no known kind. lrx does not paint this look.
    Other,
}

impl Look {
    pub fn of(cell: u32) -> Self {
        match CellKind::of(cell & !cell::FLUIDS) {
            _ if !cell::is_drawn(cell) => Self::Air,
            CellKind::Earth => Self::Earth,
            CellKind::Steel => Self::Steel,
            CellKind::NotRight => Self::OneWay(-1, 0),
            CellKind::NotLeft => Self::OneWay(1, 0),
            CellKind::NotDown => Self::OneWay(0, -1),
            CellKind::NotUp => Self::OneWay(0, 1),
            CellKind::Deadly => Self::Deadly,
            CellKind::Crumbling => Self::Crumbling,
            CellKind::Door => Self::Door,
            _ => Self::Other,
        }
    }

    /// Whether a cell that had the look `old` needs other pixels for this one. A wall shows earth wherever there is air.
    pub fn needs_paint_over(self, old: Self) -> bool {
        let is_plain = |look: Self| matches!(look, Self::Air | Self::Earth);
        self != old && self != Self::Other && !(is_plain(self) && is_plain(old))
    }
}

impl fmt::Display for Look {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Air => "air",
            Self::Earth => "earth",
            Self::Steel => "steel",
            Self::OneWay(..) => "one-way earth",
            Self::Deadly => "deadly earth",
            Self::Crumbling => "crumbling earth",
            Self::Door => "door",
            Self::Other => "terrain",
        })
    }
}

/// The pixels of a wall that a cell shows. Both are counted row by row from the top left.
pub fn pixels_of(cell: usize) -> impl Iterator<Item = usize> {
    let first = (cell / COLUMNS * WIDTH + cell % COLUMNS) * CELL_PIXELS;
    (0..CELL_PIXELS).flat_map(move |row| (0..CELL_PIXELS).map(move |column| first + row * WIDTH + column))
}

/// The tile of the wall that has a cell's pixels.
pub fn tile_of(cell: usize) -> usize {
    const CELLS_A_SIDE: usize = SIDE / CELL_PIXELS;
    cell / COLUMNS / CELLS_A_SIDE * TILE_COLUMNS + cell % COLUMNS / CELLS_A_SIDE
}
