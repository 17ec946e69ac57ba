//! A level's cells as a picture, and a painted picture as cells.

use super::paint_error::{PaintError, PaintErrors};
use super::palette::{self, PALETTE};
use crate::app::asset::context::Parts;
use crate::format::bitmap::pixels::{self, Picture, Pixels, Size};
use crate::format::level::{COLUMNS, CellKind, cell};

/// Why a level's cells make no picture.
#[derive(Debug, thiserror::Error)]
pub enum GridError {
    #[error("its {0} cells are no whole number of rows")]
    PartialRow(usize),
    #[error(transparent)]
    Size(#[from] pixels::SizeError),
}

pub fn size(cell_count: usize) -> Result<Size, GridError> {
    if !cell_count.is_multiple_of(COLUMNS) {
        return Err(GridError::PartialRow(cell_count));
    }
    Ok(Size { width: COLUMNS as u32, height: (cell_count / COLUMNS) as u32 }.checked()?)
}

/// The cells in the order of a picture's pixels.
pub fn top_row_first(cells: &[u32]) -> impl Iterator<Item = u32> {
    cells.rchunks(COLUMNS).flatten().copied()
}

pub fn picture(cells: &[u32]) -> Result<Picture, GridError> {
    picture_of_kinds(top_row_first(cells).map(palette::kind_of))
}

/// `kinds` has an index into [`PALETTE`] for each cell, top row first.
pub fn picture_of_kinds(kinds: impl Iterator<Item = usize>) -> Result<Picture, GridError> {
    let colours = PALETTE.iter().map(|kind| kind.rgba()).collect();
    let indices: Vec<u8> = kinds.map(|kind| kind as u8).collect();
    Ok(Picture { size: size(indices.len())?, pixels: Pixels::indexed(colours, indices) })
}

/// The cells of a file that was `written` with these cells. `kind_at` is given a pixel's index and the cell that was
/// written there, and says which kind in [`PALETTE`] the file has now.
pub fn painted_cells(
    official: &Parts,
    written: &Parts,
    kind_at: impl Fn(usize, u32) -> Result<usize, PaintError>,
) -> Result<Parts, PaintErrors> {
    let mut cells = Vec::new();
    let mut errors: Option<PaintErrors> = None;
    for (index, (official, written)) in official.cells().zip(written.cells()).enumerate() {
        match kind_at(index, written).and_then(|kind| painted(written, kind)) {
            Ok(cell) if cell == written => cells.push(as_part(official, cell)),
            Ok(cell) => cells.push(Some(cell)),
            Err(cause) => {
                errors.get_or_insert(PaintErrors { x: index % COLUMNS, y: index / COLUMNS, cause, count: 0 }).count += 1
            }
        }
    }
    let mut shown = Parts::default();
    shown.set_cells(&cells);
    errors.map_or(Ok(shown), Err)
}

/// Whether an entity is still in the way is only known once all have been moved or deleted.
fn painted(cell: u32, kind: usize) -> Result<u32, PaintError> {
    if kind == palette::kind_of(cell) {
        return Ok(cell);
    }
    PALETTE[kind].kind.value().ok_or(PaintError::NotForPainting(PALETTE[kind].kind))
}

/// The value of a cell's part in a level that has `cell` there. `None` if an entity is why it is not the `official` one.
pub fn as_part(official: u32, cell: u32) -> Option<u32> {
    if cell == official {
        return Some(cell);
    }
    // An entrance's cells follow from its position.
    let [old, new] = [official, cell].map(|cell| cell::without_owner(cell, cell::NO_LANDING));
    let is_free = CellKind::owner_of(old).is_none() && CellKind::owner_of(new).is_none();
    (old != new && is_free).then_some(new)
}
