//! Makes edits of a level's rules.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::apply::apply;
use super::rules::{Allowed, Rule};
use super::side_files::{RULES, level_path};
use super::stated::{Located, StatedRules};
use super::{rows, rules_toml};
use crate::app::asset::base::{Base, Clues, base_of, stored};
use crate::app::asset::context::{Change, Edit, PackContext, Part, PartValue, Reading, Shape, Source};
use crate::app::characters::{self, Lacking};
use crate::app::{level_names, limits};
use crate::error::Problem;
use crate::format::CodePage;
use crate::format::level_list::{self, MAX_TITLE_SIZE};
use crate::game::Entry;

/// Why a value cannot go into the level.
#[derive(Debug, thiserror::Error)]
enum ValueError {
    #[error("the level has {count} of [[{kind}s]], and none can be added")]
    NoSuchEntity { kind: &'static str, count: usize },
    #[error("{key} is {value}, and must be {allowed}")]
    OutOfRange { key: &'static str, value: i64, allowed: Allowed },
    #[error("a title is in Windows-1252, which cannot hold {0}")]
    TitleCharacters(Lacking),
    #[error("the title has {0} characters, and may have {MAX_TITLE_SIZE}")]
    TitleTooLong(usize),
    #[error("a title is kept in {}, which lacks this level", level_list::FILE_NAME)]
    NoRow,
}

pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let stated = rules_toml::read(&source.read_document(limits::RULES_FILE, context)?)
        .map_err(|error| source.file.problem(error))?;
    let base = base_of(source, context, Clues { stated: Some(&stated), terrain: None })?;
    reading_of(&stated, &base, source, context)
}

/// What these values change in the level and in its row of the list. They are shared as a rules file of only those.
pub fn reading_of<'g>(
    stated: &StatedRules,
    base: &Base<'_, 'g>,
    source: &Source<'g>,
    context: &PackContext<'_, 'g>,
) -> Result<Reading<'g>, Problem> {
    let problem = |place: &str, error: ValueError| source.file.problem(format!("{place}: {error}"));
    let mut values = BTreeMap::new();
    for &Located { value: (rule, value), ref place } in &stated.values {
        check_value(rule, value, base).map_err(|error| problem(place, error))?;
        values.insert(rule, value);
    }
    let mut shown = base.rules.parts_of(&values);
    let title_part = stored::title_part(&source.target.name());
    let mut title = None;
    if let Some(Located { value, place }) = &stated.title {
        let checked = checked_title(value, &title_part, base).map_err(|error| problem(place, error))?;
        shown.set(title_part.clone(), PartValue::Text(checked.as_str().into()));
        title = Some(checked);
    }
    let diff = base.diff(shown);
    if let Some(Located { place, .. }) =
        stated.title.as_ref().filter(|title| title.value.contains('&') && diff.edited.has(&title_part))
    {
        context
            .warn(source.file.problem(format!("{place}: {}", characters::UNDRAWN)).with_hint(characters::UNDRAWN_HINT));
    }

    let of_level = diff.select(|part| Some(part).filter(|part| *part != title_part));
    let mut reading = Reading { edits: vec![source.edit(Change::Parts(apply, of_level.into()))], shared: Vec::new() };
    if title.is_some() {
        let target = context
            .originals
            .target(&level_names::list_beside(&source.path))
            .map_err(|error| source.file.problem(error))?;
        let of_list = diff.select(|part| Some(part).filter(|part| *part == title_part));
        reading.edits.push(Edit { target, change: Change::Parts(rows::apply, of_list.into()) });
    }
    if !diff.is_empty() {
        values.retain(|&rule, _| base.rules.part_of(rule).is_some_and(|part| diff.has(&part)));
        let text = rules_toml::write(title.as_deref().filter(|_| diff.has(&title_part)), &values, None);
        let path = [level_path(source), RULES].concat();
        reading.shared.push(base.share(Shape::Rules, path.clone(), Entry::in_memory(&path, text.into_bytes())));
    }
    Ok(reading)
}

/// A value that lrx wrote is right, whatever it is.
fn check_value(rule: Rule, value: i64, base: &Base<'_, '_>) -> Result<(), ValueError> {
    if let Some(entity) = rule.entity().filter(|entity| !base.rules.keys.contains_key(entity)) {
        let count = base.rules.keys.keys().filter(|other| other.kind() == entity.kind()).count();
        return Err(ValueError::NoSuchEntity { kind: entity.kind().name(), count });
    }
    if base.rules.values.get(&rule) == Some(&value) {
        return Ok(());
    }
    rule.check(value).map_err(|allowed| ValueError::OutOfRange { key: rule.key(), value, allowed })
}

fn checked_title(title: &str, part: &Part, base: &Base<'_, '_>) -> Result<String, ValueError> {
    if base.written().has_value(part, &PartValue::Text(title.into())) {
        return Ok(title.to_owned());
    }
    if !base.official.has(part) && !base.written().has(part) {
        return Err(ValueError::NoRow);
    }
    let title: String = title.nfc().collect();
    if let Some(lacking) = Lacking::in_line(&title, CodePage::of(level_list::FILE_NAME)) {
        return Err(ValueError::TitleCharacters(lacking));
    }
    match title.chars().count() {
        size if size > MAX_TITLE_SIZE => Err(ValueError::TitleTooLong(size)),
        _ => Ok(title),
    }
}
