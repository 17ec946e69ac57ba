//! The rules of a level that are safe to change.

use std::fmt;

use crate::app::asset::context::Part;
use crate::format::level::{EntityKind, Level, ROWS, SKILLS};
use crate::format::release_rates::{MAX_RATE, MIN_RATE};

/// One value of a level that its rules file has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Seconds,
    ToSave,
    /// By its index in [`SKILLS`].
    Skill(usize),
    Entrance(usize, Setting),
    /// Only with the settings of [`POSITION`].
    Exit(usize, Setting),
}

/// One value of an entrance or an exit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    Count,
    Rate,
    RateMin,
    RateMax,
    Direction,
    X,
    Y,
}

pub const SETTINGS: [Setting; 7] =
    [Setting::Count, Setting::Rate, Setting::RateMin, Setting::RateMax, Setting::Direction, Setting::X, Setting::Y];
/// The cell where lemmings appear or leave, counted from the top left as in the terrain picture.
pub const POSITION: [Setting; 2] = [Setting::X, Setting::Y];

/// The values that a rule may have.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Allowed {
    #[error("from {0} to {1}")]
    Range(i64, i64),
    #[error("1 (right) or -1 (left)")]
    Direction,
}

impl Setting {
    pub fn key(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Rate => "rate",
            Self::RateMin => "rate_min",
            Self::RateMax => "rate_max",
            Self::Direction => "direction",
            Self::X => "x",
            Self::Y => "y",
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
        for index in 0..level.entities.exits.len() {
            rules.extend(POSITION.map(|setting| Self::Exit(index, setting)));
        }
        rules.into_iter().map(|rule| (rule, rule.get(level))).collect()
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::ToSave => "to_save",
            Self::Skill(index) => SKILLS[index],
            Self::Entrance(_, setting) | Self::Exit(_, setting) => setting.key(),
        }
    }

    pub fn is_position(self) -> bool {
        matches!(self, Self::Entrance(_, setting) | Self::Exit(_, setting) if POSITION.contains(&setting))
    }

    /// The entity that it belongs to, and that entity's number.
    pub fn item(self) -> Option<(&'static str, usize)> {
        match self {
            Self::Entrance(index, _) => Some((EntityKind::Entrance.name(), index)),
            Self::Exit(index, _) => Some((EntityKind::Exit.name(), index)),
            _ => None,
        }
    }

    pub fn part(self) -> Part {
        Part::Rule { item: self.item(), key: self.key() }
    }

    /// Its name in a [`Baseline`], such as `entrance.0.count`.
    pub fn baseline_key(self) -> String {
        match self.item() {
            Some((kind, index)) => format!("{kind}.{index}.{}", self.key()),
            None => self.key().to_owned(),
        }
    }

    fn get(self, level: &Level) -> i64 {
        match self {
            Self::Seconds => level.seconds.into(),
            Self::ToSave => level.to_save.into(),
            Self::Skill(index) => level.skills[index].into(),
            Self::Entrance(index, setting) => {
                let entrance = &level.entities.entrances[index];
                match setting {
                    Setting::Count => entrance.count.into(),
                    Setting::Rate => entrance.rate.into(),
                    Setting::RateMin => entrance.rate_min.into(),
                    Setting::RateMax => entrance.rate_max.into(),
                    Setting::Direction => entrance.direction.into(),
                    Setting::X => entrance.picture_cell().x,
                    Setting::Y => entrance.picture_cell().y,
                }
            }
            Self::Exit(index, Setting::X) => level.entities.exits[index].picture_cell().x,
            Self::Exit(index, _) => level.entities.exits[index].picture_cell().y,
        }
    }

    /// The rule must be one of [`all`](Self::all), and the value must fit its field. Positions are left to `apply`.
    pub fn set(self, level: &mut Level, value: i64) {
        match self {
            Self::Seconds => level.seconds = value as u32,
            Self::ToSave => level.to_save = value as u16,
            Self::Skill(index) => level.skills[index] = value as u32,
            Self::Entrance(index, setting) => {
                let entrance = &mut level.entities.entrances[index];
                match setting {
                    Setting::Count => entrance.count = value as u16,
                    Setting::Rate => entrance.rate = value as u32,
                    Setting::RateMin => entrance.rate_min = value as u32,
                    Setting::RateMax => entrance.rate_max = value as u32,
                    Setting::Direction => entrance.direction = value as i16,
                    Setting::X | Setting::Y => {}
                }
            }
            Self::Exit(..) => {}
        }
    }

    /// Says what is allowed, if `value` is not.
    pub fn check(self, value: i64) -> Result<(), Allowed> {
        let (min, max) = match self {
            Self::Entrance(_, Setting::Direction) if matches!(value, 1 | -1) => return Ok(()),
            Self::Entrance(_, Setting::Direction) => return Err(Allowed::Direction),
            Self::Seconds => (1, u32::MAX.into()),
            Self::Skill(_) => (0, u32::MAX.into()),
            Self::ToSave | Self::Entrance(_, Setting::Count) => (0, u16::MAX.into()),
            Self::Entrance(_, Setting::X) | Self::Exit(_, Setting::X) => (i32::MIN.into(), i32::MAX.into()),
            Self::Entrance(_, Setting::Y) | Self::Exit(..) => (0, ROWS as i64 - 1),
            Self::Entrance(..) => (MIN_RATE.into(), MAX_RATE.into()),
        };
        if (min..=max).contains(&value) { Ok(()) } else { Err(Allowed::Range(min, max)) }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.part().fmt(f)
    }
}
