//! A level's side files that have no record, and those that an earlier lrx wrote.

use super::stored;
use crate::app::asset::context::{Baseline, PackContext, Source, read_small};
use crate::app::asset::level::palette::{self, PALETTE, Swatch};
use crate::app::asset::level::rules::RuleValues;
use crate::app::asset::level::side_files::{RULES, level_path, row_of};
use crate::app::asset::level::stated::{Provenance, StatedRules};
use crate::app::asset::level::{rules_toml, terrain};
use crate::app::asset::png_file;
use crate::app::{level_names, limits, text};
use crate::error::Problem;
use crate::format::bitmap::pixels::{Picture, Pixels};
use crate::format::level::cell::*;
use crate::format::level::{COLUMNS, CellKind, Level};
use crate::game::Entry;

/// Describes the level that a side file was written from, and says whether a checksum has shown which that is.
pub fn level_baseline(
    source: &Source<'_>,
    context: &PackContext<'_, '_>,
    stated: Option<&StatedRules>,
    terrain: Option<&Picture>,
) -> Result<(Baseline, bool), Problem> {
    let beside = terrain.and_then(|_| rules_beside(source, context));
    let stated = stated.or(beside.as_ref());
    let provenance = stated.and_then(|stated| stated.provenance);
    let is_meant =
        |level: &Entry| provenance.is_some_and(|sums| read_small(level).is_some_and(|level| sums.has_level(&level)));
    let Some((level, has_checksum)) = choose(level_path(source), context, is_meant) else {
        let problem = source.file.problem(format!("there is no {} to change", source.target.name()));
        return Err(problem.with_hint("put the level beside it, or name the game that has it"));
    };
    let Some(mut baseline) = (source.file_type.baseline)(level, &|_| None) else {
        let cause = Level::from_bytes(&level.read()?).err().map_or(String::new(), |error| format!(": {error}"));
        return Err(source.file.problem(format!("its level cannot be read{cause}")));
    };

    if let Some(picture) = terrain {
        baseline.old_colours = has_old_colours(picture, &stored::cells_in(&baseline).unwrap_or_default(), stated);
    } else {
        let title_in = |list: &Entry| row_of(&source.target.name(), list).map(|(_, row)| row.title);
        let is_meant =
            |list: &Entry| title_in(list).is_some_and(|title| provenance.is_none_or(|sums| sums.has_title(&title)));
        baseline.title =
            choose(&level_names::list_beside(&source.path), context, is_meant).and_then(|(list, _)| title_in(list));
    }
    Ok((baseline, has_checksum))
}

/// The folder's own copy of the entry at `path`, or the game's if only that one `is_meant`. Says whether either is.
fn choose<'a>(
    path: &str,
    context: &'a PackContext<'_, '_>,
    is_meant: impl Fn(&Entry) -> bool,
) -> Option<(&'a Entry, bool)> {
    let own = context.source(path).map(|own| &own.file);
    let games = context.originals.at(path).and_then(|target| target.old);
    let meant = own.into_iter().chain(games).find(|entry| is_meant(entry));
    Some((meant.or(own).or(games)?, meant.is_some()))
}

/// A terrain picture has no checksum of its own.
fn rules_beside(picture: &Source<'_>, context: &PackContext<'_, '_>) -> Option<StatedRules> {
    let file = context.source(&[level_path(picture), RULES].concat())?.read_within(limits::RULES_FILE).ok()?;
    rules_toml::read(&text::decode_leniently(&file)).ok()
}

/// Whether `file` is an untouched rules file for this level, from an lrx that knew fewer rules.
pub fn is_older_rules_file(file: &[u8], rules: &RuleValues, title: Option<&str>, provenance: Provenance) -> bool {
    let Ok(stated) = rules_toml::read(&text::decode_leniently(file)) else { return false };
    !stated.paints_wall && stated.is_as_written(rules, title, provenance)
}

/// Whether `file` shows these cells in the first palette, and that looks different from today's.
pub fn is_older_terrain_picture(file: &[u8], cells: &[u32]) -> bool {
    let is_in_file = |old: Picture| {
        png_file::read(file).is_ok_and(|found| found.size == old.size && found.pixels.has_same_colours(&old.pixels))
    };
    cells.iter().any(|&cell| cell > STEEL && old_kind_of(cell) != palette::kind_of(cell))
        && terrain::picture_of_kinds(terrain::top_row_first(cells).map(old_kind_of)).is_ok_and(is_in_file)
}

/// How many kinds the first palette had.
const OLD_PALETTE_SIZE: usize = 15;

/// The kind that the first palette gave the cell. It looked only at the six lowest bits of a free cell, and knew no
/// solid cells of entities but doors.
#[inline]
pub fn old_kind_of(cell: u32) -> usize {
    const OLD_BITS: u32 = STEEL | NOT_RIGHT | NOT_LEFT | NOT_DOWN | NOT_UP;
    match cell {
        _ if CellKind::owner_of(cell).is_none() => palette::kind_of(cell & OLD_BITS),
        _ if cell & (SOLID | DOOR) == SOLID => CellKind::OtherSolid as usize,
        _ => palette::kind_of(cell),
    }
}

/// Earth on a deadly cell is an edit in a picture of today, and none in one with the first palette. So the picture must
/// show which it is, by its own palette or by a cell that only one of the two gives that colour. Failing that, the
/// rules file beside it tells: it got its positions when the palette changed.
fn has_old_colours(picture: &Picture, cells: &[u32], rules: Option<&StatedRules>) -> bool {
    let mut is_in_doubt = false;
    for (index, cell) in terrain::top_row_first(cells).enumerate() {
        let kind = palette::kind_of(cell);
        let old_kind = old_kind_of(cell);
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
    let has_positions = || rules.is_some_and(|stated| stated.values.iter().any(|stated| stated.value.0.is_position()));
    match &picture.pixels {
        _ if !is_in_doubt => false,
        Pixels::Indexed { palette, .. } if palette.iter().eq(&PALETTE.each_ref().map(Swatch::rgba)) => false,
        Pixels::Indexed { palette, .. } if palette.len() == OLD_PALETTE_SIZE => true,
        _ => !has_positions(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_cells_get_their_names() {
        for (cell, name, old_name) in [
            (0x3, "steel", "steel"),
            (0x41, "deadly earth", "earth"),
            (0x101, "crumbling earth", "earth"),
            (0x40, "other, not solid", "empty"),
            (0x403, "door", "door"),
            (0x82, "entrance", "entrance"),
            (0x2000, "lava", "lava"),
            (0x8002, "gravity pad", "gravity pad"),
            (0x8003, "gravity pad, solid", "other, solid"),
            (0x203, "steel in water", "other, solid"),
            (0x4003, "steel in acid", "other, solid"),
        ] {
            assert_eq!(
                (PALETTE[palette::kind_of(cell)].kind.name(), PALETTE[old_kind_of(cell)].kind.name()),
                (name, old_name)
            );
        }
        assert_eq!([0x8003, 0x41].map(CellKind::owner_of), [Some(CellKind::GravityPad), None]);
    }
}
