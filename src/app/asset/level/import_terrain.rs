//! Makes edits of a level's terrain picture.

use super::apply::apply;
use super::colour_shift::{self, Shift};
use super::paint_error::PaintError;
use super::palette::{self, PALETTE};
use super::terrain;
use crate::app::asset::base::{Base, Clues, base_of};
use crate::app::asset::context::{Change, Edit, PackContext, Parts, Reading, Source};
use crate::error::Problem;
use crate::format::bitmap::pixels::{OPAQUE, Rgba};
use crate::format::level::CellKind;

const HINT: &str = "paint with a hard pencil, in the colours of the terrain; x and y count from 0 at the top left";

const MOVED_HINT: &str =
    "if the picture is of a level whose entrance was elsewhere, extract the game again and paint that picture";

const SHIFT_HINT: &str =
    "all its colours have shifted, as converting a colour profile does; save it as sRGB, without converting";

pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let picture = source.decode_png(&source.read()?)?;
    let base = base_of(source, context, Clues { stated: None, terrain: Some(&picture) })?;
    let size = terrain::size(base.written().cells().count()).map_err(|error| source.file.problem(error))?;
    if picture.size != size {
        let cause = format!("the picture is {}, and must be {size}, a pixel for each cell", picture.size);
        return Err(source.file.problem(cause).with_hint("undo the scaling or the cropping"));
    }
    let mut pixels = picture.pixels.to_rgba();
    let cells_in = |pixels: &[Rgba]| {
        terrain::painted_cells(&base.official, base.written(), |index, cell| {
            kind_shown(pixels[index], cell, base.drawn_kind_of(cell))
        })
    };
    let shown = cells_in(&pixels).or_else(|errors| match colour_shift::undo(&mut pixels, base.written().cells()) {
        Shift::Undone => {
            let text = "its colours have all shifted a little, as converting a colour profile does; the nearest ones are taken";
            context.note(source.file.note(text));
            cells_in(&pixels).map_err(|errors| source.file.problem(errors).with_hint(HINT))
        }
        Shift::InDoubt => Err(source.file.problem(errors).with_hint(SHIFT_HINT)),
        Shift::None if matches!(errors.cause, PaintError::NotForPainting(CellKind::Entrance)) => Err(source.file.problem(errors).with_hint(MOVED_HINT)),
        Shift::None => Err(source.file.problem(errors).with_hint(HINT)),
    })?;
    Ok(base.reading(vec![edit_of(shown, &base, source, context)]))
}

pub fn edit_of<'g>(shown: Parts, base: &Base<'_, 'g>, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Edit<'g> {
    let diff = base.diff(shown);
    if let count @ 1.. = diff.changed.iter().count() {
        context.note(
            source.file.note(format_args!("{count} of its cells change; no edited level has been tried in the game")),
        );
    }
    source.edit(Change::Parts(apply, diff.into()))
}

/// `drawn` is the kind as which the picture showed the cell when it was written.
fn kind_shown(pixel: Rgba, cell: u32, drawn: usize) -> Result<usize, PaintError> {
    let own = palette::kind_of(cell);
    // An eraser makes pixels transparent, whatever they were.
    if pixel == PALETTE[own].rgba() || pixel == PALETTE[drawn].rgba() || (cell == 0 && pixel[3] == 0) {
        return Ok(own);
    }
    match (PALETTE.iter().position(|kind| kind.rgba() == pixel), pixel) {
        (Some(kind), _) => Ok(kind),
        (None, [red, green, blue, OPAQUE]) => Err(PaintError::UnknownColour([red, green, blue])),
        (None, _) => Err(PaintError::Transparent),
    }
}
