//! The values of a level that its rules file and its map show.

mod level_values;
mod table;
mod value;

use crate::format::level::{EntityKind, Level};
use table::{KIND, RULES, RuleSpec};

pub use level_values::{RuleMap, RuleValues};
pub use table::{Access, COPY_OF, DELETE, HEIGHT, NEW, Section, WIDTH};
pub use value::{Allowed, EntityName, Literal, RuleValue, entity_named};

/// One value of a level, as its files state it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rule {
    pub section: Section,
    /// Its entity is one that the file adds.
    pub is_new: bool,
    /// Of its entity, and else 0.
    pub index: usize,
    /// In the table.
    row: usize,
}

impl Section {
    /// Those that have rules.
    pub fn all() -> impl Iterator<Item = Self> {
        let entities = EntityKind::ALL.iter().copied().map(Self::Entities);
        [Self::Level, Self::Skills].into_iter().chain(entities).filter(|&section| section.has_rules())
    }

    pub fn has_rules(self) -> bool {
        Rule::of_section(self).next().is_some()
    }
}

impl Rule {
    /// For a section of entities, the rules that the first may have.
    pub fn of_section(section: Section) -> impl Iterator<Item = Self> {
        let rows = (0..RULES.len()).filter(move |&row| RULES[row].sections.contains(&section));
        rows.map(move |row| Self { section, is_new: false, index: 0, row })
    }

    /// The rules that an entity of its kind may have.
    pub fn of_entity(name: impl Into<EntityName>) -> impl Iterator<Item = Self> {
        let name: EntityName = name.into();
        Self::of_section(Section::Entities(name.entity.kind())).map(move |rule| rule.of(name))
    }

    /// The rule with this key, if an entity of its kind may have one.
    pub fn named(name: impl Into<EntityName>, key: &str) -> Option<Self> {
        Self::of_entity(name).find(|rule| rule.key() == key)
    }

    /// The rules that belong to no entity.
    pub fn of_level() -> impl Iterator<Item = Self> {
        Self::of_section(Section::Level).chain(Self::of_section(Section::Skills))
    }

    /// The rule with this key, among those that belong to no entity.
    pub fn of_level_named(key: &str) -> Option<Self> {
        Self::of_level().find(|rule| rule.key() == key)
    }

    /// The same rule of another entity of its kind.
    pub fn of(self, name: impl Into<EntityName>) -> Self {
        let EntityName { is_new, entity } = name.into();
        Self { is_new, index: entity.index(), ..self }
    }

    pub fn entity(self) -> Option<EntityName> {
        let Section::Entities(kind) = self.section else { return None };
        Some(EntityName { is_new: self.is_new, entity: kind.at(self.index) })
    }

    fn spec(self) -> &'static RuleSpec {
        &RULES[self.row]
    }

    pub fn key(self) -> &'static str {
        self.spec().key
    }

    pub fn comment(self) -> &'static str {
        self.spec().comment
    }

    pub fn access(self) -> Access {
        self.spec().access
    }

    pub fn allowed(self) -> Allowed {
        self.spec().allowed
    }

    pub fn is_position(self) -> bool {
        matches!(self.access(), Access::Axis(_))
    }

    pub fn is_field(self) -> bool {
        matches!(self.access(), Access::Field(..))
    }

    /// Sets a [plain field](Access::Field), and leaves any other rule to `apply`. The level must have the rule's entity,
    /// and the value must fit its field.
    pub fn set_field(self, level: &mut Level, value: i64) {
        if let Access::Field(_, set) = self.access() {
            set(level, self.index, value);
        }
    }
}
