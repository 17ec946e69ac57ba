//! The rules of a level that are safe to change.

use std::fmt;
use std::ops::RangeInclusive;

use crate::format::level::{Level, SKILLS};
use crate::format::record::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Seconds,
    ToSave,
    /// By its index in [`SKILLS`].
    Skill(usize),
    Entrance(usize, Setting),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    Count,
    Rate,
    RateMin,
    RateMax,
    Direction,
}

pub const SETTINGS: [Setting; 5] =
    [Setting::Count, Setting::Rate, Setting::RateMin, Setting::RateMax, Setting::Direction];

impl Setting {
    pub fn key(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Rate => "rate",
            Self::RateMin => "rate_min",
            Self::RateMax => "rate_max",
            Self::Direction => "direction",
        }
    }
}

impl Rule {
    /// Each of the level's rules with its value, in order.
    pub fn all(level: &Level) -> Vec<(Self, i64)> {
        let mut rules = vec![Self::Seconds, Self::ToSave];
        rules.extend((0..SKILLS.len()).map(Self::Skill));
        for index in 0..level.entities.entrances.len() {
            rules.extend(SETTINGS.map(|setting| Self::Entrance(index, setting)));
        }
        rules.into_iter().filter_map(|rule| Some((rule, rule.number(level)?.value))).collect()
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::ToSave => "to_save",
            Self::Skill(index) => SKILLS[index],
            Self::Entrance(_, setting) => setting.key(),
        }
    }

    /// `None` if the level has no such entrance.
    pub fn number(self, level: &Level) -> Option<Number> {
        Some(match self {
            Self::Seconds => level.seconds,
            Self::ToSave => level.to_save,
            Self::Skill(index) => level.skills[index],
            Self::Entrance(index, setting) => {
                let entrance = level.entities.entrances.get(index)?;
                match setting {
                    Setting::Count => entrance.count,
                    Setting::Rate => entrance.rate,
                    Setting::RateMin => entrance.rate_min,
                    Setting::RateMax => entrance.rate_max,
                    Setting::Direction => entrance.direction,
                }
            }
        })
    }

    /// Says what is allowed, if `value` is not.
    pub fn check(self, value: i64) -> Result<(), String> {
        let range: RangeInclusive<i64> = match self {
            Self::Entrance(_, Setting::Direction) if matches!(value, 1 | -1) => return Ok(()),
            Self::Entrance(_, Setting::Direction) => return Err("1 (right) or -1 (left)".into()),
            Self::Seconds => 1..=u32::MAX.into(),
            Self::Skill(_) => 0..=u32::MAX.into(),
            Self::ToSave | Self::Entrance(_, Setting::Count) => 0..=u16::MAX.into(),
            Self::Entrance(..) => 1..=99,
        };
        if range.contains(&value) { Ok(()) } else { Err(format!("from {} to {}", range.start(), range.end())) }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Entrance(index, _) => write!(f, "{} of entrance {index}", self.key()),
            _ => f.write_str(self.key()),
        }
    }
}
