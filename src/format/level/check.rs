//! Checks a level against what the game can take. The lemmings-webolution project read the limits from its code.

use super::positions::PictureCell;
use super::terrain_cost::TerrainCost;
use super::{
    COLUMNS, CellKind, EntityRef, Entrance, Exit, Finding, FindingKind, Lemming, Level, MAX_SKILL_COUNT, ROWS, SKILLS,
    cell, check_places, check_references,
};
use crate::format::mosaic::TILES;
use crate::format::release_rates::{MAX_RATE, MIN_RATE};
use crate::support::wording::{counted, grouped};

/// `terrain` is the cost of this level's terrain.
pub fn findings(level: &Level, terrain: &TerrainCost) -> Vec<Finding> {
    let mut findings = Vec::new();
    // What lemmings can do in a broken grid is not worth saying.
    match check_grid(level) {
        Some(finding) => findings.push(finding),
        None => {
            findings.extend(terrain.check());
            findings.extend(check_floors(level));
            check_places::check(level, &mut findings);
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
    } else if rows != ROWS as u64 {
        let text = format!("its grid has {}, and every known level has {ROWS}", counted(rows, "row"));
        return Some(Finding::new(FindingKind::RowCount, text));
    } else {
        return None;
    };
    let hint = "the game would read past the cells, or misplace them; start again from the game's own level";
    Some(Finding::new(FindingKind::Grid, text).with_hint(hint))
}

/// Names only the first such cell.
fn check_floors(level: &Level) -> Option<Finding> {
    let is_invisible_floor = |&cell: &u32| CellKind::of(cell) == CellKind::Other && cell::is_floor(cell);
    let index = level.cylinder.cells.iter().position(is_invisible_floor)?;
    let place = PictureCell::new((index % COLUMNS) as i64, (index / COLUMNS) as i64);
    let text =
        format!("the cell at {place} is a floor that is not drawn: its value is {:#x}", level.cylinder.cells[index]);
    Some(Finding::new(FindingKind::InvisibleFloor, text))
}

fn check_list_lengths(level: &Level, findings: &mut Vec<Finding>) {
    if let Some(tile) = (0..2 * TILES).find(|&tile| level.cylinder.tile_name(tile).is_none()) {
        let text = format!("its wall has {} tiles, and the level names no tile {tile}", 2 * TILES);
        findings.push(Finding::new(FindingKind::UnnamedTile, text));
    }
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
    for (skill, count) in SKILLS.into_iter().zip(level.skills).filter(|&(_, count)| count > MAX_SKILL_COUNT) {
        let text = format!("{skill} is {count}, and the game's panel shows at most {MAX_SKILL_COUNT}");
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
        if entrance.count > Entrance::MAX_COUNT {
            let max = grouped(Entrance::MAX_COUNT.into());
            let text = format!("the count of {entity} is {}, and the game takes at most {max}", entrance.count);
            findings.push(Finding::about(entity, FindingKind::EntranceCount, text));
        }
        let accepts = |exit: &Exit| [entrance.r#type, Exit::ANY_TYPE].contains(&exit.accepts);
        let exits = &level.entities.exits;
        if entrance.r#type != Lemming::RAT && entrance.count > 0 && !exits.is_empty() && !exits.iter().any(accepts) {
            let text = format!("no exit accepts the type of lemming that comes out of {entity}");
            let finding = Finding::about(entity, FindingKind::UnacceptedLemmings, text);
            findings.push(finding.with_hint("change the `type` of the entrance, or what an exit `accepts`"));
        }
        if !(entrance.rate_min..=entrance.rate_max).contains(&entrance.rate) {
            let text = format!("the rate of {entity} is not between its rate_min and rate_max");
            findings.push(Finding::about(entity, FindingKind::ReleaseRate, text));
        }
        if entrance.rate_min < MIN_RATE || entrance.rate_max > MAX_RATE {
            let [min, max] = [entrance.rate_min, entrance.rate_max];
            let text =
                format!("the rates of {entity} go from {min} to {max}, and the game has {MIN_RATE} to {MAX_RATE}");
            findings.push(Finding::about(entity, FindingKind::ReleaseRate, text));
        }
    }
}
