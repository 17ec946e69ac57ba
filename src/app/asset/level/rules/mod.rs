//! The table of a level's rules. The rules file, the map, the record and the merge all follow from it.

use std::collections::BTreeMap;

use crate::app::asset::context::{EntityKey, Part, PartValue, Parts};
use crate::format::level::{COLUMNS, EntityKind, EntityRef, Level, ROWS, SKILLS};
use crate::format::release_rates::{MAX_RATE, MIN_RATE};

/// What a rule belongs to, in the order of the rules file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Level,
    Skills,
    Entities(EntityKind),
}

/// The values that a rule may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Allowed {
    #[error("from {0} to {1}")]
    Range(i64, i64),
    #[error("1 (right) or -1 (left)")]
    Direction,
}

/// One row of [`RULES`]. `get` and `set` are given the index of the entity.
struct RuleSpec {
    section: Section,
    key: &'static str,
    allowed: Allowed,
    comment: &'static str,
    get: fn(&Level, usize) -> i64,
    set: fn(&mut Level, usize, i64),
}

/// Declares [`RULES`]. A row names its field once, and gets both `get` and `set` from that.
macro_rules! rules {
    (|$level:ident, $index:ident| $($section:expr, $key:expr, $field:expr, $allowed:expr, $comment:literal;)*) => {
        #[allow(unused_variables, reason = "only an entity's rules need the index")]
        const RULES: &[RuleSpec] = &[$(RuleSpec {
            section: $section,
            key: $key,
            allowed: $allowed,
            comment: $comment,
            get: |$level, $index| $field.into(),
            set: |$level, $index, value| $field = value as _,
        }),*];
    };
}

const ENTRANCES: Section = Section::Entities(EntityKind::Entrance);
const SHORT: Allowed = Allowed::Range(0, u16::MAX as i64);
const LONG: Allowed = Allowed::Range(0, u32::MAX as i64);
const RATE: Allowed = Allowed::Range(MIN_RATE as i64, MAX_RATE as i64);

rules! { |level, index|
    Section::Level, "seconds", level.seconds, Allowed::Range(1, u32::MAX as i64), "the time limit";
    Section::Level, "to_save", level.to_save, SHORT, "how many lemmings must reach an exit";
    Section::Skills, SKILLS[0], level.skills[0], LONG, "";
    Section::Skills, SKILLS[1], level.skills[1], LONG, "";
    Section::Skills, SKILLS[2], level.skills[2], LONG, "";
    Section::Skills, SKILLS[3], level.skills[3], LONG, "";
    Section::Skills, SKILLS[4], level.skills[4], LONG, "";
    Section::Skills, SKILLS[5], level.skills[5], LONG, "";
    Section::Skills, SKILLS[6], level.skills[6], LONG, "";
    Section::Skills, SKILLS[7], level.skills[7], LONG, "";
    Section::Skills, SKILLS[8], level.skills[8], LONG, "a ninth skill; what it does is not known";
    Section::Skills, SKILLS[9], level.skills[9], LONG, "";
    ENTRANCES, "count", level.entities.entrances[index].count, SHORT, "lemmings that come out of it";
    ENTRANCES, "rate", level.entities.entrances[index].rate, RATE, "the release rate at the start, from 1 (slow) to 99";
    ENTRANCES, "rate_min", level.entities.entrances[index].rate_min, RATE, "how far the player can lower it";
    ENTRANCES, "rate_max", level.entities.entrances[index].rate_max, RATE, "and raise it";
    ENTRANCES, "direction", level.entities.entrances[index].direction, Allowed::Direction, "1 is right, -1 left";
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    /// A row of [`RULES`].
    Setting(usize),
    /// The x or the y of an entity that can move. Files state them apart, but together they are one part.
    Axis(usize),
}

/// One number of a level, as its files state it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rule {
    pub section: Section,
    /// Of its entity, and else 0.
    pub index: usize,
    field: Field,
}

impl Section {
    /// Those that have rules.
    pub fn all() -> impl Iterator<Item = Self> {
        let entities = EntityKind::ALL.iter().copied().map(Self::Entities);
        [Self::Level, Self::Skills]
            .into_iter()
            .chain(entities)
            .filter(|&section| Rule::of_section(section).next().is_some())
    }
}

impl Rule {
    /// For a section of entities, the rules of the first.
    pub fn of_section(section: Section) -> impl Iterator<Item = Self> {
        let settings = (0..RULES.len()).filter(move |&row| RULES[row].section == section).map(Field::Setting);
        let can_move = matches!(section, Section::Entities(EntityKind::Entrance | EntityKind::Exit));
        let axes = (0..2).filter(move |_| can_move).map(Field::Axis);
        settings.chain(axes).map(move |field| Self { section, index: 0, field })
    }

    pub fn of_entity(entity: EntityRef) -> impl Iterator<Item = Self> {
        Self::of_section(Section::Entities(entity.kind())).map(move |rule| rule.at(entity.index()))
    }

    /// The rules that belong to no entity.
    pub fn of_level() -> impl Iterator<Item = Self> {
        Self::of_section(Section::Level).chain(Self::of_section(Section::Skills))
    }

    /// The same rule of another entity.
    pub fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    pub fn entity(self) -> Option<EntityRef> {
        if let Section::Entities(kind) = self.section { Some(kind.at(self.index)) } else { None }
    }

    pub fn is_position(self) -> bool {
        matches!(self.field, Field::Axis(_))
    }

    pub fn key(self) -> &'static str {
        match self.field {
            Field::Setting(row) => RULES[row].key,
            Field::Axis(axis) => ["x", "y"][axis],
        }
    }

    pub fn comment(self) -> &'static str {
        match self.field {
            Field::Setting(row) => RULES[row].comment,
            Field::Axis(0) if self.section == ENTRANCES => "the cell where they appear, as in the terrain picture",
            Field::Axis(0) => "the cell where lemmings stand to leave, as in the terrain picture",
            Field::Axis(_) => "0 is the top row",
        }
    }

    /// Says what is allowed, if `value` is not.
    pub fn check(self, value: i64) -> Result<(), Allowed> {
        let allowed = match self.field {
            Field::Setting(row) => RULES[row].allowed,
            Field::Axis(0) => Allowed::Range(i32::MIN.into(), i32::MAX.into()),
            Field::Axis(_) => Allowed::Range(0, ROWS as i64 - 1),
        };
        match allowed {
            Allowed::Range(min, max) if (min..=max).contains(&value) => Ok(()),
            Allowed::Direction if matches!(value, 1 | -1) => Ok(()),
            _ => Err(allowed),
        }
    }

    fn get(self, level: &Level) -> Option<i64> {
        match self.field {
            Field::Setting(row) => Some((RULES[row].get)(level, self.index)),
            Field::Axis(axis) => level.entities.position(self.entity()?).map(|cell| [cell.x, cell.y][axis]),
        }
    }

    /// The level must have the rule's entity, and the value must fit its field. Positions are left to `apply`.
    pub fn set(self, level: &mut Level, value: i64) {
        if let Field::Setting(row) = self.field {
            (RULES[row].set)(level, self.index, value);
        }
    }
}

/// The rules of one level with their values, and the keys of the entities that they belong to.
pub struct RuleValues {
    pub values: BTreeMap<Rule, i64>,
    pub keys: BTreeMap<EntityRef, EntityKey>,
}

impl RuleValues {
    pub fn of(level: &Level) -> Self {
        let of_entities = level.entities.iter().flat_map(|(entity, _)| Rule::of_entity(entity));
        let values = Rule::of_level().chain(of_entities).filter_map(|rule| Some((rule, rule.get(level)?))).collect();
        Self::new(values, |entity| Some(level.entities.get(entity)?.id))
    }

    pub fn new(values: BTreeMap<Rule, i64>, id_of: impl Fn(EntityRef) -> Option<u16>) -> Self {
        let mut counts: BTreeMap<(EntityKind, Option<u16>), usize> = BTreeMap::new();
        let mut keys = BTreeMap::new();
        for shown in values.keys().filter_map(|rule| rule.entity()) {
            keys.entry(shown).or_insert_with(|| {
                let id = id_of(shown);
                let count = counts.entry((shown.kind(), id)).or_default();
                *count += 1;
                EntityKey { shown, id, twin: *count - 1 }
            });
        }
        Self { values, keys }
    }

    /// `None` if this level lacks the rule's entity.
    pub fn part_of(&self, rule: Rule) -> Option<Part> {
        let Some(entity) = rule.entity() else { return Some(Part::Rule(None, rule.key())) };
        let key = *self.keys.get(&entity)?;
        Some(if rule.is_position() { Part::Position(key) } else { Part::Rule(Some(key), rule.key()) })
    }

    /// The parts of a file that states these values for this level. A lone x or y takes the other from here.
    pub fn parts_of(&self, stated: &BTreeMap<Rule, i64>) -> Parts {
        let value_of = |rule: Rule| {
            let axis = |axis: usize| {
                let rule = Rule { field: Field::Axis(axis), ..rule };
                stated.get(&rule).or(self.values.get(&rule)).copied()
            };
            Some(if rule.is_position() {
                PartValue::Point([axis(0)?.rem_euclid(COLUMNS as i64), axis(1)?])
            } else {
                PartValue::Number(stated[&rule])
            })
        };
        stated.keys().filter_map(|&rule| Some((self.part_of(rule)?, value_of(rule)?))).collect()
    }
}
