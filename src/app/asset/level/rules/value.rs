//! The values that rules can have, and how files spell them.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use crate::app::wording::listed_up_to;
use crate::format::level::{EntityKind, EntityRef};

const NEW_PREFIX: &str = "new ";

/// What a file calls an entity: `door 0` is the level's own first door, and `new door 0` the first that the file adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EntityName {
    pub is_new: bool,
    pub entity: EntityRef,
}

impl From<EntityRef> for EntityName {
    fn from(entity: EntityRef) -> Self {
        Self { is_new: false, entity }
    }
}

impl fmt::Display for EntityName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_new { NEW_PREFIX } else { "" }, self.entity)
    }
}

impl FromStr for EntityName {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let text = text.split_whitespace().collect::<Vec<&str>>().join(" ").to_ascii_lowercase();
        let rest = text.strip_prefix(NEW_PREFIX);
        let (kind, index) = rest.unwrap_or(&text).split_once(' ').ok_or(())?;
        Ok(Self { is_new: rest.is_some(), entity: entity_named(kind, index).ok_or(())? })
    }
}

pub fn entity_named(kind: &str, index: &str) -> Option<EntityRef> {
    Some(EntityKind::ALL.iter().find(|known| known.name() == kind)?.at(index.parse().ok()?))
}

/// The value of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleValue {
    /// Also stands for a word, by its place among the allowed ones, and for `false` and `true`.
    Number(i64),
    Entity(EntityName),
    Entities(BTreeSet<EntityName>),
}

impl RuleValue {
    pub fn number(&self) -> Option<i64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The entities that it names.
    pub fn names(&self) -> Vec<EntityName> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Entity(name) => vec![*name],
            Self::Entities(names) => names.iter().copied().collect(),
        }
    }
}

/// A value as a file has it, whether that is TOML or JSON.
pub enum Literal {
    Number(i64),
    Flag(bool),
    Text(String),
    Texts(Vec<String>),
}

/// The values that a rule may have. It prints as the end of "must be ...".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Allowed {
    Range(i64, i64),
    Direction,
    Flag,
    /// Each stands for its place in the list.
    Words(&'static [&'static str]),
    Entity,
    Entities,
}

impl Allowed {
    /// `None` if the literal is of the wrong type, or is an unknown word. Numbers are checked by [`admits`](Self::admits).
    pub fn read(self, literal: Literal) -> Option<RuleValue> {
        Some(match (self, literal) {
            (Self::Range(..) | Self::Direction | Self::Words(_), Literal::Number(number)) => RuleValue::Number(number),
            (Self::Flag, Literal::Flag(flag)) => RuleValue::Number(flag.into()),
            (Self::Words(words), Literal::Text(text)) => {
                RuleValue::Number(words.iter().position(|word| word.eq_ignore_ascii_case(text.trim()))? as i64)
            }
            (Self::Entity, Literal::Text(text)) => RuleValue::Entity(text.parse().ok()?),
            (Self::Entities, Literal::Text(text)) => RuleValue::Entities([text.parse().ok()?].into()),
            (Self::Entities, Literal::Texts(texts)) => {
                RuleValue::Entities(texts.iter().map(|text| text.parse().ok()).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }

    /// A number that has no word stays a number.
    pub fn write(self, value: &RuleValue) -> Literal {
        match (self, value) {
            (Self::Flag, &RuleValue::Number(number)) => Literal::Flag(number != 0),
            (Self::Words(words), &RuleValue::Number(number)) if self.admits(number) => {
                Literal::Text(words[number as usize].into())
            }
            (_, &RuleValue::Number(number)) => Literal::Number(number),
            (_, RuleValue::Entity(name)) => Literal::Text(name.to_string()),
            (_, RuleValue::Entities(names)) => Literal::Texts(names.iter().map(EntityName::to_string).collect()),
        }
    }

    pub fn admits(self, number: i64) -> bool {
        match self {
            Self::Range(min, max) => (min..=max).contains(&number),
            Self::Direction => matches!(number, 1 | -1),
            Self::Flag => matches!(number, 0 | 1),
            Self::Words(words) => (0..words.len() as i64).contains(&number),
            Self::Entity | Self::Entities => false,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Range(..) | Self::Direction)
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range(min, max) => write!(f, "from {min} to {max}"),
            Self::Direction => write!(f, "1 (right) or -1 (left)"),
            Self::Flag => write!(f, "true or false"),
            Self::Words(words) => {
                let quoted: Vec<String> = words.iter().map(|word| format!("\"{word}\"")).collect();
                write!(f, "{}", listed_up_to(quoted.len(), &quoted).replace(" and ", " or "))
            }
            Self::Entity => write!(f, "the name of an entity, such as \"teleporter 0\""),
            Self::Entities => write!(f, "a list of entities, such as [\"door 0\", \"new door 0\"]"),
        }
    }
}
