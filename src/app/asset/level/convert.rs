//! Writes a level, and its rules and its terrain picture beside it.

use super::converted::Converted;
use super::gallery::{self, LevelFiles};
use super::rules::RuleValues;
use super::side_files::{MAP, RULES, TERRAIN, row_of};
use super::stated::Provenance;
use super::{LEVEL, LEVEL_FILE, RULES_FILE, TERRAIN_FILE, baseline, rules_toml, terrain, tiled};
use crate::app::asset::base::{self, stored};
use crate::app::asset::context::{
    Baseline, ConvertError, Digest, ExtractContext, PlacedEntry, Plan, Scope, content_of, read_small,
};
use crate::app::asset::png_file;
use crate::app::asset::png_file::file_data::PngFile;
use crate::app::output::{Existing, Outcome};
use crate::app::own_files::TILE_SET_NAME;
use crate::app::{level_names, limits};
use crate::error::Problem;
use crate::format::level::Level;
use crate::format::{LevelList, level_list};
use crate::game::Entry;
use crate::game::entry::{Content, EntryReader};
use crate::support::name;

fn suffixes_for(scope: Scope) -> &'static [&'static str] {
    if scope == Scope::Tiled { &[MAP] } else { &[RULES, TERRAIN] }
}

pub fn plan(plan: &mut Plan<'_>) {
    if plan.conversion.scope == Scope::Basic {
        return;
    }
    let is_tiled = plan.conversion.scope == Scope::Tiled;
    let suffixes = suffixes_for(plan.conversion.scope);
    for index in plan.select(|placed| name::has_suffix(&placed.path, LEVEL)) {
        let path = plan.peek(index).path.clone();
        if suffixes.iter().all(|suffix| plan.reserve(index, &[&path, *suffix].concat())) {
            let level = plan.take(index);
            let tile_set = [name::folder(&path), TILE_SET_NAME].concat();
            if is_tiled && plan.layout.claim(&tile_set) {
                plan.add(vec![level.entry], move |context| context.put_picture(&tile_set, &tiled::tile_set_picture()));
            }
            plan.add(vec![level.entry], move |context| {
                write(&level, context).or_else(|error| context.fall_back(&level, error))
            });
        }
    }
    // The list stays as it is, but is read all the same: damage in it is why levels would lack their titles.
    for index in plan.select(|placed| name::file_name(placed.entry.key()) == level_list::FILE_NAME) {
        let file = read_small(plan.peek(index).entry);
        if let Some(Err(error)) = file.map(|file| LevelList::from_bytes(&file)) {
            let placed = plan.take(index);
            plan.add(vec![placed.entry], move |context| context.fall_back(&placed, ConvertError::malformed(&error)));
        }
    }
}

fn write(placed: &PlacedEntry<'_>, context: &mut ExtractContext<'_>) -> Result<(), ConvertError> {
    let mut reader = EntryReader::default();
    let file = content_of(&mut reader, placed.entry)?;
    let list = context.game.table.companion(placed.entry, &level_names::list_beside(placed.entry.name()));
    let (slot, title) =
        list.as_ref().and_then(|list| row_of(placed.entry.name(), list)).map(|(slot, row)| (slot, row.title)).unzip();
    let entries: Vec<&Entry> = [placed.entry].into_iter().chain(&list).collect();
    let content = Digest::of(&file);
    let made_of = content.with(title.as_deref().unwrap_or_default().as_bytes());
    let is_recorded =
        context.recorded_before(&placed.path, &entries).is_some_and(|earlier| earlier.content == Some(content));
    if is_recorded && count_side_files_if_untouched(placed, &entries, made_of, context) {
        placed.write(&Content::Bytes(&file), &mut context.writer, context.observer)?;
        return Ok(());
    }

    let level = Level::from_bytes(&file).map_err(ConvertError::malformed)?;
    let copied = placed.write(&Content::Bytes(&file), &mut context.writer, context.observer);
    let provenance = Provenance::of(&file, title.as_deref());
    let converted = Converted { placed, level, slot, title, provenance, made_of, entries };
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
    if copied? {
        context.record(&placed.path, LEVEL_FILE.baseline, &[placed.entry], || {
            Some(baseline::of_file(&file, converted.level))
        });
    }
    Ok(())
}

/// Says whether they are all just as an earlier run wrote them for this level, which then need not be parsed.
fn count_side_files_if_untouched(
    level: &PlacedEntry<'_>,
    entries: &[&Entry],
    made_of: Digest,
    context: &mut ExtractContext<'_>,
) -> bool {
    let paths: Vec<String> =
        suffixes_for(context.conversion.scope).iter().map(|suffix| [&level.path, *suffix].concat()).collect();
    let is_untouched = |path: &String| {
        let found =
            context.writer.folder.read_earlier(path, limits::MAP_FILE.max as u64).map(|file| made_of.with(&file));
        found.is_some() && found == context.recorded_before(path, entries).and_then(|earlier| earlier.stored)
    };
    if context.conversion.gallery || context.writer.existing == Existing::Overwrite || !paths.iter().all(is_untouched) {
        return false;
    }
    for path in paths {
        context.writer.count(&path, &Outcome::Identical);
    }
    true
}

fn write_rules(path: &str, converted: &Converted<'_>, context: &mut ExtractContext<'_>) -> Result<(), Problem> {
    let title = converted.title.as_deref();
    let rules = RuleValues::of(&converted.level);
    let text = rules_toml::write(title, Some(false), &rules.values, Some(converted.provenance));
    let is_older_form = |file: &[u8]| base::is_older_rules_file(file, &rules, title, converted.provenance);
    converted.emit(path, text.as_bytes(), is_older_form, RULES_FILE.baseline, stored::of_rules, context)
}

/// Gives the picture's path, if the level has one.
fn write_terrain(
    Converted { placed, level, made_of, .. }: &Converted<'_>,
    context: &mut ExtractContext<'_>,
) -> Option<String> {
    let picture = match terrain::picture(&level.cylinder.cells) {
        Ok(picture) => picture,
        Err(cause) => {
            context.observer.warn(placed.entry.problem(format!("its terrain gets no picture: {cause}")));
            return None;
        }
    };
    let path = [&placed.path, TERRAIN].concat();
    let old_colours =
        context.keep_older_form(&path, |file| base::is_older_terrain_picture(file, &level.cylinder.cells));
    let stored = || Some(made_of.with(&png_file::write(&picture).ok()?));
    let written = || Some(Baseline { old_colours, stored: stored(), ..baseline::of_cells(level) });
    if old_colours {
        context.record(&path, TERRAIN_FILE.baseline, &[placed.entry], written);
    } else {
        let file = PngFile { path: &path, picture: &picture, stamp: None };
        let result = context.emit(&path, &file, TERRAIN_FILE.baseline, &[placed.entry], written);
        context.report_if_err(result);
    }
    Some(path)
}
