//! Gathers the rules that a map's properties and objects state.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::document::Property;
use super::map_error::MapError;
use super::objects::{MapEntities, MapEntity};
use super::{PROVENANCE, TITLE, VERSION};
use crate::app::asset::level::rules::{Access, Allowed, DELETE, EntityName, Literal, Rule, RuleValue, RuleValues};
use crate::app::asset::level::stated::{Located, PAINT_WALL, Provenance, StatedRules};
use crate::app::wording::shortened;

/// What an object property has while it is not set.
pub const NO_OBJECT: u64 = 0;

/// Whether a rule is a property in a map. An object shows the others by its place, its size and its being there.
pub fn is_property(rule: Rule) -> bool {
    !matches!(rule.access(), Access::Axis(_) | Access::Side(_) | Access::Delete | Access::CopyOf | Access::NewDoor)
}

/// A property holds one object, so a list takes several: `left_on`, `left_on 2` and so on.
pub fn numbered(key: &str, index: usize) -> String {
    if index == 0 { key.to_owned() } else { format!("{key} {}", index + 1) }
}

fn without_number(name: &str) -> &str {
    name.trim_end_matches(|character: char| character.is_ascii_digit() || " _#".contains(character))
}

/// What a map says, and what it should be told.
#[derive(Default)]
pub struct PropertyReader {
    pub stated: StatedRules,
    /// The places of properties that are no rules.
    pub unknown: Vec<String>,
    /// The places of targets whose objects are gone.
    pub dangling: Vec<String>,
}

impl PropertyReader {
    pub fn of_map(properties: &[Property]) -> Result<Self, MapError> {
        let mut reader = Self::default();
        for Property { name, value } in properties {
            let place = format!("the map's property `{}`", shortened(name));
            match name.as_str() {
                PROVENANCE => reader.stated.provenance = value.as_str().and_then(Provenance::parse),
                VERSION => reader.stated.shows_every_entity = true,
                PAINT_WALL => {
                    reader.stated.paints_wall = value.as_bool().ok_or(MapError::WrongType(place, "of the type bool"))?
                }
                TITLE => {
                    let title = value.as_str().ok_or_else(|| MapError::WrongType(place.clone(), "a string"))?;
                    reader.stated.title = Some(Located { value: title.to_owned(), place });
                }
                _ => match Rule::of_level_named(name) {
                    Some(rule) => reader.plain_value(rule, value, place)?,
                    None => reader.unknown.push(place),
                },
            }
        }
        Ok(reader)
    }

    fn state(&mut self, rule: Rule, value: RuleValue, place: String) {
        self.stated.values.push(Located { value: (rule, value), place });
    }

    fn plain_value(&mut self, rule: Rule, value: &Value, place: String) -> Result<(), MapError> {
        let literal = match value {
            Value::Bool(flag) => Some(Literal::Flag(*flag)),
            Value::String(text) => Some(Literal::Text(text.clone())),
            _ => value.as_f64().filter(|number| number.fract() == 0.0).map(|number| Literal::Number(number as i64)),
        };
        match literal.and_then(|literal| rule.allowed().read(literal)) {
            Some(value) => self.state(rule, value, place),
            None if rule.allowed().is_number() => {
                return Err(MapError::WrongType(place, "a whole number, of the type int"));
            }
            None if rule.allowed() == Allowed::Flag => return Err(MapError::WrongType(place, "of the type bool")),
            None => return Err(MapError::WrongValue(place, rule.allowed())),
        }
        Ok(())
    }

    pub fn read_entities(&mut self, entities: &MapEntities<'_>, base: &RuleValues) -> Result<(), MapError> {
        let by_id: BTreeMap<u64, EntityName> = entities.now.iter().rev().map(|one| (one.object.id, one.name)).collect();
        for entity in &entities.now {
            for (rule, value) in entities.values_of(entity, base) {
                self.state(rule, value, entity.label());
            }
            let mut lists = self.unshown_targets(entity, entities, base);
            self.read_properties(entity, &by_id, &mut lists)?;
            for (rule, targets) in lists {
                self.state(rule, RuleValue::Entities(targets), entity.label());
            }
        }
        for rule in entities.deleted.iter().filter_map(|&entity| Rule::named(entity, DELETE)) {
            let place = rule.entity().map(|name| name.to_string()).unwrap_or_default();
            self.state(rule, RuleValue::Number(1), place);
        }
        Ok(())
    }

    /// For each list of the entity, the targets that the map was written without. Those stay.
    fn unshown_targets(
        &self,
        entity: &MapEntity<'_>,
        entities: &MapEntities<'_>,
        base: &RuleValues,
    ) -> BTreeMap<Rule, BTreeSet<EntityName>> {
        let is_unshown =
            |target: &EntityName| !self.stated.shows_every_entity || !entities.written.contains_key(&target.entity);
        let list_of = |rule: Rule| match base.values.get(&rule.of(entity.original?))? {
            RuleValue::Entities(targets) => Some((rule, targets.iter().copied().filter(is_unshown).collect())),
            _ => None,
        };
        Rule::of_entity(entity.name).filter_map(list_of).collect()
    }

    fn read_properties(
        &mut self,
        entity: &MapEntity<'_>,
        by_id: &BTreeMap<u64, EntityName>,
        lists: &mut BTreeMap<Rule, BTreeSet<EntityName>>,
    ) -> Result<(), MapError> {
        // In a map without a version, a property with the name of a newer rule is its author's note.
        let has_version = self.stated.shows_every_entity;
        let is_known = |rule: Rule| if has_version { is_property(rule) } else { rule.is_field() };
        for Property { name, value } in &entity.object.properties {
            let place = format!("the property `{}` of {}", shortened(name), entity.label());
            let list =
                Rule::named(entity.name, without_number(name)).filter(|rule| rule.allowed() == Allowed::Entities);
            let Some(rule) = list.or(Rule::named(entity.name, name)).filter(|&rule| is_known(rule)) else {
                self.unknown.push(place);
                continue;
            };
            if !matches!(rule.allowed(), Allowed::Entity | Allowed::Entities) {
                self.plain_value(rule, value, place)?;
                continue;
            }
            let id = value.as_u64().ok_or_else(|| MapError::WrongType(place.clone(), "of the type object"))?;
            match (by_id.get(&id).filter(|_| id != NO_OBJECT), list) {
                (Some(&partner), None) => self.state(rule, RuleValue::Entity(partner), place),
                (None, None) => return Err(MapError::NoPartner(entity.label())),
                (Some(&target), Some(_)) => _ = lists.entry(rule).or_default().insert(target),
                (None, Some(_)) if id == NO_OBJECT => {}
                (None, Some(_)) => self.dangling.push(place),
            }
        }
        Ok(())
    }
}
