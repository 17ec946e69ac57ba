//! From the stored form of a base to its parts, and from a level to that form.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use crate::app::asset::context::{Baseline, Column, Part, PartValue, Parts, Shape};
use crate::app::asset::level::rules::{Access, DELETE, EntityName, Rule, RuleMap, RuleValue, RuleValues, entity_named};
use crate::app::asset::level::stated::{Provenance, StatedRules};
use crate::app::asset::level::terrain;
use crate::app::{level_names, limits};
use crate::format::level::{EntityRef, Level};
use crate::support::name;

/// Stands beside an entity's rules.
const ID: &str = "id";

/// Whether the baseline has what a file of this shape needs. Earlier releases recorded some files by their content only.
pub fn describes(shape: Shape, baseline: &Baseline, stated: Option<&StatedRules>) -> bool {
    let recorded = baseline.as_written().written_from.as_deref().and_then(Provenance::parse);
    let own = stated.and_then(|stated| stated.provenance);
    let is_from_other_extraction = own.zip(recorded).is_some_and(|(own, recorded)| own != recorded);
    if is_from_other_extraction {
        return false;
    }
    match shape {
        Shape::Bytes | Shape::Picture => baseline.content.is_some(),
        Shape::Wall | Shape::Lines | Shape::Rows => !baseline.digests.is_empty(),
        Shape::Rules => !baseline.rules.is_empty(),
        Shape::Map if baseline.links.is_none() && stated.is_some_and(|stated| stated.shows_every_entity) => false,
        Shape::Level | Shape::Terrain | Shape::Map => baseline.cells.is_some(),
    }
}

/// `None` if the cells are damaged. `entry` is the name of the entry that is described.
pub fn parts_in(shape: Shape, baseline: &Baseline, entry: &str) -> Option<Parts> {
    let digests = baseline.digests.iter().map(|&digest| PartValue::Digest(digest));
    let content = baseline.content.map(PartValue::Digest);
    let row_part = |index: usize| Part::Row(index / Column::ALL.len(), Column::ALL[index % Column::ALL.len()]);
    Some(match (shape, content) {
        (Shape::Bytes | Shape::Picture | Shape::Lines, None) => Parts::default(),
        (Shape::Bytes, Some(content)) => Parts::from_iter([(Part::Content, content)]),
        (Shape::Picture, Some(content)) => {
            // An opaque picture has no digests, since its colours are all that it shows.
            let values = [content.clone()].into_iter().chain(digests).chain([content, PartValue::Absent]);
            [Part::Content, Part::Colours, Part::Alpha].into_iter().zip(values).collect()
        }
        (Shape::Lines, _) => Parts::of_lines(digests),
        (Shape::Wall, _) => (0..).map(Part::Tile).zip(digests).collect(),
        (Shape::Rows, _) => (0..).map(row_part).zip(digests).collect(),
        (Shape::Level | Shape::Rules | Shape::Terrain | Shape::Map, _) => {
            let rules = rules_in(baseline);
            let mut parts = rules.parts_of(&rules.values);
            parts.extend(baseline.title.as_deref().map(|title| (title_part(entry), PartValue::Text(title.into()))));
            parts.extend(baseline.remainder.map(|digest| (Part::Remainder, PartValue::Digest(digest))));
            parts.set_cells(&Vec::from_iter(terrain::top_row_first(&cells_in(baseline)?).map(Some)));
            parts
        }
    })
}

/// The parts of a level list, with the first row and the `swapped_row` in their own places again.
pub fn unswapped(parts: Parts, swapped_row: Option<usize>) -> Parts {
    let Some(other) = swapped_row else { return parts };
    let own_place = |part: Part| match part {
        Part::Row(0, column) => Part::Row(other, column),
        Part::Row(row, column) if row == other => Part::Row(0, column),
        _ => part,
    };
    parts.iter().map(|(part, value)| (own_place(part), value)).collect()
}

/// The title of the level with this name.
pub fn title_part(level: &str) -> Part {
    Part::LevelRow(name::fold(level_names::id_of(level)), Column::Title)
}

pub fn of_rules(level: &Level) -> Baseline {
    let RuleValues { values, keys } = RuleValues::of(level);
    let mut rules: BTreeMap<String, i64> = BTreeMap::new();
    let mut links: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (rule, value) in values.into_iter().filter(|(rule, _)| rule.key() != DELETE) {
        let key = stored_key(rule.entity().map(|name| name.entity), rule.key());
        match value {
            RuleValue::Number(number) => _ = rules.insert(key, number),
            names => _ = links.insert(key, names.names().iter().map(EntityName::to_string).collect()),
        }
    }
    for (entity, key) in keys {
        rules.extend(key.id.map(|id| (stored_key(Some(entity), ID), id.into())));
    }
    Baseline { rules, links: Some(links), ..Baseline::default() }
}

fn stored_key(entity: Option<EntityRef>, key: &str) -> String {
    entity.map_or_else(|| key.to_owned(), |entity| format!("{}.{}.{key}", entity.kind().name(), entity.index()))
}

/// Keys that only a later lrx knows are passed over.
pub fn rules_in(baseline: &Baseline) -> RuleValues {
    let rule_named = |stored: &str| match stored.split('.').collect::<Vec<&str>>()[..] {
        [kind, index, key] => Rule::named(entity_named(kind, index)?, key),
        _ => Rule::of_level_named(stored),
    };
    let number = |(stored, &value): (&String, &i64)| {
        let rule = rule_named(stored).filter(|rule| !matches!(rule.access(), Access::Targets(..) | Access::Partner))?;
        Some((rule, RuleValue::Number(value)))
    };
    let link = |(stored, names): (&String, &Vec<String>)| {
        let rule = rule_named(stored)?;
        let mut names = names.iter().filter_map(|name| name.parse().ok());
        match rule.access() {
            Access::Partner => Some((rule, RuleValue::Entity(names.next()?))),
            Access::Targets(..) => Some((rule, RuleValue::Entities(names.collect()))),
            _ => None,
        }
    };
    let mut values: RuleMap = baseline.rules.iter().filter_map(number).collect();
    values.extend(baseline.links.iter().flatten().filter_map(link));
    let mut entities: Vec<EntityName> = values.keys().filter_map(|rule| rule.entity()).collect();
    entities.dedup();
    values.extend(entities.into_iter().filter_map(|name| Some((Rule::named(name, DELETE)?, RuleValue::Number(0)))));
    RuleValues::new(values, |entity| (*baseline.rules.get(&stored_key(Some(entity), ID))?).try_into().ok())
}

pub fn objects_in(baseline: &Baseline) -> impl Iterator<Item = (EntityRef, [i64; 4])> {
    let entity = |name: &str| name.split_once(' ').and_then(|(kind, index)| entity_named(kind, index));
    let in_range = |pixels: i64| pixels.clamp(i32::MIN.into(), i32::MAX.into());
    baseline.objects.iter().filter_map(move |(name, &rectangle)| Some((entity(name)?, rectangle.map(in_range))))
}

pub fn runs_of(level: &Level) -> String {
    let mut runs = String::new();
    for run in level.cylinder.cells.chunk_by(|a, b| a == b) {
        let _ = write!(runs, "{:x}*{} ", run[0], run.len());
    }
    runs.pop();
    runs
}

/// `None` if they cannot be read.
pub fn cells_in(baseline: &Baseline) -> Option<Vec<u32>> {
    let mut cells = Vec::new();
    for run in baseline.cells.as_deref().unwrap_or_default().split_whitespace() {
        let (cell, count) = run.split_once('*')?;
        let end = cells.len().checked_add(count.parse().ok()?)?;
        if end > limits::RECORD_FILE.max / size_of::<u32>() {
            return None;
        }
        cells.resize(end, u32::from_str_radix(cell, 16).ok()?);
    }
    Some(cells)
}

/// Whether the baseline lacks anything that a file of this shape needs, which states these rules.
pub fn lacks_any(shape: Shape, baseline: &Baseline, stated: Option<&StatedRules>) -> bool {
    let lacks = |entity: Option<EntityRef>, key: &str| {
        let key = stored_key(entity, key);
        !baseline.rules.contains_key(&key) && baseline.links.as_ref().is_none_or(|links| !links.contains_key(&key))
    };
    let lacks_entity = |entity: EntityRef| [ID, "x", "y"].into_iter().any(|key| lacks(Some(entity), key));
    let lacks_rule = |rule: Rule| {
        let entity = rule.entity().map(|name| name.entity);
        entity.is_some_and(lacks_entity) || (rule.key() != DELETE && lacks(entity, rule.key()))
    };
    let mut stated_rules =
        stated.iter().flat_map(|stated| &stated.values).map(|stated| stated.value.0).filter(|rule| !rule.is_new);
    let lacks_title = baseline.title.is_none() && stated.is_some_and(|stated| stated.title.is_some());
    let lacks_most_kinds = baseline.links.is_none() && matches!(shape, Shape::Rules | Shape::Map);
    // A whole level states every rule. It only gets here if it has been changed, so there is no need to hurry.
    shape == Shape::Level || lacks_title || lacks_most_kinds || stated_rules.any(lacks_rule)
}

/// Takes what the baseline lacks from `now`, which describes the game of today. An entity that an update has added is
/// not lacking, unless the record is from before its kind had rules.
pub fn fill_in(baseline: &mut Baseline, now: Baseline) {
    let entity_of = |key: &str| key.rsplit_once('.').map(|(entity, _)| entity.to_owned());
    let known: BTreeSet<Option<String>> = baseline.rules.keys().map(|key| entity_of(key)).chain([None]).collect();
    let knows_every_kind = baseline.links.is_some();
    for (key, value) in now.rules {
        if !baseline.rules.contains_key(&key) && (!knows_every_kind || known.contains(&entity_of(&key))) {
            if let Some(written) = &mut baseline.written {
                written.rules.entry(key.clone()).or_insert(value);
            }
            baseline.rules.insert(key, value);
        }
    }
    if !knows_every_kind {
        if let Some(written) = &mut baseline.written {
            written.links.clone_from(&now.links);
        }
        baseline.links = now.links;
    }
    baseline.title = baseline.title.take().or(now.title);
}

/// What a shared file of this shape needs of the baseline.
pub fn cut_to(shape: Shape, baseline: &Baseline) -> Baseline {
    let written = baseline.written.as_deref().map(|written| cut_to(shape, written).into());
    let Baseline { rules, links, title, cells, old_colours, .. } = baseline.clone();
    match shape {
        Shape::Rules => Baseline { rules, links, title, written, ..Baseline::default() },
        Shape::Terrain => Baseline { cells, old_colours, written, ..Baseline::default() },
        _ => Baseline { stored: None, written, ..baseline.clone() },
    }
}
