//! Writes a level, and its rules and its terrain picture beside it.

use super::converted::Converted;
use super::gallery::{self, LevelFiles};
use super::import_level::{self, LevelFile};
use super::import_rules::RulesToml;
use super::import_terrain::TerrainPng;
use super::rows::ListFile;
use super::rules::Rule;
use super::stated::Provenance;
use super::{LEVEL, MAP, RULES, Scope, TERRAIN, baseline, palette, row_of, rules_toml, terrain, tiled};
use crate::app::asset::context::{Baseline, ConvertError, ExtractContext, PlacedEntry, Plan, content_of};
use crate::app::asset::png_file;
use crate::app::level_names;
use crate::app::own_files::TILE_SET_NAME;
use crate::error::Problem;
use crate::format::level::Level;
use crate::format::{LevelList, level_list};
use crate::game::entry::{Content, EntryReader};
use crate::support::name;

pub fn plan(plan: &mut Plan<'_>) {
    let is_tiled = plan.conversion.scope == Scope::Tiled;
    let suffixes: &[&str] = if is_tiled { &[MAP] } else { &[RULES, TERRAIN] };
    for index in plan.select(|placed| name::has_suffix(&placed.path, LEVEL)) {
        let path = plan.peek(index).path.clone();
        if suffixes.iter().all(|suffix| plan.reserve(index, &[&path, *suffix].concat())) {
            let level = plan.take(index);
            let tile_set = [name::folder(&path), TILE_SET_NAME].concat();
            if is_tiled && plan.layout.claim(&tile_set) {
                plan.add(vec![level.entry], move |context| {
                    context.put_picture(&tile_set, &tiled::tile_set_picture(), None).map(drop)
                });
            }
            plan.add(vec![level.entry], move |context| {
                write(&level, context).or_else(|error| context.fall_back(&level, error))
            });
        }
    }
    // The list stays as it is, but is read all the same: damage in it is why levels would lack their titles.
    for index in plan.select(|placed| name::file_name(placed.entry.key()) == level_list::FILE_NAME) {
        let placed = plan.take(index);
        plan.add(vec![placed.entry], move |context| {
            let file = content_of(&mut context.reader, placed.entry);
            match file.and_then(|file| LevelList::from_bytes(&file).map_err(ConvertError::malformed)) {
                Ok(_) => context.copy_for(&ListFile, &placed),
                Err(error) => context.fall_back(&placed, error),
            }
        });
    }
}

fn write(placed: &PlacedEntry<'_>, context: &mut ExtractContext<'_>) -> Result<(), ConvertError> {
    let mut reader = EntryReader::default();
    let file = content_of(&mut reader, placed.entry)?;
    let level = Level::from_bytes(&file).map_err(ConvertError::malformed)?;
    let copied = placed.write(&Content::Bytes(&file), &mut context.writer, context.observer);
    if let Ok(true) = copied {
        context.record(&placed.path, &LevelFile, &[placed.entry], || Some(import_level::of_file(&file, &level)));
    }
    context.report_if_err(copied);

    let list = context.game.table.companion(placed.entry, &level_names::list_beside(placed.entry.name()));
    let (slot, title) = row_of(placed.entry, &|_| list.clone()).map(|(slot, row)| (slot, row.title)).unzip();
    let provenance = Provenance::of(&file, title.as_deref());
    let entries = [placed.entry].into_iter().chain(&list).collect();
    let converted = Converted { placed, level, slot, title, provenance, entries };

    let files = if context.conversion.scope == Scope::Tiled {
        let map = [&placed.path, MAP].concat();
        let written = tiled::write(&map, &converted, context);
        context.report_if_err(written);
        LevelFiles::Map(map)
    } else {
        let rules = [&placed.path, RULES].concat();
        let written = write_rules(&rules, &converted, context);
        context.report_if_err(written);
        LevelFiles::Two { rules, terrain: write_terrain(&converted, context) }
    };
    let count_parts = || gallery::gallery_cost(&converted.level);
    context.add_large_to_gallery(placed.entry, count_parts, || gallery::item(&converted, files));
    Ok(())
}

fn write_rules(path: &str, converted: &Converted<'_>, context: &mut ExtractContext<'_>) -> Result<(), Problem> {
    let title = converted.title.as_deref();
    let rules = Rule::all(&converted.level);
    let text = |rules: &[(Rule, i64)]| rules_toml::write(title, rules, Some(converted.provenance));
    let without_positions: Vec<(Rule, i64)> = rules.iter().copied().filter(|(rule, _)| !rule.is_position()).collect();
    if context.keep_older_form(path, |file| file == text(&without_positions).as_bytes())
        || context.put(path, text(&rules).as_bytes())?
    {
        context.record(path, &RulesToml, &converted.entries, || Some(baseline::of_rules(&converted.level, title)));
    }
    Ok(())
}

/// Gives the picture's path, if the level has one.
fn write_terrain(Converted { placed, level, .. }: &Converted<'_>, context: &mut ExtractContext<'_>) -> Option<String> {
    let picture = match terrain::picture(&level.cylinder.cells) {
        Ok(picture) => picture,
        Err(cause) => {
            context.observer.warn(placed.entry.problem(format!("its terrain gets no picture: {cause}")));
            return None;
        }
    };
    let path = [&placed.path, TERRAIN].concat();
    let cells = &level.cylinder.cells;
    let is_older_form = |file: &[u8]| {
        let old = terrain::picture_of_kinds(cells, terrain::top_row_first(cells).map(palette::old_kind_of));
        old.is_ok_and(|old| {
            old != picture
                && png_file::read(file)
                    .is_ok_and(|found| found.size == old.size && found.pixels.has_same_colours(&old.pixels))
        })
    };
    let old_colours = context.keep_older_form(&path, is_older_form);
    let written = if old_colours { Ok(true) } else { context.put_picture(&path, &picture, None) };
    if let Ok(true) = written {
        context.record(&path, &TerrainPng, &[placed.entry], || {
            Some(Baseline { old_colours, ..baseline::of_cells(level) })
        });
    }
    context.report_if_err(written);
    Some(path)
}
