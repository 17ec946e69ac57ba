//! What a level's files are compared with.

use std::fmt::Write;
use std::sync::OnceLock;

use super::rules::Rule;
use super::stated::Provenance;
use super::{level_path, row_in, row_of};
use crate::app::asset::context::{Baseline, EntryLookup, PackContext, Source, read_small};
use crate::app::{level_names, limits};
use crate::error::Problem;
use crate::format::level::Level;
use crate::game::Entry;

pub fn of_rules(level: &Level, title: Option<&str>) -> Baseline {
    let rules = Rule::all(level).into_iter().map(|(rule, value)| (rule.baseline_key(), value)).collect();
    Baseline { rules, title: title.map(str::to_owned), ..Baseline::default() }
}

pub fn of_cells(level: &Level) -> Baseline {
    let mut runs = String::new();
    for run in level.cylinder.cells.chunk_by(|a, b| a == b) {
        let _ = write!(runs, "{:x}*{} ", run[0], run.len());
    }
    runs.pop();
    Baseline { cells: Some(runs), ..Baseline::default() }
}

/// The rules and the cells together.
pub fn of_level(level: &Level, title: Option<&str>) -> Baseline {
    Baseline { cells: of_cells(level).cells, ..of_rules(level, title) }
}

/// Reads the level and its title for one of the above.
pub fn of_entry(
    entry: &Entry,
    find: EntryLookup<'_>,
    describe: fn(&Level, Option<&str>) -> Baseline,
) -> Option<Baseline> {
    let level = Level::from_bytes(&read_small(entry)?).ok()?;
    let title = row_of(entry, find).map(|(_, row)| row.title);
    Some(describe(&level, title.as_deref()))
}

/// `None` if the baseline has no cells, or they cannot be read.
pub fn cells_in(baseline: &Baseline) -> Option<Vec<u32>> {
    let mut cells = Vec::new();
    for run in baseline.cells.as_ref()?.split_whitespace() {
        let (cell, count) = run.split_once('*')?;
        let end = cells.len().checked_add(count.parse().ok()?)?;
        if end > limits::RECORD_FILE.max / size_of::<u32>() {
            return None;
        }
        cells.resize(end, u32::from_str_radix(cell, 16).ok()?);
    }
    Some(cells)
}

/// The bytes to compare with when there is no record: the folder's own copy of the entry at `path`, or the game's if
/// only that one `is_meant`.
fn unrecorded(
    path: &str,
    context: &PackContext<'_, '_>,
    is_meant: impl Fn(&[u8]) -> bool,
) -> Result<Option<Vec<u8>>, Problem> {
    let original = || read_small(context.originals.at(path)?.old?);
    let Some(own) = context.source(path) else { return Ok(original()) };
    let own = own.read()?;
    if is_meant(&own) {
        return Ok(Some(own));
    }
    Ok(Some(original().filter(|original| is_meant(original)).unwrap_or(own)))
}

/// The level that a file without a recorded baseline was written from, as far as `provenance` tells.
pub fn unrecorded_level(
    part: &Source<'_>,
    provenance: Option<Provenance>,
    context: &PackContext<'_, '_>,
) -> Result<Level, Problem> {
    let is_meant = |level: &[u8]| provenance.is_none_or(|provenance| provenance.level == crc32fast::hash(level));
    let Some(file) = unrecorded(level_path(part), context, is_meant)? else {
        let problem = part.file.problem(format!("there is no {} to change", part.target.name()));
        return Err(problem.with_hint("put the level beside it, or name the game that has it"));
    };
    Level::from_bytes(&file).map_err(|error| part.file.problem(format!("its level cannot be read: {error}")))
}

/// Its rules and cells. The rules file and the terrain picture both ask, and the level is parsed only once.
pub fn unrecorded_values(
    part: &Source<'_>,
    provenance: Option<Provenance>,
    context: &PackContext<'_, '_>,
) -> Result<Baseline, Problem> {
    let checksum = provenance.map(|provenance| provenance.level);
    let cache = context.source(level_path(part)).map(|level| &level.cached_baseline);
    if let Some((_, known)) = cache.and_then(OnceLock::get).filter(|(asked, _)| *asked == checksum) {
        return Ok(known.clone());
    }
    let baseline = of_level(&unrecorded_level(part, provenance, context)?, None);
    if let Some(cache) = cache {
        cache.get_or_init(|| (checksum, baseline.clone()));
    }
    Ok(baseline)
}

/// Likewise its title. `None` if the level list lacks the level.
pub fn unrecorded_title(
    part: &Source<'_>,
    provenance: Option<Provenance>,
    context: &PackContext<'_, '_>,
) -> Result<Option<String>, Problem> {
    let title_in = |list: &[u8]| row_in(list, &part.target.name()).map(|(_, row)| row.title);
    let is_meant =
        |list: &[u8]| title_in(list).is_some_and(|title| provenance.is_none_or(|sums| sums.has_title(&title)));
    Ok(unrecorded(&level_names::list_beside(&part.path), context, is_meant)?.and_then(|list| title_in(&list)))
}
