//! The level list: edits of single values in it, and keeping its copies of the levels' rules right.

use std::collections::BTreeSet;

use super::LEVEL;
use super::rules::{Rule, Setting};
use crate::app::asset::context::{
    Baseline, Claim, DerivedEntry, Digest, Edit, EntryLookup, GameEntries, Importer, MergedEntry, PackContext, Part,
    PartEdits, PartError, PartValue, PartValues, Source, read_small,
};
use crate::app::level_names;
use crate::error::Problem;
use crate::format::LevelList;
use crate::format::level::Level;
use crate::format::level_list::{self, Row};
use crate::game::Entry;
use crate::support::name;

const ID: &str = "id";
const TITLE: &str = "title";
const SECONDS: &str = "seconds";
const TO_SAVE: &str = "to_save";
const LEMMINGS: &str = "lemmings";
const COLUMNS: [&str; 5] = [ID, TITLE, SECONDS, TO_SAVE, LEMMINGS];
/// A longer list is only ever replaced whole. The game's has 125 rows.
const MAX_ROWS: usize = 1000;

/// The importer of a whole `LEVELMAP.DAT`.
pub struct ListFile;

impl Importer for ListFile {
    fn recognise(&self, path: &str, _: &GameEntries<'_>) -> Option<Claim> {
        name::file_name(path).eq_ignore_ascii_case(level_list::FILE_NAME).then(|| Claim::Whole(path.to_owned()))
    }

    fn file_for(&self, _: &str) -> Option<String> {
        None
    }

    fn import<'g>(&self, source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        let whole = source.as_it_is()?;
        if whole.is_empty() || !context.purpose.is_mod() {
            return Ok(whole);
        }
        let recorded = source.baseline.clone().filter(|recorded| !recorded.parts.is_empty());
        let baseline = context.current_baseline(source).map(|current| recorded.unwrap_or(current));
        match read(&source.file).zip(baseline).and_then(|(list, baseline)| differences(&list, &baseline)) {
            Some(edits) => Ok(edits.into_edits(source.target.clone())),
            None => Ok(whole),
        }
    }

    fn baseline(&self, entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
        let bytes = read_small(entry)?;
        let rows = LevelList::from_bytes(&bytes).ok()?.rows;
        let parts = rows.iter().take(MAX_ROWS + 1).flat_map(values_of).map(|value| digest(&value)).collect();
        Some(Baseline { parts, ..Baseline::of_content(&bytes) })
    }
}

fn read(entry: &Entry) -> Option<LevelList> {
    LevelList::from_bytes(&read_small(entry)?).ok()
}

/// In the order of [`COLUMNS`].
fn values_of(row: &Row) -> [PartValue; 5] {
    let [seconds, to_save, lemmings] =
        [row.seconds, row.to_save, row.lemmings].map(|number| PartValue::Number(number.into()));
    [PartValue::Text(row.id.clone()), PartValue::Text(row.title.clone()), seconds, to_save, lemmings]
}

fn digest(value: &PartValue) -> Digest {
    match value {
        PartValue::Number(number) => Digest::of(&number.to_le_bytes()),
        PartValue::Text(text) => Digest::of(text.as_bytes()),
        PartValue::Bytes(bytes) => Digest::of(bytes),
    }
}

/// `None` unless the list has as many rows as the baseline's.
fn differences(list: &LevelList, baseline: &Baseline) -> Option<PartEdits> {
    if list.rows.len() > MAX_ROWS || list.rows.len() * COLUMNS.len() != baseline.parts.len() {
        return None;
    }
    let mut edits = PartEdits { is_from_whole_entry: true, ..PartEdits::new(apply) };
    for (slot, (row, old)) in list.rows.iter().zip(baseline.parts.chunks(COLUMNS.len())).enumerate() {
        let values = values_of(row);
        let is_only_row = !row.is_blank() && list.rows.iter().filter(|other| other.is_for(&row.id)).count() == 1;
        let is_known_by_id = is_only_row && digest(&values[0]) == old[0];
        for ((column, value), old) in COLUMNS.into_iter().zip(values).zip(old) {
            if digest(&value) != *old {
                let part = if is_known_by_id {
                    Part::LevelRow { id: name::fold(&row.id), column }
                } else {
                    Part::Row { slot, column }
                };
                edits.values.insert(part, value);
            }
        }
    }
    Some(edits)
}

/// `is_official` says that the title undoes a mod's.
pub fn title_edit(level_name: &str, title: String, is_official: bool) -> PartEdits {
    let mut edits = PartEdits::new(apply);
    let part = Part::LevelRow { id: name::fold(level_names::id_of(level_name)), column: TITLE };
    let list = if is_official { &mut edits.undone } else { &mut edits.values };
    list.insert(part, PartValue::Text(title));
    edits
}

fn apply(bytes: &[u8], values: &PartValues) -> Result<Vec<u8>, PartError> {
    let mut list = LevelList::from_bytes(bytes)?;
    // Rows by their place go first, since they may bring the ids that the others look for.
    for (part, value) in values {
        if let &Part::Row { slot, column } = part {
            set(
                list.rows.get_mut(slot).ok_or_else(|| PartError::new(part, "the list has no such row"))?,
                column,
                value,
            );
        }
    }
    for (part, value) in values {
        if let Part::LevelRow { id, column } = part {
            for row in list.rows.iter_mut().filter(|row| row.is_for(id)) {
                set(row, column, value);
            }
        }
    }
    Ok(list.to_bytes()?)
}

fn set(row: &mut Row, column: &str, value: &PartValue) {
    match (column, value) {
        (ID, PartValue::Text(text)) => row.id.clone_from(text),
        (TITLE, PartValue::Text(text)) => row.title.clone_from(text),
        (SECONDS, &PartValue::Number(number)) => row.seconds = number as u32,
        (TO_SAVE, &PartValue::Number(number)) => row.to_save = number as u32,
        (LEMMINGS, &PartValue::Number(number)) => row.lemmings = number as u32,
        _ => {}
    }
}

/// Copies the numbers of the edited levels into their rows. For a mod that is all of them, whatever was edited;
/// `pack` copies only those that a rules file changed.
pub fn reconcile(merged: &[MergedEntry], find: EntryLookup<'_>, context: &PackContext<'_, '_>) -> Vec<DerivedEntry> {
    let is_concerned = |entry: &&MergedEntry| {
        name::has_suffix(&entry.name, LEVEL) || name::has_suffix(&entry.name, level_list::FILE_NAME)
    };
    let lists: BTreeSet<String> =
        merged.iter().filter(is_concerned).map(|entry| level_names::list_beside(&entry.name)).collect();
    lists.into_iter().filter_map(|list| reconcile_list(list, merged, find, context)).collect()
}

fn reconcile_list(
    list_name: String,
    merged: &[MergedEntry],
    find: EntryLookup<'_>,
    context: &PackContext<'_, '_>,
) -> Option<DerivedEntry> {
    let mut list = read(&find(&list_name)?).filter(|list| list.rows.len() <= MAX_ROWS)?;
    let official = context.originals.find(&list_name).as_ref().and_then(read).unwrap_or_default();
    let numbers = |row: &Row| [row.seconds, row.to_save, row.lemmings];
    let is_mod = context.purpose.is_mod();
    let mut derived_from = Vec::new();
    for (slot, row) in list.rows.iter_mut().enumerate() {
        let level_name = name::fold(&[name::folder(&list_name), &row.id, LEVEL].concat());
        let edited = merged.iter().find(|entry| entry.name.eq_ignore_ascii_case(&level_name));
        let is_row_edited = official.rows.get(slot).is_none_or(|old| old.id != row.id || numbers(old) != numbers(row));
        if edited.is_none() && !(is_mod && is_row_edited) {
            continue;
        }
        let Some(level) = find(&level_name).and_then(|entry| Level::from_bytes(&read_small(&entry)?).ok()) else {
            continue;
        };
        let is_rule = |part: &Part, wanted: &str| matches!(part, Part::Rule { key, .. } if *key == wanted);
        let is_copied =
            |key: &str| is_mod || edited.is_some_and(|entry| entry.parts.iter().any(|part| is_rule(part, key)));
        let before = numbers(row);
        if is_copied(Rule::Seconds.key()) {
            row.seconds = level.seconds;
        }
        if is_copied(Rule::ToSave.key()) {
            row.to_save = level.to_save.into();
        }
        if is_copied(Setting::Count.key()) {
            row.lemmings = level.lemmings();
        }
        if numbers(row) == before {
            continue;
        }
        if edited.is_none() {
            let cause =
                format!("the numbers in the row of {} stay those of the level, which is what the game plays", row.id);
            context.observer.warn(Problem::new(&list_name, cause).with_hint("change them in the level's rules file"));
        }
        derived_from.push(level_name);
    }
    if derived_from.is_empty() {
        return None;
    }
    Some(DerivedEntry { name: list_name, bytes: list.to_bytes().ok()?, derived_from })
}
