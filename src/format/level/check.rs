//! Checks a level against what the game can take. The lemmings-webolution project read the limits from its code.

use super::terrain_cost::TerrainCost;
use super::{COLUMNS, EntityRef, Exit, Finding, FindingKind, Level, ROWS, SKILLS, Trigger, cell, check_references};
use crate::support::wording::{counted, grouped};

/// The panel draws two digits.
const MAX_SKILL: u32 = 99;
/// The game reads an entrance's count as signed.
const MAX_COUNT: u16 = i16::MAX as u16;

/// `terrain` is the cost of this level's terrain.
pub fn findings(level: &Level, terrain: &TerrainCost) -> Vec<Finding> {
    let mut findings = Vec::new();
    // What lemmings can do in a broken grid is not worth saying.
    match check_grid(level) {
        Some(finding) => findings.push(finding),
        None => {
            findings.extend(terrain.check());
            check_places(level, &mut findings);
        }
    }
    check_list_lengths(level, &mut findings);
    check_references::check(&level.entities, &mut findings);
    check_rules(level, &mut findings);
    findings
}

fn check_grid(level: &Level) -> Option<Finding> {
    let rows = u64::from(level.cylinder.rows);
    let cells = level.cylinder.cells.len() as u64;
    let needed = rows * COLUMNS as u64;
    let text = if rows == 0 {
        "its grid has no rows".to_owned()
    } else if cells != needed {
        format!("it has {}, and its grid of {COLUMNS} x {rows} needs {}", counted(cells, "cell"), grouped(needed))
    } else {
        return None;
    };
    let hint = "the game would read past the cells, or misplace them; start again from the game's own level";
    Some(Finding::new(FindingKind::Grid, text).with_hint(hint))
}

fn check_list_lengths(level: &Level, findings: &mut Vec<Finding>) {
    if level.texture_count as usize != level.textures.len() {
        let textures = counted(level.textures.len() as u64, "texture");
        let text = format!("texture_count is {}, and the level lists {textures}", level.texture_count);
        findings.push(Finding::new(FindingKind::TextureCount, text));
    }
    for (entity, _) in level.entities.iter() {
        let Some(placed) = level.entities.placed(entity) else { continue };
        let [mins, maxes] = [placed.part_mins.len(), placed.part_maxes.len()];
        if mins != maxes {
            let text = format!("{entity} has {mins} part_mins, and {maxes} part_maxes");
            findings.push(Finding::about(entity, FindingKind::PartBoxes, text));
        }
    }
}

fn check_rules(level: &Level, findings: &mut Vec<Finding>) {
    for (skill, count) in SKILLS.into_iter().zip(level.skills).filter(|&(_, count)| count > MAX_SKILL) {
        let text = format!("{skill} is {count}, and the game's panel shows at most {MAX_SKILL}");
        findings.push(Finding::new(FindingKind::SkillCount, text));
    }
    // Some levels have lemmings in them from the start.
    let lemmings = u64::from(level.lemmings()) + level.entities.lemmings.len() as u64;
    if u64::from(level.to_save) > lemmings {
        let text = format!("to_save is {}, but there are only {lemmings} lemmings", level.to_save);
        findings.push(Finding::new(FindingKind::ToSave, text));
    }
    for (index, entrance) in level.entities.entrances.iter().enumerate() {
        let entity = EntityRef::Entrance(index);
        if entrance.count > MAX_COUNT {
            let max = grouped(MAX_COUNT.into());
            let text = format!("the count of {entity} is {}, and the game takes at most {max}", entrance.count);
            findings.push(Finding::about(entity, FindingKind::EntranceCount, text));
        }
        if !(entrance.rate_min..=entrance.rate_max).contains(&entrance.rate) {
            let text = format!("the rate of {entity} is not between its rate_min and rate_max");
            findings.push(Finding::about(entity, FindingKind::ReleaseRate, text));
        }
    }
}

fn check_places(level: &Level, findings: &mut Vec<Finding>) {
    let entities = &level.entities;
    for (index, entrance) in entities.entrances.iter().enumerate() {
        if cell::is_drawn(level.cylinder.cell(entrance.spawn_x.into(), entrance.spawn_y.into())) {
            let entity = EntityRef::Entrance(index);
            let text = format!("the lemmings of {entity} appear inside terrain, at {}", entrance.picture_cell());
            findings.push(Finding::about(entity, FindingKind::BlockedEntrance, text));
        }
    }
    let has_both_gravities = entities.entrances.iter().any(|entrance| entrance.upside_down.is_set())
        || entities.triggers.iter().any(|trigger| matches!(trigger, Trigger::GravityPad(_)));
    for (index, exit) in entities.exits.iter().enumerate() {
        if !can_be_stood_in(exit, level, has_both_gravities) {
            let entity = EntityRef::Exit(index);
            let place = exit.picture_cell();
            let text = format!("no lemming can stand in {entity}, at {place}: it needs an empty cell on a floor");
            findings.push(Finding::about(entity, FindingKind::UnusableExit, text));
        }
    }
}

/// Where gravity can turn over, a ceiling is a floor too.
fn can_be_stood_in(exit: &Exit, level: &Level, has_both_gravities: bool) -> bool {
    let is_floor = |column: i64, row: i64| {
        usize::try_from(row)
            .is_ok_and(|row| cell::is_floor(level.cylinder.cell(column.rem_euclid(COLUMNS as i64) as usize, row)))
    };
    let can_stand = |column: i64, row: i64| {
        !is_floor(column, row) && (is_floor(column, row - 1) || has_both_gravities && is_floor(column, row + 1))
    };
    let [left, bottom, right, top] = exit.placed.edges();
    (left..=right).take(COLUMNS).any(|column| (bottom..=top).take(ROWS).any(|row| can_stand(column, row)))
}
