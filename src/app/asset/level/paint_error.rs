//! Why cells cannot become what was painted.

use crate::format::bitmap::pixels::Rgb;
use crate::format::level::CellKind;

/// Why one cell cannot become what was painted.
#[derive(Debug, thiserror::Error)]
pub enum PaintError {
    #[error("the colour of {0} cannot be painted")]
    NotForPainting(CellKind),
    #[error("transparency is not in the palette; empty is black")]
    Transparent,
    #[error("the colour #{:02X}{:02X}{:02X} is not in the palette", .0[0], .0[1], .0[2])]
    UnknownColour(Rgb),
    #[error("the tile is not one of the terrain's tile set")]
    UnknownTile,
}

/// The first cell that cannot be painted, counted from the top left, and how many there are.
#[derive(Debug, thiserror::Error)]
#[error("x {x}, y {y}: {cause}{}", if *.count > 1 { format!(" ({count} cells have such errors)") } else { String::new() })]
pub struct PaintErrors {
    pub x: usize,
    pub y: usize,
    pub cause: PaintError,
    pub count: usize,
}
