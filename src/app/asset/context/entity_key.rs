//! Knows an entity again in another version of its level.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::format::level::{Entities, EntityKind, EntityRef};

/// An entity, by its id. Its index changes when an earlier entity is deleted, and its id does not.
#[derive(Clone, Copy, Debug)]
pub struct EntityKey {
    /// What the author's file calls it. Two keys are equal whatever this index is.
    pub shown: EntityRef,
    /// `None` if it is not known.
    pub id: Option<u16>,
    /// How many earlier entities of its kind have the same id. That is 0 in a sound level.
    pub twin: usize,
    /// For an entity that a mod adds, and that has no id yet: a digest of its original and its place. The index in
    /// `shown` then counts the new entities, and is a part of the key.
    pub added: Option<u64>,
}

impl EntityKey {
    /// `None` if the entity has been deleted, which leaves a gap among the ids. In a level with other ids altogether,
    /// the index counts.
    pub fn find_in(self, entities: &Entities) -> Option<EntityRef> {
        let with_id = entities.iter().filter(|(_, entity)| Some(entity.id) == self.id);
        let with_id: Vec<EntityRef> = with_id.map(|(found, _)| found).collect();
        let found = with_id.iter().filter(|found| found.kind() == self.shown.kind()).nth(self.twin);
        let is_gap = with_id.is_empty() && self.id.is_some_and(|id| u32::from(id) < entities.id_count);
        found.copied().or((!is_gap && entities.get(self.shown).is_some()).then_some(self.shown))
    }

    fn identity(&self) -> (EntityKind, Option<(usize, u64)>, Option<u16>, usize) {
        (self.shown.kind(), self.added.map(|digest| (self.shown.index(), digest)), self.id, self.twin)
    }
}

impl fmt::Display for EntityKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.added.is_some() { "new " } else { "" }, self.shown)
    }
}

impl Ord for EntityKey {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl PartialOrd for EntityKey {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for EntityKey {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for EntityKey {}

impl Hash for EntityKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
