//! Takes a whole `.LVL` file. In a mod, one that differs only in rules and cells becomes edits of just those.

use std::collections::BTreeMap;

use super::apply::apply;
use super::rules::Rule;
use super::tiled::MapFile;
use super::{LEVEL, MAP, RULES, TERRAIN, baseline, import_rules, import_terrain, terrain};
use crate::app::asset::context::{
    Baseline, Claim, Digest, Edit, EntryLookup, GameEntries, Importer, PackContext, Part, PartEdits, PartValue, Source,
    read_small,
};
use crate::app::wording::counted;
use crate::error::Problem;
use crate::format::level::{COLUMNS, Level};
use crate::game::Entry;
use crate::observer::Collector;
use crate::support::name;

/// The importer of an `.LVL` file.
pub struct LevelFile;

impl Importer for LevelFile {
    fn recognise(&self, path: &str, _: &GameEntries<'_>) -> Option<Claim> {
        name::has_suffix(path, LEVEL).then(|| Claim::Whole(path.to_owned()))
    }

    fn file_for(&self, _: &str) -> Option<String> {
        None
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let whole = source.as_it_is()?;
        if whole.is_empty() || !context.purpose.is_mod() {
            return Ok(whole);
        }
        let Ok(file) = source.read() else { return Ok(whole) };
        let Ok(level) = Level::from_bytes(&file) else { return Ok(whole) };
        let recorded = source.baseline.clone().filter(|recorded| recorded.cells.is_some());
        let Some(baseline) = recorded.or_else(|| context.current_baseline(source)) else { return Ok(whole) };
        note_disagreements(&level, &baseline, source, context);

        let Some(edits) = differences(&level, &baseline) else { return Ok(whole) };
        let gives_the_file = |current: Vec<u8>| apply(&current, &edits.values).is_ok_and(|result| result == file);
        if source.target.old_content().is_some_and(gives_the_file) || is_baseline_otherwise(level, &baseline) {
            return Ok(edits.into_edits(source.target.clone()));
        }
        Ok(whole)
    }

    fn baseline(&self, entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
        let bytes = read_small(entry)?;
        Some(of_file(&bytes, &Level::from_bytes(&bytes).ok()?))
    }
}

pub fn of_file(bytes: &[u8], level: &Level) -> Baseline {
    Baseline { content: Some(Digest::of(bytes)), ..baseline::of_level(level, None) }
}

/// The rules and cells that differ. `None` if a cell of an entity does.
fn differences(level: &Level, baseline: &Baseline) -> Option<PartEdits> {
    let mut edits = PartEdits { is_from_whole_entry: true, ..PartEdits::new(apply) };
    for (rule, value) in Rule::all(level) {
        if *baseline.rules.get(&rule.baseline_key())? != value {
            edits.values.insert(rule.part(), PartValue::Number(value));
        }
    }
    let old_cells = baseline::cells_in(baseline).filter(|cells| cells.len() == level.cylinder.cells.len())?;
    for (index, (old, new)) in
        terrain::top_row_first(&old_cells).zip(terrain::top_row_first(&level.cylinder.cells)).enumerate()
    {
        if terrain::without_entrance(old) != terrain::without_entrance(new) {
            edits.values.insert(Part::Cell { x: index % COLUMNS, y: index / COLUMNS }, terrain::change(old, new)?);
        }
    }
    Some(edits)
}

/// Whether the level differs from the baseline's in nothing but rules and cells. This needs no copy of that level,
/// which an official update may have replaced.
fn is_baseline_otherwise(mut level: Level, baseline: &Baseline) -> bool {
    for (rule, value) in Rule::all(&level) {
        rule.set(&mut level, baseline.rules.get(&rule.baseline_key()).copied().unwrap_or(value));
    }
    level.cylinder.cells = baseline::cells_in(baseline).unwrap_or_default();
    level.to_bytes().is_ok_and(|bytes| baseline.is_content(&bytes))
}

/// Says which file counts, where a changed level and the files beside it have different values.
fn note_disagreements(level: &Level, baseline: &Baseline, source: &Source<'_>, context: &PackContext<'_, '_>) {
    let quiet = PackContext { observer: &Collector::default(), ..*context };
    let beside = |suffix: &str| context.source(&[&source.path, suffix].concat());
    let own_name = name::file_name(&source.path);
    let note = |other: &Source<'_>, what: String, is_edited: bool| {
        let winner = if is_edited {
            "this file counts, since it was edited there"
        } else {
            "the level counts, since this file was not edited there"
        };
        context.observer.note(other.file.note(format_args!("{what}; {winner}")));
    };

    let mut rules =
        Vec::from_iter(beside(RULES).and_then(|other| Some((other, import_rules::read(other, &quiet).ok()?))));
    let mut cells =
        Vec::from_iter(beside(TERRAIN).and_then(|other| Some((other, import_terrain::read(other, &quiet).ok()?))));
    if let Some(other) = beside(MAP)
        && let Ok((changes, painted)) = MapFile::changes(other, &quiet)
    {
        rules.push((other, changes));
        cells.push((other, painted));
    }

    for (other, changes) in rules {
        let edits = changes.level_edits();
        let own: BTreeMap<Rule, i64> = Rule::all(level).into_iter().collect();
        for (rule, stated) in changes.stated {
            let Some(&value) = own.get(&rule) else { continue };
            if value != stated && baseline.rules.get(&rule.baseline_key()) != Some(&value) {
                note(other, format!("it has {rule} = {stated}, and {own_name} has {value}"), edits.has(&rule.part()));
            }
        }
    }

    let Some(own) = differences(level, baseline) else { return };
    for (other, painted) in cells {
        let differs = |(part, value): &(&Part, &PartValue)| {
            matches!(part, Part::Cell { .. }) && painted.values.get(part) != Some(value)
        };
        let (edited, unedited): (Vec<_>, Vec<_>) =
            own.values.iter().filter(differs).partition(|(part, _)| painted.has(part));
        for (cells, is_edited) in [(edited, true), (unedited, false)] {
            if let Some((first, _)) = cells.first() {
                note(
                    other,
                    format!("it differs from {own_name} in {}, such as {first}", counted(cells.len() as u64, "cell")),
                    is_edited,
                );
            }
        }
    }
}
