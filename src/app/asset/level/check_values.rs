//! Checks the values that a rules file or a map states, as far as that needs no other mod.

use super::rules::{
    Access, Allowed, COPY_OF, EntityName, HEIGHT, NEW, Rule, RuleMap, RuleValue, RuleValues, Section, WIDTH,
};
use crate::app::limits;
use crate::format::level::EntityKind;

/// Why a value cannot go into the level.
#[derive(Debug, thiserror::Error)]
pub enum ValueError {
    #[error("the level has {count} of [[{kind}s]], and no {kind} {index}{}", how_to_add(kind, *.can_be_added))]
    NoSuchEntity { kind: &'static str, count: usize, index: usize, can_be_added: bool },
    #[error("the file adds no {0}")]
    NoSuchNewEntity(EntityName),
    #[error(
        "this kind of trigger has no {0}; a button has pressed, a lever state, left and right, and a floor plate occupied and empty"
    )]
    NoSuchRule(&'static str),
    #[error("{key} is {value}, and must be {allowed}")]
    OutOfRange { key: &'static str, value: i64, allowed: Allowed },
    #[error("the kind of {0} cannot be changed, since each kind has its own model")]
    KindChanged(EntityName),
    #[error("{COPY_OF} must name one of the level's own {0}s")]
    WrongOriginal(&'static str),
    #[error("a door is either {NEW} or a copy; delete one of the two lines")]
    NewAndCopy,
    #[error("a new door needs x, y, {WIDTH} and {HEIGHT}")]
    NewDoorWithoutPlace,
    #[error("a level can get at most {} new entities", limits::NEW_ENTITIES.max)]
    TooManyNew,
}

fn how_to_add(kind: &str, can_be_added: bool) -> String {
    if can_be_added {
        format!("; to add one, start its table with {COPY_OF} = \"{kind} 0\", and call it \"new {kind} 0\"")
    } else {
        String::new()
    }
}

/// `stated` has all the values of the file, and `base` those that it was written with.
pub fn check(rule: Rule, stated: &RuleMap, base: &RuleValues) -> Result<(), ValueError> {
    let value = &stated[&rule];
    let unedited = base.unedited(rule, stated);
    if let Some(name) = rule.entity() {
        check_entity(name, stated, base)?;
    }
    // A value that lrx wrote is right, whatever it is.
    if unedited.as_ref() == Some(value) {
        return Ok(());
    }
    for other in value.names() {
        check_entity(other, stated, base)?;
    }
    match (rule.access(), rule.entity(), value) {
        (Access::Fixed(_), Some(name), _) => Err(ValueError::KindChanged(name)),
        (Access::Setting(..) | Access::Targets(..), ..)
            if unedited.is_none() && rule.section == Section::Entities(EntityKind::Trigger) =>
        {
            Err(ValueError::NoSuchRule(rule.key()))
        }
        (.., &RuleValue::Number(value)) if !rule.allowed().admits(value) => {
            Err(ValueError::OutOfRange { key: rule.key(), value, allowed: rule.allowed() })
        }
        _ => Ok(()),
    }
}

fn check_entity(name: EntityName, stated: &RuleMap, base: &RuleValues) -> Result<(), ValueError> {
    let kind = name.entity.kind();
    if !name.is_new {
        if base.keys.contains_key(&name.entity) {
            return Ok(());
        }
        let count = base.keys.keys().filter(|other| other.kind() == kind).count();
        let can_be_added = count > 0 && kind.can_move();
        return Err(ValueError::NoSuchEntity { kind: kind.name(), count, index: name.entity.index(), can_be_added });
    }
    if name.entity.index() >= limits::NEW_ENTITIES.max {
        return Err(ValueError::TooManyNew);
    }
    let value_of = |key: &str| stated.get(&Rule::named(name, key)?);
    match (value_of(COPY_OF), value_of(NEW)) {
        (Some(&RuleValue::Entity(original)), None) if !original.is_new && original.entity.kind() == kind => {
            check_entity(original, stated, base)
        }
        (Some(_), None) => Err(ValueError::WrongOriginal(kind.name())),
        (Some(_), Some(_)) => Err(ValueError::NewAndCopy),
        (None, Some(_)) if ["x", "y", WIDTH, HEIGHT].into_iter().all(|key| value_of(key).is_some()) => Ok(()),
        (None, Some(_)) => Err(ValueError::NewDoorWithoutPlace),
        (None, None) => Err(ValueError::NoSuchNewEntity(name)),
    }
}
