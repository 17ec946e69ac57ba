//! Makes edits of a level's rules.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;

use super::apply::apply;
use super::rules::{Rule, RuleMap, RuleValues, Section};
use super::side_files::{RULES, level_path};
use super::stated::{Located, StatedRules};
use super::{check_values, rows, rules_toml};
use crate::app::asset::base::{Base, Clues, base_of, stored};
use crate::app::asset::context::{
    Change, Edit, EntityKey, PackContext, Part, PartValue, Reading, Shape, Source, read_small,
};
use crate::app::characters::{self, Lacking};
use crate::app::{level_names, limits};
use crate::error::Problem;
use crate::format::CodePage;
use crate::format::level::{EntityKind, Level};
use crate::format::level_list::{self, MAX_TITLE_SIZE};
use crate::game::Entry;
use crate::support::name;

/// Why a title cannot go into the level list.
#[derive(Debug, thiserror::Error)]
enum TitleError {
    #[error("a title is in Windows-1252, which cannot hold {0}")]
    Characters(Lacking),
    #[error("the title has {0} characters, and may have {MAX_TITLE_SIZE}")]
    TooLong(usize),
    #[error("a title is kept in {}, which lacks this level", level_list::FILE_NAME)]
    NoRow,
}

pub fn read<'g>(source: &Source<'g>, context: &PackContext<'_, 'g>) -> Result<Reading<'g>, Problem> {
    let stated = rules_toml::read(&source.read_document(limits::RULES_FILE, context)?)
        .map_err(|error| source.file.problem(error))?;
    let base = base_of(source, context, Clues { stated: Some(&stated), terrain: None })?;
    // A file that is written by hand, or shared, has only the tables that it needs.
    if stated.provenance.is_some() {
        warn_of_missing_tables(&stated, &base, source, context);
    }
    // The rule is for the terrain picture beside the file too.
    reading_of(&stated, true, &base, source, context)
}

/// What these values change in the level and in its row of the list. They are shared as a rules file of only those.
/// `may_have_cells` says that `paint_wall` may have work to do even if no value changes.
pub fn reading_of<'g>(
    stated: &StatedRules,
    may_have_cells: bool,
    base: &Base<'_, 'g>,
    source: &Source<'g>,
    context: &PackContext<'_, 'g>,
) -> Result<Reading<'g>, Problem> {
    let values: RuleMap = stated.values.iter().map(|stated| stated.value.clone()).collect();
    for Located { value: (rule, _), place } in &stated.values {
        check_values::check(*rule, &values, &base.rules)
            .map_err(|error| source.file.problem(format!("{place}: {error}")))?;
    }
    if values.keys().any(|rule| rule.is_new) {
        check_level_beside(base, source, context)?;
    }
    let mut shown = base.rules.parts_of(&values);
    let title_part = stored::title_part(&source.target.name());
    let mut title = None;
    if let Some(Located { value, place }) = &stated.title {
        let checked = checked_title(value, &title_part, base)
            .map_err(|error| source.file.problem(format!("{place}: {error}")))?;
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
    let paints_wall = stated.paints_wall && (may_have_cells || !of_level.edited.is_empty());
    let edits = vec![source.edit(Change::Parts(apply, of_level.into()))];
    let mut reading = Reading { edits, shared: Vec::new(), paints_wall };
    if title.is_some() {
        let target = context
            .originals
            .target(&level_names::list_beside(&source.path))
            .map_err(|error| source.file.problem(error))?;
        let of_list = diff.select(|part| Some(part).filter(|part| *part == title_part));
        reading.edits.push(Edit { target, change: Change::Parts(rows::apply, of_list.into()) });
    }
    if !diff.is_empty() || paints_wall {
        let is_needed = |rule: Rule| {
            base.rules.parts_of_rule(rule, &values).unwrap_or_default().iter().any(|(part, _)| diff.has(part))
        };
        let needed: RuleMap = values.clone().into_iter().filter(|&(rule, _)| is_needed(rule)).collect();
        let text = rules_toml::write(
            title.as_deref().filter(|_| diff.has(&title_part)),
            paints_wall.then_some(true),
            &needed,
            None,
        );
        let path = [level_path(source), RULES].concat();
        reading.shared.push(base.share(Shape::Rules, path.clone(), Entry::in_memory(&path, text.into_bytes())));
    }
    Ok(reading)
}

/// Extracting the modded game over the folder gives it a level that has the file's new entities already.
fn check_level_beside(base: &Base<'_, '_>, source: &Source<'_>, context: &PackContext<'_, '_>) -> Result<(), Problem> {
    let Some(beside) = context.source(level_path(source)) else { return Ok(()) };
    let Some(level) = read_small(&beside.file).and_then(|bytes| Level::from_bytes(&bytes).ok()) else { return Ok(()) };
    let known: BTreeSet<&EntityKey> = base.rules.keys.values().collect();
    if RuleValues::of(&level).keys.values().all(|key| known.contains(key)) {
        return Ok(());
    }
    let name = name::file_name(&beside.path);
    let cause = format!("it adds entities, and was not written from the {name} beside it, which has new ones already");
    let hint = format!(
        "if you extracted the modded game into this folder, delete {name} and the other files that it gave for this level"
    );
    context.refuse(source.file.problem(cause).with_hint(hint))
}

/// Taking a table out is the first thing that one tries, and gives its values to the next entity.
fn warn_of_missing_tables(
    stated: &StatedRules,
    base: &Base<'_, '_>,
    source: &Source<'_>,
    context: &PackContext<'_, '_>,
) {
    for &kind in EntityKind::ALL {
        let own = stated
            .values
            .iter()
            .map(|stated| stated.value.0)
            .filter(|rule| rule.section == Section::Entities(kind) && !rule.is_new);
        let written = base.rules.keys.keys().filter(|entity| entity.kind() == kind).count();
        if let Some(count) = own.map(|rule| rule.index + 1).max().filter(|&count| count < written) {
            let cause = format!(
                "it has {count} of [[{}s]], and the level has {written}; they count by their order",
                kind.name()
            );
            context.warn(
                source.file.problem(cause).with_hint("to delete an entity, keep its table and set delete = true"),
            );
        }
    }
}

fn checked_title(title: &str, part: &Part, base: &Base<'_, '_>) -> Result<String, TitleError> {
    if base.written().has_value(part, &PartValue::Text(title.into())) {
        return Ok(title.to_owned());
    }
    if !base.official.has(part) && !base.written().has(part) {
        return Err(TitleError::NoRow);
    }
    let title: String = title.nfc().collect();
    if let Some(lacking) = Lacking::in_line(&title, CodePage::of(level_list::FILE_NAME)) {
        return Err(TitleError::Characters(lacking));
    }
    match title.chars().count() {
        size if size > MAX_TITLE_SIZE => Err(TitleError::TooLong(size)),
        _ => Ok(title),
    }
}
