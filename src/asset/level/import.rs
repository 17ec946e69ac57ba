//! Makes patches of a level's rules and of its terrain picture.

use encoding_rs::WINDOWS_1252;

use super::rows::{self, Lemmings, RowChange};
use super::rules::{Rule, Setting};
use super::rules_toml::{self, Line, Provenance};
use super::{RULES, read_small, terrain};
use crate::asset::context::{Change, Edit, PackContext, Patch, Source};
use crate::codec::text;
use crate::format::level::Level;
use crate::format::level_list;
use crate::problem::Problem;
use crate::{name, png_file};

/// The game's buffers for names hold 128 bytes.
const MAX_TITLE_SIZE: usize = 127;

/// The path of the level that a part of it belongs to.
fn level_path<'a>(part: &'a Source<'_>) -> &'a str {
    name::split_extension(&part.path).0
}

/// What the user had before their eyes: the folder's own copy of an entry, unless `is_meant` tells
/// that it was the game's.
fn seen(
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

fn seen_level(
    part: &Source<'_>,
    provenance: Option<Provenance>,
    context: &PackContext<'_, '_>,
) -> Result<Level, Problem> {
    let is_meant = |level: &[u8]| provenance.is_none_or(|provenance| provenance.level == crc32fast::hash(level));
    let Some(file) = seen(level_path(part), context, is_meant)? else {
        let problem = part.file.problem(format!("there is no {} to change", part.target.name()));
        return Err(problem.hint("put the level beside it, or name the game that has it"));
    };
    Level::read(&file).map_err(|error| part.file.problem(format!("its level cannot be read: {error}")))
}

pub fn from_terrain<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let picture = png_file::read(&source.read()?).map_err(|error| source.file.problem(error))?;
    let rules = context.source(&[level_path(source), RULES].concat()).and_then(|rules| rules.read().ok());
    let provenance = rules.and_then(|rules| Provenance::read(&text::decode_leniently(&rules)));
    let strokes = terrain::strokes(&picture, &seen_level(source, provenance, context)?).map_err(|fault| {
        let hint = "paint with a hard pencil, in the colours of empty, earth, steel or one-way earth; \
                    x and y count from 0 at the top left";
        source.file.problem(fault).hint(hint)
    })?;
    if strokes.is_empty() {
        return Ok(Vec::new());
    }
    let note = format!("{} of its cells change; no edited level has been tried in the game", strokes.len());
    context.observer.note(source.file.note(note));
    Ok(vec![source.edit(Change::Patch(terrain::patch(strokes)))])
}

/// The values of a rules file that differ from the level's.
pub struct Changes {
    pub title: Option<String>,
    pub values: Vec<(Rule, i64)>,
    level: Level,
    has_row: bool,
}

impl Changes {
    pub fn of(source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<Self, Problem> {
        let fault = |cause: String| source.file.problem(cause);
        let text = source.read_text(WINDOWS_1252, context.observer)?;
        let (sheet, provenance) = (rules_toml::read(&text).map_err(fault)?, Provenance::read(&text));
        let level = seen_level(source, provenance, context)?;
        let mut values = Vec::new();
        for Line { value: (rule, value), number } in sheet.values {
            let Some(old) = rule.number(&level) else {
                let count = level.entities.entrances.len();
                return Err(fault(format!(
                    "line {number}: the level has {count} of [[entrances]], and none can be added"
                )));
            };
            if old.value != value {
                let out_of_range =
                    |range: String| format!("line {number}: {} is {value}, and must be {range}", rule.key());
                rule.check(value).map_err(out_of_range).map_err(fault)?;
                values.push((rule, value));
            }
        }

        let is_as_written =
            |title: &str| provenance.is_some_and(|sums| sums.title == crc32fast::hash(title.as_bytes()));
        let old_title = seen_title(source, context, |title| provenance.is_none() || is_as_written(title))?;
        let title = match (sheet.title, &old_title) {
            (Some(Line { value, number }), Some(old)) if value != *old => {
                encode_title(&value).map_err(|cause| fault(format!("line {number}: {cause}")))?;
                Some(value)
            }
            (Some(Line { value, number }), None) if !is_as_written(&value) => {
                return Err(fault(format!(
                    "line {number}: a title is kept in {}, which lacks this level",
                    level_list::FILE_NAME
                )));
            }
            _ => None,
        };
        Ok(Self { title, values, level, has_row: old_title.is_some() })
    }

    fn changed(&self, rule: Rule) -> Option<i64> {
        self.values.iter().find(|(other, _)| *other == rule).map(|&(_, value)| value)
    }

    fn value(&self, rule: Rule) -> i64 {
        self.changed(rule).or(rule.number(&self.level).map(|old| old.value)).unwrap_or(0)
    }

    /// What the game may take, but nobody is likely to mean.
    fn doubts(&self) -> Vec<String> {
        let entrances = 0..self.level.entities.entrances.len();
        let lemmings: i64 = entrances.clone().map(|index| self.value(Rule::Entrance(index, Setting::Count))).sum();
        let mut doubts = Vec::new();
        if self.value(Rule::ToSave) > lemmings {
            doubts.push(format!("to_save is {}, but there are only {lemmings} lemmings", self.value(Rule::ToSave)));
        }
        for index in entrances {
            let rules =
                [Setting::RateMin, Setting::Rate, Setting::RateMax].map(|setting| Rule::Entrance(index, setting));
            let is_changed = self.values.iter().any(|(rule, _)| rules.contains(rule));
            if is_changed && !rules.map(|rule| self.value(rule)).is_sorted() {
                doubts.push(format!("the rate of entrance {index} is not between its rate_min and rate_max"));
            }
        }
        doubts
    }
}

fn seen_title(
    source: &Source<'_>,
    context: &PackContext<'_, '_>,
    is_meant: impl Fn(&str) -> bool,
) -> Result<Option<String>, Problem> {
    let level = source.target.name();
    let title_in = |file: &[u8]| {
        Some(level_list::read(file).ok()?.into_iter().find(|row| row.is_for(level_list::id_of(&level)))?.title)
    };
    let list =
        seen(&level_list::beside(&source.path), context, |file| title_in(file).is_some_and(|title| is_meant(&title)))?;
    Ok(list.and_then(|file| title_in(&file)))
}

fn encode_title(title: &str) -> Result<Vec<u8>, String> {
    let title: String = unicode_normalization::UnicodeNormalization::nfc(title).collect();
    let is_lacking = |character: &char| *character == '\0' || WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).2;
    if let Some(character) = title.chars().find(is_lacking) {
        return Err(format!("a title is in Windows-1252, which cannot hold {character:?}"));
    }
    let bytes = WINDOWS_1252.encode(&title).0.into_owned();
    if bytes.len() > MAX_TITLE_SIZE {
        return Err(format!("the title has {} characters, and may have {MAX_TITLE_SIZE}", bytes.len()));
    }
    Ok(bytes)
}

pub fn from_rules<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
    let changes = Changes::of(source, context)?;
    let mut edits = Vec::new();
    if !changes.values.is_empty() {
        for doubt in changes.doubts() {
            context.observer.warn(source.file.problem(doubt));
        }
        edits.push(source.edit(Change::Patch(level_patch(changes.values.clone()))));
    }
    if changes.has_row
        && let Some(patch) = row_patch(source.target.name(), &changes)
    {
        let target =
            context.originals.target(&level_list::beside(&source.path)).map_err(|error| source.file.problem(error))?;
        edits.push(Edit { target, change: Change::Patch(patch) });
    }
    Ok(edits)
}

fn level_patch(values: Vec<(Rule, i64)>) -> Patch {
    let parts = values.iter().map(|(rule, _)| rule.to_string()).collect();
    Patch::new(parts, move |file, _| {
        let level = Level::read(file).map_err(|error| error.to_string())?;
        for &(rule, value) in &values {
            rule.number(&level).ok_or_else(|| format!("there is no {rule}"))?.set(file, value);
        }
        Ok(())
    })
}

/// `None` if nothing that the list has a copy of changes.
fn row_patch(level: String, changes: &Changes) -> Option<Patch> {
    let is_recounted = changes.values.iter().any(|(rule, _)| matches!(rule, Rule::Entrance(_, Setting::Count)));
    let change = RowChange {
        id: level_list::id_of(&level).to_owned(),
        slot: None,
        title: changes.title.as_deref().and_then(|title| encode_title(title).ok()),
        seconds: changes.changed(Rule::Seconds),
        to_save: changes.changed(Rule::ToSave),
        lemmings: is_recounted.then_some(Lemmings::CountedIn(level)),
    };
    (!change.is_empty()).then(|| rows::patch(vec![change]))
}
