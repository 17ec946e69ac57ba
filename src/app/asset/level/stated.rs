//! What a rules file or a map says of a level.

use std::fmt::Display;

use super::rules::{Rule, RuleValue, RuleValues};

/// The rule that belongs to a mod, and is no value of the level.
pub const PAINT_WALL: &str = "paint_wall";

/// A value, and how messages name its place in the file.
pub struct Located<T> {
    pub value: T,
    pub place: String,
}

/// What a rules file or a map says. It may leave out any value.
#[derive(Default)]
pub struct StatedRules {
    pub title: Option<Located<String>>,
    pub values: Vec<Located<(Rule, RuleValue)>>,
    pub paints_wall: bool,
    /// It is a map with props, lamps and all settings. The first maps had none of those.
    pub shows_every_entity: bool,
    pub provenance: Option<Provenance>,
}

impl StatedRules {
    /// Whether it was written from this level, and still has the level's title and values.
    pub fn is_as_written(&self, rules: &RuleValues, title: Option<&str>, provenance: Provenance) -> bool {
        self.provenance == Some(provenance)
            && self.title.as_ref().map(|title| title.value.as_str()) == title
            && self.values.iter().all(|Located { value: (rule, value), .. }| rules.values.get(rule) == Some(value))
    }
}

/// Checksums of the level and of its title. With them, a value that is merely out of date is
/// not taken for an edit when the level itself has been replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Provenance {
    level: u32,
    title: u32,
}

impl Provenance {
    pub fn of(level: &[u8], title: Option<&str>) -> Self {
        Self { level: crc32fast::hash(level), title: crc32fast::hash(title.unwrap_or_default().as_bytes()) }
    }

    pub fn has_level(self, level: &[u8]) -> bool {
        self.level == crc32fast::hash(level)
    }

    pub fn has_title(self, title: &str) -> bool {
        self.title == crc32fast::hash(title.as_bytes())
    }

    /// Reads what [`Display`] gives.
    pub fn parse(sums: &str) -> Option<Self> {
        let mut sums = sums.split_whitespace().map(|sum| u32::from_str_radix(sum, 16).ok());
        Some(Self { level: sums.next()??, title: sums.next()?? })
    }
}

impl Display for Provenance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:08x} {:08x}", self.level, self.title)
    }
}
