//! Turns the parts of a level's entities and rules into the library's edits.

use std::collections::{BTreeMap, BTreeSet};

use crate::app::asset::context::{EntityKey, Part, PartError, PartValue, Parts, Remark};
use crate::app::asset::level::rules::{Access, COPY_OF, DELETE, HEIGHT, NEW, Rule, WIDTH};
use crate::app::limits;
use crate::format::level::positions::PictureCell;
use crate::format::level::{Edit, EntityKind, EntityRef, Level};

/// The entities that a part and its value name. The one that it belongs to comes first.
pub fn entities_in(part: &Part, value: &PartValue) -> Vec<EntityKey> {
    match (part, value) {
        (&Part::Rule(Some(key), _), &PartValue::Entity(other)) => vec![key, other],
        (&Part::Rule(Some(key), _) | &Part::Position(key), _) => vec![key],
        (Part::Target(key, _, target), _) => vec![*key, **target],
        _ => Vec::new(),
    }
}

/// The edits that some parts ask for.
pub struct EditPlan<'a> {
    level: &'a Level,
    parts: &'a Parts,
    /// Each entity that a part names, if the level has it or gets it.
    pub found: BTreeMap<EntityKey, EntityRef>,
    /// For each new entity, the one that it is a copy of, if any.
    originals: BTreeMap<EntityRef, Option<EntityRef>>,
    pub deleted: BTreeSet<EntityRef>,
    pub edits: Vec<Edit>,
    /// The plain fields, which need no edit.
    pub fields: Vec<(Rule, i64)>,
    pub remarks: Vec<Remark>,
}

impl<'a> EditPlan<'a> {
    pub fn new(level: &'a Level, parts: &'a Parts) -> Self {
        let keys: BTreeSet<EntityKey> =
            parts.iter_without_cells().flat_map(|(part, value)| entities_in(&part, &value)).collect();
        let own = keys.into_iter().filter(|key| key.added.is_none());
        let found = own.filter_map(|key| Some((key, key.find_in(&level.entities)?))).collect();
        let (originals, deleted, edits, fields, remarks) = Default::default();
        Self { level, parts, found, originals, deleted, edits, fields, remarks }
    }

    /// A copy has all the models of its original, which may be as large as the level.
    pub fn add_entities(&mut self, level_size: usize) -> Result<(), PartError> {
        let max = limits::NEW_ENTITIES.max.min(limits::COPIED_MODELS.max / level_size.max(1));
        let mut counts: BTreeMap<EntityKind, usize> = BTreeMap::new();
        for (part, value) in self.parts.iter_without_cells() {
            let Part::Rule(Some(key), COPY_OF | NEW) = part else { continue };
            let original = match value {
                PartValue::Entity(original) => match self.found.get(&original) {
                    Some(&found) => Some(found),
                    None => return Err(PartError::new(&part, format!("the level has no {original} to copy"))),
                },
                _ => None,
            };
            if self.originals.len() == max {
                return Err(PartError {
                    parts: vec![part],
                    cause: format!("this level can get at most {max} new entities"),
                });
            }
            self.edits.push(match original {
                Some(entity) => Edit::Duplicate { entity, right: 0, up: 0 },
                None => Edit::AddDoor { left: 0, bottom: 0, width: 1, height: 1 },
            });
            if let PartValue::Entity(original) = value {
                self.warn_if_on_top(key, original);
            }
            let kind = key.shown.kind();
            let count = counts.entry(kind).or_insert(self.level.entities.count(kind));
            self.found.insert(key, kind.at(*count));
            self.originals.insert(kind.at(*count), original);
            *count += 1;
        }
        Ok(())
    }

    /// Tiled puts a duplicate exactly on its original, where it is easily forgotten.
    fn warn_if_on_top(&mut self, copy: EntityKey, original: EntityKey) {
        let start = self.level.entities.position(self.found[&original]).map(|at| PartValue::Point([at.x, at.y]));
        let [own, originals] = [copy, original].map(|key| self.parts.get(&Part::Position(key)).or(start.clone()));
        if own == originals && !self.is_deleted(original) {
            let text = format!("{copy} is exactly on top of {original}");
            self.remarks.push(Remark { parts: vec![Part::Rule(Some(copy), COPY_OF)], text, is_warning: true });
        }
    }

    fn is_deleted(&self, key: EntityKey) -> bool {
        self.parts.has_value(&Part::Rule(Some(key), DELETE), &PartValue::Number(1))
    }

    pub fn edit_entities(&mut self) {
        self.deleted = self.found.iter().filter(|&(&key, _)| self.is_deleted(key)).map(|(_, &entity)| entity).collect();
        self.edits.extend(self.deleted.iter().map(|&entity| Edit::Delete { entity }));

        let mut rules: Vec<(Rule, Part, PartValue)> = Vec::new();
        for (part, value) in self.parts.iter_without_cells() {
            let keys = entities_in(&part, &value);
            if matches!(part, Part::Rule(_, DELETE | COPY_OF | NEW)) {
                continue;
            }
            let is_gone = |key: &&EntityKey| {
                self.found.get(key).is_none_or(|entity| **key == keys[0] && self.deleted.contains(entity))
            };
            if let Some(&gone) = keys.iter().find(is_gone) {
                self.pass_over(part, &value, gone);
                continue;
            }
            let entity = keys.first().map(|key| self.found[key]);
            let rule = match (&part, entity) {
                (Part::Position(_), Some(entity)) => Rule::of_entity(entity).find(|rule| rule.is_position()),
                (Part::Rule(_, key) | Part::Target(_, key, _), Some(entity)) => Rule::named(entity, key),
                (Part::Rule(_, key), None) => Rule::of_level_named(key),
                _ => None,
            };
            rules.extend(rule.map(|rule| (rule, part, value)));
        }
        rules.sort_by_key(|&(rule, ..)| rule);
        for (rule, part, value) in rules {
            self.edit(rule, &part, value);
        }
        self.resize_doors();
    }

    fn pass_over(&mut self, part: Part, value: &PartValue, gone: EntityKey) {
        let removes_a_wire = matches!((&part, value), (Part::Target(..), PartValue::Number(0)));
        if !removes_a_wire {
            let text = format!("{part} is passed over, since {gone} has been deleted");
            self.remarks.push(Remark { parts: vec![Part::Rule(Some(gone), DELETE), part], text, is_warning: true });
        }
    }

    /// What an entity is before its edits. `None` for a new door, which starts as the bottom left cell.
    fn start_of(&self, entity: EntityRef) -> Option<EntityRef> {
        self.originals.get(&entity).copied().unwrap_or(Some(entity))
    }

    fn edit(&mut self, rule: Rule, part: &Part, value: PartValue) {
        if let (Access::Field(..), PartValue::Number(number)) = (rule.access(), &value) {
            return self.fields.push((rule, *number));
        }
        let Some(entity) = rule.entity().map(|name| name.entity) else { return };
        self.edits.push(match (rule.access(), part, value) {
            (Access::Setting(_, setting), _, PartValue::Number(number)) => {
                Edit::Set { entity, setting: setting(number) }
            }
            (Access::Partner, _, PartValue::Entity(partner)) => {
                Edit::SetPartner { teleporter: entity, partner: self.found[&partner] }
            }
            (Access::Targets(event, order), Part::Target(.., target), PartValue::Number(is_wired)) => {
                let target = self.found[target];
                match is_wired {
                    0 => Edit::Disconnect { trigger: entity, event, order, target },
                    _ => Edit::Connect { trigger: entity, event, order, target },
                }
            }
            (Access::Axis(_), _, PartValue::Point([x, y])) => {
                let start = self.start_of(entity).and_then(|start| self.level.entities.position(start));
                let from = start.unwrap_or(PictureCell::new(0, 0));
                Edit::Move { entity, right: (x - from.x) as i32, up: clamped(from.y.saturating_sub(y)) }
            }
            _ => return,
        });
    }

    /// A door's position is that of its top left cell, so its top stays.
    fn resize_doors(&mut self) {
        for (&key, &entity) in self.found.iter().filter(|(_, entity)| !self.deleted.contains(entity)) {
            let sides = [WIDTH, HEIGHT].map(|side| self.parts.get(&Part::Rule(Some(key), side)));
            if sides == [None, None] {
                continue;
            }
            let start = self.start_of(entity).and_then(|start| self.level.entities.doors.get(start.index()));
            let [left, bottom, right, top] = start.map_or([0, 0, 1, 1], |door| door.edges());
            let side = |index: usize, old: i64| if let Some(PartValue::Number(new)) = sides[index] { new } else { old };
            let [width, height] =
                [side(0, right - left), side(1, top - bottom)].map(|side| side.try_into().unwrap_or(0));
            self.edits.push(Edit::ResizeDoor { entity, width, height });
            self.edits.push(Edit::Move { entity, right: 0, up: clamped(top - bottom - i64::from(height)) });
        }
    }
}

fn clamped(cells: i64) -> i32 {
    cells.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}
