//! A level's cells as a picture, and painted cells as edits.

use super::apply::apply;
use super::baseline;
use super::paint_error::{PaintError, PaintErrors};
use super::palette::{self, PALETTE};
use crate::app::asset::context::{Baseline, Part, PartEdits, PartValue};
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

pub fn size(cells: &[u32]) -> Result<Size, GridError> {
    if !cells.len().is_multiple_of(COLUMNS) {
        return Err(GridError::PartialRow(cells.len()));
    }
    Ok(Size { width: COLUMNS as u32, height: (cells.len() / COLUMNS) as u32 }.checked()?)
}

/// The cells in the order of a picture's pixels.
pub fn top_row_first(cells: &[u32]) -> impl Iterator<Item = u32> {
    cells.rchunks(COLUMNS).flatten().copied()
}

pub fn picture(cells: &[u32]) -> Result<Picture, GridError> {
    picture_of_kinds(cells, top_row_first(cells).map(palette::kind_of))
}

/// `kinds` has an index into [`PALETTE`] for each of the cells, top row first.
pub fn picture_of_kinds(cells: &[u32], kinds: impl Iterator<Item = usize>) -> Result<Picture, GridError> {
    let colours = PALETTE.iter().map(|kind| kind.rgba()).collect();
    Ok(Picture { size: size(cells)?, pixels: Pixels::indexed(colours, kinds.map(|kind| kind as u8).collect()) })
}

/// The cells that a terrain file is compared with.
pub struct CellBaseline {
    pub official: Vec<u32>,
    /// What the file showed when it was written. It differs only if the game was modded then.
    pub written: Vec<u32>,
}

impl CellBaseline {
    pub fn of(baseline: &Baseline) -> Option<Self> {
        let official = baseline::cells_in(baseline)?;
        let written =
            baseline.written.as_deref().and_then(baseline::cells_in).filter(|written| written.len() == official.len());
        Some(Self { written: written.unwrap_or_else(|| official.clone()), official })
    }

    /// What a terrain file changes. `shown` is given a pixel's index and the cell that was written there, and says
    /// which kind in [`PALETTE`] the file has now.
    pub fn edits(&self, shown: impl Fn(usize, u32) -> Result<usize, PaintError>) -> Result<PartEdits, PaintErrors> {
        let mut edits = PartEdits::new(apply);
        let mut errors: Option<PaintErrors> = None;
        for (index, (official, written)) in top_row_first(&self.official).zip(top_row_first(&self.written)).enumerate()
        {
            let x = index % COLUMNS;
            let y = index / COLUMNS;
            match shown(index, written).and_then(|kind| painted(written, kind)) {
                Ok(cell) if cell == written && cell == official => {}
                Ok(cell) if cell == official => {
                    _ = edits.undone.insert(Part::Cell { x, y }, PartValue::Number(cell.into()))
                }
                Ok(cell) if cell != written => {
                    _ = edits.values.insert(Part::Cell { x, y }, PartValue::Number(cell.into()))
                }
                // An installed mod had changed it when the file was written.
                Ok(cell) => edits.values.extend(change(official, cell).map(|value| (Part::Cell { x, y }, value))),
                Err(cause) => errors.get_or_insert(PaintErrors { x, y, cause, count: 0 }).count += 1,
            }
        }
        errors.map_or(Ok(edits), Err)
    }
}

fn painted(cell: u32, kind: usize) -> Result<u32, PaintError> {
    if kind == palette::kind_of(cell) {
        return Ok(cell);
    }
    // Whether an entrance is still in the way is only known once it has been moved.
    if let Some(owner) = CellKind::owner_of(without_entrance(cell)) {
        return Err(PaintError::Owned(owner));
    }
    PALETTE[kind].kind.value().ok_or(PaintError::NotForPainting(PALETTE[kind].kind.name()))
}

/// An entrance's cells follow from its position, and are empty without it.
pub fn without_entrance(cell: u32) -> u32 {
    if cell == cell::ENTRANCE { 0 } else { cell }
}

/// The edit that turns one cell into another. Cells that belong to an entity have none.
pub fn change(old: u32, new: u32) -> Option<PartValue> {
    let [old, new] = [old, new].map(without_entrance);
    let is_free = CellKind::owner_of(old).is_none() && CellKind::owner_of(new).is_none();
    (old != new && is_free).then(|| PartValue::Number(new.into()))
}
