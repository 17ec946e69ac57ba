//! Checks a level's rules and terrain against what the game can take.

use super::{Finding, Topic};
use crate::format::level::Level;

pub fn check(level: &Level) -> Vec<Finding> {
    let mut findings = Vec::new();
    if u32::from(level.to_save) > level.lemmings() {
        let text = format!("to_save is {}, but there are only {} lemmings", level.to_save, level.lemmings());
        findings.push(Finding::new(Topic::ToSave, text));
    }
    for (index, entrance) in level.entities.entrances.iter().enumerate() {
        if !(entrance.rate_min..=entrance.rate_max).contains(&entrance.rate) {
            let text = format!("the rate of entrance {index} is not between its rate_min and rate_max");
            findings.push(Finding::new(Topic::ReleaseRate, text));
        }
    }
    findings
}
