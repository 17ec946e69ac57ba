//! The one rule for what a file changes.

use super::{Part, Parts};

/// How a file differs from its base.
///
/// A folder from a modded game makes `changed` and `edited` differ. A part that is only changed came with an installed
/// mod. A part that is only edited has been set back to its official value.
#[derive(Default)]
pub struct Diff {
    /// All that the file has a value for.
    pub shown: Parts,
    /// What differs from the official game.
    pub changed: Parts,
    /// What differs from the file as lrx wrote it.
    pub edited: Parts,
}

impl Diff {
    pub fn of(shown: Parts, official: &Parts, written: &Parts) -> Self {
        let edited = shown.differing_from(written);
        // An entity that only an installed mod has comes with that mod's whole level, so its values are no changes.
        let is_change = |(part, _): &(Part, _)| official.has(part) || edited.has(part);
        let changed = shown.differing_from(official).iter().filter(is_change).collect();
        Self { shown, changed, edited }
    }

    pub fn is_empty(&self) -> bool {
        self.changed.is_empty() && self.edited.is_empty()
    }

    /// About how much memory it takes.
    pub fn size(&self) -> usize {
        self.shown.size() + self.changed.size() + self.edited.size()
    }

    /// Whether the part is changed or edited.
    pub fn has(&self, part: &Part) -> bool {
        self.changed.has(part) || self.edited.has(part)
    }

    /// The parts that `choose` gives back, each under the name that it gives.
    pub fn select(&self, choose: impl Fn(Part) -> Option<Part>) -> Self {
        let select = |parts: &Parts| parts.iter().filter_map(|(part, value)| Some((choose(part)?, value))).collect();
        Self { shown: select(&self.shown), changed: select(&self.changed), edited: select(&self.edited) }
    }
}
