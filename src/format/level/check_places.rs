//! Checks that each entity has a place where it can work.

use super::owned_cells::cells_within;
use super::positions::PictureCell;
use super::{COLUMNS, EntityRef, Exit, Finding, FindingKind, Level, ROWS, Trap, Trigger, cell};

pub fn check(level: &Level, findings: &mut Vec<Finding>) {
    let entities = &level.entities;
    for (index, entrance) in entities.entrances.iter().enumerate() {
        let place = if usize::from(entrance.spawn_y) >= ROWS {
            "above the level"
        } else if cell::is_drawn(level.cylinder.cell(entrance.spawn_x.into(), entrance.spawn_y.into())) {
            "inside terrain"
        } else {
            continue;
        };
        let entity = EntityRef::Entrance(index);
        let text = format!("the lemmings of {entity} appear {place}, at {}", entrance.picture_cell());
        findings.push(Finding::about(entity, FindingKind::BlockedEntrance, text));
    }
    if entities.exits.is_empty() {
        findings.push(Finding::new(FindingKind::UnusableExit, "the level has no exit".to_owned()));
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
    for (entity, _) in entities.iter() {
        findings.extend(check_buried(entity, level));
        findings.extend(check_pool_floor(entity, level));
    }
}

fn check_buried(entity: EntityRef, level: &Level) -> Option<Finding> {
    let entities = &level.entities;
    let place = entities.position(entity)?;
    let row = ROWS as i64 - 1 - place.y;
    let edges = match entity {
        // A gravity pad lies in the floor, and a moving trap cuts its way.
        EntityRef::Trigger(index) if matches!(entities.triggers[index], Trigger::GravityPad(_)) => return None,
        EntityRef::Trap(index) if matches!(entities.traps[index], Trap::Moving(_)) => return None,
        EntityRef::Trigger(_) | EntityRef::Trap(_) | EntityRef::Teleporter(_) => entities.placed(entity)?.edges(),
        EntityRef::Lemming(_) | EntityRef::Rat(_) | EntityRef::Lamp(_) => [place.x, row, place.x + 1, row + 1],
        _ => return None,
    };
    let mut cells = cells_within(edges).map(|(column, row)| level.cylinder.cell(column, row)).peekable();
    let is_buried = cells.peek().is_some() && cells.all(cell::is_drawn);
    let text = || format!("{entity} is buried in terrain, at {place}");
    is_buried.then(|| Finding::about(entity, FindingKind::BuriedEntity, text()))
}

/// Names only the first gap.
fn check_pool_floor(entity: EntityRef, level: &Level) -> Option<Finding> {
    let EntityRef::Fluid(index) = entity else { return None };
    let [left, bottom, right, _] = level.entities.fluids[index].placed.edges();
    let is_gap = |&(column, row): &(usize, usize)| {
        !cell::is_floor(level.cylinder.cell(column, row)) && !cell::is_drawn(level.cylinder.cell(column, row + 1))
    };
    let (column, row) = cells_within([left, bottom - 1, right, bottom]).find(is_gap)?;
    let text = format!("{entity} has no floor at {}", PictureCell::new(column as i64, row as i64));
    let hint = "the pool would hang in the air; paint terrain under it, or delete it";
    Some(Finding::about(entity, FindingKind::PoolWithoutFloor, text).with_hint(hint))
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
