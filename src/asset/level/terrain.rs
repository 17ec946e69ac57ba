//! A level's cells as a picture, and a repainted picture as a patch.

use super::palette::{self, PALETTE};
use crate::asset::context::Patch;
use crate::asset::wall::mosaic::COLUMNS;
use crate::format::bitmap::pixels::{OPAQUE, Picture, Pixels, Rgba, Size};
use crate::format::level::Level;

fn size(level: &Level) -> Result<Size, String> {
    let count = level.cylinder.cells.len();
    if !count.is_multiple_of(COLUMNS) {
        return Err(format!("its {count} cells are no whole number of rows"));
    }
    Size { width: COLUMNS as u32, height: (count / COLUMNS) as u32 }.checked().map_err(|error| error.to_string())
}

pub fn picture(level: &Level) -> Result<Picture, String> {
    let size = size(level)?;
    let palette = PALETTE.iter().map(|swatch| opaque(swatch.colour)).collect();
    let top_row_first = level.cylinder.cells.rchunks(COLUMNS).flatten();
    let indices = top_row_first.map(|&cell| palette::swatch_of(cell) as u8).collect();
    Ok(Picture { size, pixels: Pixels::indexed(palette, indices) })
}

fn opaque([red, green, blue]: [u8; 3]) -> Rgba {
    [red, green, blue, OPAQUE]
}

/// A cell by its index in the file, and what it is painted as.
pub struct Stroke(usize, u32);

/// What `picture` changes in `level`. Places in a fault count from the picture's top left.
pub fn strokes(picture: &Picture, level: &Level) -> Result<Vec<Stroke>, String> {
    let size = size(level)?;
    if picture.size != size {
        return Err(format!("the picture is {}, and must be {size}, a pixel for each cell", picture.size));
    }
    let (mut strokes, mut first_fault, mut faults) = (Vec::new(), None, 0);
    for (at, pixel) in picture.pixels.to_rgba().into_iter().enumerate() {
        let (x, y) = (at % COLUMNS, at / COLUMNS);
        let index = (size.height as usize - 1 - y) * COLUMNS + x;
        let cell = level.cylinder.cells[index];
        if pixel == opaque(PALETTE[palette::swatch_of(cell)].colour) {
            continue;
        }
        match paint(pixel, cell) {
            Ok(paint) => strokes.push(Stroke(index, paint)),
            Err(fault) => {
                first_fault.get_or_insert_with(|| format!("x {x}, y {y}: {fault}"));
                faults += 1;
            }
        }
    }
    match first_fault {
        None => Ok(strokes),
        Some(fault) if faults == 1 => Err(fault),
        Some(fault) => Err(format!("{fault} ({faults} pixels are at fault)")),
    }
}

fn paint(pixel: Rgba, cell: u32) -> Result<u32, String> {
    let [red, green, blue, alpha] = pixel;
    if let Some(owner) = palette::owner(cell) {
        return Err(format!("the cell belongs to the level's {owner}, and cannot be changed"));
    }
    match PALETTE.iter().find(|swatch| opaque(swatch.colour) == pixel) {
        Some(swatch) => swatch.paint.ok_or_else(|| format!("the colour of {} cannot be painted", swatch.name)),
        None if alpha != OPAQUE => Err("transparency is not in the palette; empty is black".into()),
        None => Err(format!("the colour #{red:02X}{green:02X}{blue:02X} is not in the palette")),
    }
}

pub fn patch(strokes: Vec<Stroke>) -> Patch {
    let parts = strokes.iter().map(|Stroke(index, _)| format!("cell {index}")).collect();
    Patch::new(parts, move |file, _| {
        let cylinder = Level::read(file).map_err(|error| error.to_string())?.cylinder;
        for &Stroke(index, paint) in &strokes {
            let cell = *cylinder.cells.get(index).ok_or("the level has fewer cells than the picture")?;
            if let Some(owner) = palette::owner(cell) {
                return Err(format!("a painted cell belongs to the level's {owner}"));
            }
            file[cylinder.cells_offset + 4 * index..][..4]
                .copy_from_slice(&palette::painted(cell, paint).to_le_bytes());
        }
        Ok(())
    })
}
