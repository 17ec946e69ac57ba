//! The level list: edits of single values in it, and keeping its copies of the levels' rules right.

use std::collections::BTreeSet;

use super::LEVEL;
use super::rules::{COPY_OF, DELETE};
use super::side_files::list_in;
use crate::app::asset::base::Base;
use crate::app::asset::context::{
    Applied, Baseline, Change, Column, DerivedEntry, EntryLookup, FileChange, MergedEntry, PackContext, Part,
    PartError, PartValue, Parts, Reading, Source, read_small,
};
use crate::app::asset::whole_file::{self, Split};
use crate::app::level_names;
use crate::error::Problem;
use crate::format::LevelList;
use crate::format::level::{EntityKind, Level};
use crate::format::level_list::{self, Row};
use crate::game::Entry;
use crate::support::name;

/// A longer list is only ever replaced whole. The game's has 125 rows.
const MAX_ROWS: usize = 1000;
/// The columns that are copies from the level, each with the rule that it follows.
const COPIES: [(Column, &str); 3] =
    [(Column::Seconds, "seconds"), (Column::ToSave, "to_save"), (Column::Lemmings, "count")];

/// The keys of the rules that the change sets, and of which the list holds a copy.
fn copied_rules(change: &FileChange<'_>) -> Vec<&'static str> {
    let parts = change.change.diff().into_iter().flat_map(|diff| diff.changed.iter_without_cells());
    let keys = parts.filter_map(|(part, _)| match part {
        // An entrance that comes or goes changes the sum of the counts.
        Part::Rule(Some(entity), DELETE | COPY_OF) if entity.shown.kind() == EntityKind::Entrance => Some("count"),
        Part::Rule(_, key) => Some(key),
        _ => None,
    });
    keys.filter(|key| COPIES.iter().any(|(_, rule)| rule == key)).collect()
}

fn value_of(row: &Row, column: Column) -> PartValue {
    match column {
        Column::Id => PartValue::Text(row.id.as_str().into()),
        Column::Title => PartValue::Text(row.title.as_str().into()),
        Column::Seconds => PartValue::Number(row.seconds.into()),
        Column::ToSave => PartValue::Number(row.to_save.into()),
        Column::Lemmings => PartValue::Number(row.lemmings.into()),
    }
}

fn set(row: &mut Row, column: Column, value: &PartValue) {
    match (column, value) {
        (Column::Id, PartValue::Text(text)) => row.id = text.to_string(),
        (Column::Title, PartValue::Text(text)) => row.title = text.to_string(),
        (Column::Seconds, &PartValue::Number(number)) => row.seconds = number as u32,
        (Column::ToSave, &PartValue::Number(number)) => row.to_save = number as u32,
        (Column::Lemmings, &PartValue::Number(number)) => row.lemmings = number as u32,
        _ => {}
    }
}

/// The row with the numbers of the level in `entry`.
fn with_numbers_of(entry: &Entry, row: &Row) -> Option<Row> {
    let level = Level::from_bytes(&read_small(entry)?).ok()?;
    Some(Row { seconds: level.seconds, to_save: level.to_save.into(), lemmings: level.lemmings(), ..row.clone() })
}

fn level_name(list: &str, row: &Row) -> String {
    name::fold(&[name::folder(list), &row.id, LEVEL].concat())
}

fn parts_of(list: &LevelList) -> impl Iterator<Item = (Part, PartValue)> {
    let rows = list.rows.iter().take(MAX_ROWS + 1).enumerate();
    rows.flat_map(|(slot, row)| Column::ALL.map(|column| (Part::Row(slot, column), value_of(row, column))))
}

pub fn describe(entry: &Entry, _: EntryLookup<'_>) -> Option<Baseline> {
    let bytes = read_small(entry)?;
    let digests = parts_of(&LevelList::from_bytes(&bytes).ok()?).filter_map(|(_, value)| value.digest()).collect();
    Some(Baseline { digests, ..Baseline::of_content(&bytes) })
}

pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    whole_file::read(source, context, |bytes, base| {
        let mut list = LevelList::from_bytes(bytes).ok()?;
        if let Some(row) = base.swapped_row().filter(|&row| row < list.rows.len()) {
            list.rows.swap(0, row);
        }
        split(&list, base, source, context)
    })
}

/// `None` unless the list has as many rows as its base.
fn split(list: &LevelList, base: &Base<'_, '_>, source: &Source<'_>, context: &PackContext<'_, '_>) -> Option<Split> {
    if !context.is_mod() || list.rows.len() > MAX_ROWS || parts_of(list).count() != base.official.iter().count() {
        return None;
    }
    let level_of = |row: &Row| {
        let name = level_name(&source.path, row);
        context.source(&name).map(|own| own.file.clone()).or_else(|| context.originals.find(&name))
    };
    let mut shown = Parts::default();
    for (slot, row) in list.rows.iter().enumerate() {
        // The copies follow from the merged level, so they are nobody's change.
        let level = level_of(row);
        let is_copy = |column: Column| level.is_some() && COPIES.iter().any(|&(copy, _)| copy == column);
        let own = Column::ALL.into_iter().filter(|&column| !is_copy(column));
        shown.extend(own.map(|column| (Part::Row(slot, column), value_of(row, column))));
        let is_edited =
            |&(column, _): &(Column, &str)| !base.written().has_value(&Part::Row(slot, column), &value_of(row, column));
        if COPIES.iter().any(is_edited)
            && level.and_then(|level| with_numbers_of(&level, row)).is_some_and(|right| right != *row)
        {
            let cause =
                format!("the numbers in the row of {} stay those of the level, which is what the game plays", row.id);
            context.warn(source.file.problem(cause).with_hint("change them in the level's rules file"));
        }
    }
    let diff = base.diff(shown);
    let diff = diff.select(|part| {
        let Part::Row(slot, column) = part else { return None };
        let row = &list.rows[slot];
        let is_only_row = !row.is_blank() && list.rows.iter().filter(|other| other.is_for(&row.id)).count() == 1;
        let is_known_by_id = is_only_row && !diff.changed.has(&Part::Row(slot, Column::Id));
        Some(if is_known_by_id { Part::LevelRow(name::fold(&row.id), column) } else { part })
    });
    Some(Split { change: Change::Parts(apply, diff.into()), is_complete: true })
}

pub fn apply(bytes: &[u8], parts: &Parts) -> Result<Applied, PartError> {
    let mut list = LevelList::from_bytes(bytes)?;
    // Rows by their place go first, since they may bring the ids that the others look for.
    for (part, value) in parts.iter() {
        if let Part::Row(slot, column) = part {
            let row = list.rows.get_mut(slot).ok_or_else(|| PartError::new(&part, "the list has no such row"))?;
            set(row, column, &value);
        }
    }
    for (part, value) in parts.iter() {
        if let Part::LevelRow(id, column) = part {
            for row in list.rows.iter_mut().filter(|row| row.is_for(&id)) {
                set(row, column, &value);
            }
        }
    }
    Ok(list.to_bytes()?.into())
}

/// Copies the numbers of the edited levels into their rows. For a mod that is all of them, whatever was edited;
/// `pack` copies only those that a rules file changed.
pub fn reconcile<'a>(
    merged: &[MergedEntry<'a>],
    find: EntryLookup<'_>,
    context: &PackContext<'_, '_>,
) -> Vec<DerivedEntry<'a>> {
    let is_concerned = |entry: &&MergedEntry<'_>| {
        name::has_suffix(&entry.name, LEVEL) || name::has_suffix(&entry.name, level_list::FILE_NAME)
    };
    let lists: BTreeSet<String> =
        merged.iter().filter(is_concerned).map(|entry| level_names::list_beside(&entry.name)).collect();
    lists.into_iter().filter_map(|list| reconcile_list(list, merged, find, context)).collect()
}

fn reconcile_list<'a>(
    list_name: String,
    merged: &[MergedEntry<'a>],
    find: EntryLookup<'_>,
    context: &PackContext<'_, '_>,
) -> Option<DerivedEntry<'a>> {
    let mut list = list_in(&find(&list_name)?).filter(|list| list.rows.len() <= MAX_ROWS)?;
    let official = context.originals.find(&list_name).as_ref().and_then(list_in).unwrap_or_default();
    let old_list = list.clone();
    let mut derived_from = Vec::new();
    for (slot, row) in list.rows.iter_mut().enumerate() {
        let level_name = level_name(&list_name, row);
        let edited = merged.iter().find(|entry| entry.name.eq_ignore_ascii_case(&level_name));
        if edited.is_none() && (!context.is_mod() || official.rows.get(slot) == Some(row)) {
            continue;
        }
        let Some(right) = find(&level_name).and_then(|level| with_numbers_of(&level, row)) else { continue };
        let changes = edited.map_or(&[][..], |entry| &entry.changes);
        for (column, rule) in COPIES {
            if context.is_mod() || changes.iter().any(|change| copied_rules(change).contains(&rule)) {
                set(row, column, &value_of(&right, column));
            }
        }
        if *row != old_list.rows[slot] {
            derived_from
                .extend(changes.iter().filter(|one| one.change.diff().is_none() || !copied_rules(one).is_empty()));
        }
    }
    if list == old_list {
        return None;
    }
    Some(DerivedEntry { name: list_name, bytes: list.to_bytes().ok()?, derived_from })
}
