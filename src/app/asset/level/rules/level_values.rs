//! The values that one level has, and the parts that a file's values stand for.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::{Access, COPY_OF, EntityName, KIND, NEW, Rule, RuleValue, Section};
use crate::app::asset::context::{Digest, EntityKey, Part, PartValue, Parts};
use crate::format::level::{COLUMNS, Door, EntityKind, EntityRef, GravityPad, Level, Trigger};

pub type RuleMap = BTreeMap<Rule, RuleValue>;

/// The rules of one level with their values, and the keys of the entities that they belong to.
pub struct RuleValues {
    pub values: RuleMap,
    pub keys: BTreeMap<EntityRef, EntityKey>,
}

/// `by_id` has the entities that have rules.
fn value_in(level: &Level, rule: Rule, by_id: &HashMap<i64, EntityRef>) -> Option<RuleValue> {
    let entities = &level.entities;
    let named = |id: i64| by_id.get(&id).map(|&entity| EntityName::from(entity));
    Some(match rule.access() {
        Access::Field(get, _) | Access::Setting(get, _) | Access::Fixed(get) => {
            RuleValue::Number(get(level, rule.index)?)
        }
        Access::Axis(axis) => RuleValue::Number(entities.position(rule.entity()?.entity).map(|at| [at.x, at.y][axis])?),
        Access::Side(side) => {
            let edges = entities.doors[rule.index].edges();
            RuleValue::Number(edges[side + 2] - edges[side])
        }
        Access::Targets(event, order) => {
            let commands = entities.triggers[rule.index].commands_on(event)?.iter().filter(|one| one.order == order);
            RuleValue::Entities(commands.filter_map(|command| named(command.target.into())).collect())
        }
        Access::Partner => RuleValue::Entity(named(entities.teleporters[rule.index].partner_id.into())?),
        Access::Delete => RuleValue::Number(0),
        Access::CopyOf | Access::NewDoor => return None,
    })
}

impl RuleValues {
    pub fn of(level: &Level) -> Self {
        let with_rules = || level.entities.iter().filter(|(entity, _)| Section::Entities(entity.kind()).has_rules());
        let by_id = with_rules().map(|(entity, common)| (common.id.into(), entity)).collect();
        let rules = Rule::of_level().chain(with_rules().flat_map(|(entity, _)| Rule::of_entity(entity)));
        let values = rules.filter_map(|rule| Some((rule, value_in(level, rule, &by_id)?))).collect();
        Self::new(values, |entity| Some(level.entities.get(entity)?.id))
    }

    pub fn new(values: RuleMap, id_of: impl Fn(EntityRef) -> Option<u16>) -> Self {
        let mut counts: BTreeMap<(EntityKind, Option<u16>), usize> = BTreeMap::new();
        let mut keys = BTreeMap::new();
        for EntityName { entity: shown, .. } in values.keys().filter_map(|rule| rule.entity()) {
            keys.entry(shown).or_insert_with(|| {
                let id = id_of(shown);
                let count = counts.entry((shown.kind(), id)).or_default();
                *count += 1;
                EntityKey { shown, id, twin: *count - 1, added: None }
            });
        }
        Self { values, keys }
    }

    pub fn is_gravity_pad(&self, trigger: EntityRef) -> bool {
        let pad = Trigger::GravityPad(GravityPad::default()).kind();
        Rule::named(trigger, KIND).and_then(|rule| self.values.get(&rule)) == Some(&RuleValue::Number(pad.into()))
    }

    /// What the rule has if a file that states these values says nothing of it. A copy starts as its original, and a
    /// new door as a plain, closed one with no place or size.
    pub fn unedited(&self, rule: Rule, stated: &RuleMap) -> Option<RuleValue> {
        let Some(name) = rule.entity().filter(|name| name.is_new) else { return self.values.get(&rule).cloned() };
        if let Some(original) = original_of(name, stated) {
            return self.values.get(&rule.of(original)).cloned();
        }
        let (Access::Setting(..) | Access::Delete, Section::Entities(EntityKind::Door)) = (rule.access(), rule.section)
        else {
            return None;
        };
        let mut level = Level::default();
        level.entities.doors.push(Door::default());
        value_in(&level, rule.of(EntityRef::Door(0)), &HashMap::default())
    }

    /// `None` unless this level has the entity, or a file that states these values adds it.
    pub fn key_of(&self, name: EntityName, stated: &RuleMap) -> Option<EntityKey> {
        if !name.is_new {
            return self.keys.get(&name.entity).copied();
        }
        let original = match original_of(name, stated) {
            Some(original) => self.keys.get(&original.entity)?.id,
            None => stated.get(&Rule::named(name, NEW)?).map(|_| None)?,
        };
        // Two mods may each have a `new door 0`. Only if they put it in one place is it the same door.
        let [x, y] = self.position(name, stated)?;
        let origin = [original.map_or(-1, i64::from), x, y].map(i64::to_le_bytes);
        Some(EntityKey { shown: name.entity, id: None, twin: 0, added: Some(Digest::of(origin.as_flattened()).0) })
    }

    /// A lone x or y takes the other from this level.
    fn position(&self, name: EntityName, stated: &RuleMap) -> Option<[i64; 2]> {
        let mut axes = Rule::of_entity(name).filter(|rule| rule.is_position());
        let mut next = || {
            let rule = axes.next()?;
            stated.get(&rule).cloned().or_else(|| self.unedited(rule, stated))?.number()
        };
        let x = next()?;
        let y = next()?;
        Some([x.rem_euclid(COLUMNS as i64), y])
    }

    /// The parts of a file that states these values for this level.
    pub fn parts_of(&self, stated: &RuleMap) -> Parts {
        stated.keys().flat_map(|&rule| self.parts_of_rule(rule, stated).unwrap_or_default()).collect()
    }

    /// `None` if this level lacks the rule's entity. A list of targets has a part for each that it has or has lost, so
    /// that two mods can wire one trigger.
    pub fn parts_of_rule(&self, rule: Rule, stated: &RuleMap) -> Option<Vec<(Part, PartValue)>> {
        let value = stated.get(&rule)?;
        let Some(name) = rule.entity() else {
            return Some(vec![(Part::Rule(None, rule.key()), PartValue::Number(value.number()?))]);
        };
        let key = self.key_of(name, stated)?;
        let part = Part::Rule(Some(key), rule.key());
        Some(match value {
            _ if rule.is_position() => vec![(Part::Position(key), PartValue::Point(self.position(name, stated)?))],
            _ if name.is_new && self.unedited(rule, stated).as_ref() == Some(value) => Vec::new(),
            &RuleValue::Number(number) => vec![(part, PartValue::Number(number))],
            &RuleValue::Entity(other) => vec![(part, PartValue::Entity(self.key_of(other, stated)?))],
            RuleValue::Entities(targets) => {
                let before = self.unedited(rule, stated).map(|before| before.names()).unwrap_or_default();
                let all: BTreeSet<EntityName> = targets.iter().copied().chain(before).collect();
                let part_for = |target: EntityName| {
                    let part = Part::Target(key, rule.key(), self.key_of(target, stated)?.into());
                    Some((part, PartValue::Number(targets.contains(&target).into())))
                };
                all.into_iter().filter_map(part_for).collect()
            }
        })
    }
}

/// The entity of which a new one is a copy.
fn original_of(name: EntityName, stated: &RuleMap) -> Option<EntityName> {
    stated.get(&Rule::named(name, COPY_OF)?)?.names().pop()
}
