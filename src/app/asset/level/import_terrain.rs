//! Makes edits of a level's terrain picture.

use super::colour_shift::{self, Shift};
use super::paint_error::PaintError;
use super::palette::{self, PALETTE, Swatch};
use super::terrain::{self, CellBaseline};
use super::{RULES, TERRAIN, baseline, claim_side_file, level_path, part_path, rules_toml};
use crate::app::asset::context::{
    Baseline, Claim, Edit, EntryLookup, GameEntries, Importer, PackContext, Part, PartEdits, SharedFile, Source,
    Sources,
};
use crate::app::{limits, text};
use crate::error::Problem;
use crate::format::bitmap::pixels::{OPAQUE, Picture, Pixels, Rgba};
use crate::format::level::COLUMNS;
use crate::game::Entry;
use crate::support::name;

const HINT: &str = "paint with a hard pencil, in the colours of the terrain; x and y count from 0 at the top left";

const SHIFT_HINT: &str =
    "all its colours have shifted, as converting a colour profile does; save it as sRGB, without converting";

/// The importer of an `.LVL.png` file.
pub struct TerrainPng;

impl Importer for TerrainPng {
    fn recognise(&self, path: &str, originals: &GameEntries<'_>) -> Option<Claim> {
        claim_side_file(path, TERRAIN, originals)
    }

    fn missing_whole(&self, source: &Source<'_>, sources: &Sources<'_>, _: &GameEntries<'_>) -> Option<String> {
        let level = super::level_path(source);
        (source.target.old.is_none() && !sources.contains_key(&name::fold(level))).then(|| format!("level {level}"))
    }

    fn file_for(&self, entry_path: &str) -> Option<String> {
        part_path(entry_path, TERRAIN)
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let edits = read(source, context)?;
        note_painting(&edits, source, context);
        Ok(edits.into_edits(source.target.clone()))
    }

    fn baseline(&self, entry: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
        baseline::of_entry(entry, find, |level, _| baseline::of_cells(level))
    }

    fn share(&self, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Vec<SharedFile>, Problem> {
        let baseline = Some(compared_with(source, &source.decode_png(&source.read()?)?, context)?);
        Ok(vec![SharedFile { path: source.path.clone(), data: source.file.clone(), baseline }])
    }
}

pub fn note_painting(edits: &PartEdits, source: &Source<'_>, context: &PackContext<'_, '_>) {
    let count = edits.values.keys().filter(|part| matches!(part, Part::Cell { .. })).count();
    if count > 0 {
        context.observer.note(
            source.file.note(format_args!("{count} of its cells change; no edited level has been tried in the game")),
        );
    }
}

fn compared_with(source: &Source<'_>, picture: &Picture, context: &PackContext<'_, '_>) -> Result<Baseline, Problem> {
    if let Some(recorded) = source.baseline.as_ref().filter(|recorded| recorded.cells.is_some()) {
        return Ok(recorded.clone());
    }
    let rules = context
        .source(&[level_path(source), RULES].concat())
        .and_then(|rules| rules.read_within(limits::RULES_FILE).ok());
    let rules = text::decode_leniently(rules.as_deref().unwrap_or_default());
    let values = baseline::unrecorded_values(source, rules_toml::provenance(&rules), context)?;
    let old_colours = has_old_colours(picture, &baseline::cells_in(&values).unwrap_or_default(), &rules);
    Ok(Baseline { old_colours, cells: values.cells, ..Baseline::default() })
}

/// Earth on a deadly cell is an edit in a picture of today, and none in one with the first palette. So the picture must
/// show which it is, by its own palette or by a cell that only one of the two gives that colour. Failing that, the
/// rules file beside it tells: it got its positions when the palette changed.
fn has_old_colours(picture: &Picture, cells: &[u32], rules: &str) -> bool {
    let mut is_in_doubt = false;
    for (index, cell) in terrain::top_row_first(cells).enumerate() {
        let kind = palette::kind_of(cell);
        let old_kind = palette::old_kind_of(cell);
        if kind == old_kind {
            continue;
        }
        match picture.at((index % COLUMNS) as u32, (index / COLUMNS) as u32) {
            Some(pixel) if pixel == PALETTE[kind].rgba() => return false,
            Some(pixel) if pixel == PALETTE[old_kind].rgba() && PALETTE[old_kind].kind.value().is_none() => {
                return true;
            }
            _ => is_in_doubt = true,
        }
    }
    let has_positions =
        || rules_toml::read(rules).is_ok_and(|stated| stated.values.iter().any(|stated| stated.value.0.is_position()));
    match &picture.pixels {
        _ if !is_in_doubt => false,
        Pixels::Indexed { palette, .. } if palette.iter().eq(&PALETTE.each_ref().map(Swatch::rgba)) => false,
        Pixels::Indexed { palette, .. } if palette.len() == palette::OLD_PALETTE_SIZE => true,
        _ => !has_positions(),
    }
}

/// What the picture changes.
pub fn read(source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<PartEdits, Problem> {
    let picture = source.decode_png(&source.read()?)?;
    let baseline = compared_with(source, &picture, context)?;
    let cells =
        CellBaseline::of(&baseline).ok_or_else(|| source.file.problem("its cells in the mod's record are damaged"))?;
    let size = terrain::size(&cells.official).map_err(|error| source.file.problem(error))?;
    if picture.size != size {
        let cause = format!("the picture is {}, and must be {size}, a pixel for each cell", picture.size);
        return Err(source.file.problem(cause).with_hint("undo the scaling or the cropping"));
    }
    // Most pictures of a folder are just as lrx wrote them.
    if cells.official == cells.written && terrain::picture(&cells.written).is_ok_and(|written| written == picture) {
        return Ok(PartEdits::new(super::apply::apply));
    }
    let mut pixels = picture.pixels.to_rgba();
    let shown = |pixels: &[Rgba]| cells.edits(|index, cell| kind_shown(pixels[index], cell, baseline.old_colours));
    let errors = match shown(&pixels) {
        Ok(edits) => return Ok(edits),
        Err(errors) => errors,
    };
    match colour_shift::undo(&mut pixels, &cells.written) {
        Shift::Undone => {
            let text = "its colours have all shifted a little, as converting a colour profile does; the nearest ones are taken";
            context.observer.note(source.file.note(text));
            shown(&pixels).map_err(|errors| source.file.problem(errors).with_hint(HINT))
        }
        Shift::InDoubt => Err(source.file.problem(errors).with_hint(SHIFT_HINT)),
        Shift::None => Err(source.file.problem(errors).with_hint(HINT)),
    }
}

fn kind_shown(pixel: Rgba, cell: u32, has_old_colours: bool) -> Result<usize, PaintError> {
    let own = palette::kind_of(cell);
    // An eraser makes pixels transparent, whatever they were.
    if pixel == PALETTE[own].rgba() || (cell == 0 && pixel[3] == 0) {
        return Ok(own);
    }
    if has_old_colours && pixel == PALETTE[palette::old_kind_of(cell)].rgba() {
        return Ok(own);
    }
    match (PALETTE.iter().position(|kind| kind.rgba() == pixel), pixel) {
        (Some(kind), _) => Ok(kind),
        (None, [red, green, blue, OPAQUE]) => Err(PaintError::UnknownColour([red, green, blue])),
        (None, _) => Err(PaintError::Transparent),
    }
}
