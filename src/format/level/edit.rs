//! Changes a level, with all that the level stores of each change.

use std::collections::{BTreeMap, BTreeSet};

use super::motion::{self, Step};
use super::owned_cells::{self, cell_at};
use super::{
    COLUMNS, CellKind, Cylinder, Door, EditError, Entities, Entity, EntityKind, EntityRef, Level, LostCommand, ROWS,
    Setting, TriggerEvent, setting, wiring,
};

/// One change for [`Level::edit`](super::Level::edit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// As [`Level::move_entity`](super::Level::move_entity).
    Move {
        /// Of a kind that [can move](EntityKind::can_move).
        entity: EntityRef,
        /// In cells. Columns wrap around.
        right: i32,
        /// In cells.
        up: i32,
    },
    /// Gives one cell a new value. Its look does not change, since the game takes that from the wall.
    Paint {
        /// From 0 to 255.
        column: usize,
        /// 0 is the bottom row.
        row: usize,
        /// The whole value, as [`CellKind::value`] gives it. A bit without [`SOLID`](super::cell::SOLID) makes
        /// an invisible floor.
        /// Neither it nor the old value may belong to an entity.
        cell: u32,
    },
    /// Takes an entity out of the level, with its cells and with the commands that aim at it. The ids of the others
    /// stay, and the later ones of its list move down by one. The level keeps an entrance and an exit, and each
    /// teleporter its partner.
    Delete {
        /// Of any kind.
        entity: EntityRef,
    },
    /// Adds a copy of an entity as it was before the call, with a new id and the same targets.
    Duplicate {
        /// Of a kind that [can move](EntityKind::can_move).
        entity: EntityRef,
        /// How far the copy is from it, in cells. Columns wrap around.
        right: i32,
        /// In cells.
        up: i32,
    },
    /// Adds a plain, closed door. It replaces the terrain under it.
    AddDoor {
        /// Its first column. Columns wrap around.
        left: i32,
        /// Its lowest row.
        bottom: i32,
        /// In cells.
        width: u32,
        /// In cells.
        height: u32,
    },
    /// Gives a door another size. Its lower left corner stays, unless it is moved too. Its counter keeps its distance
    /// from the top.
    ResizeDoor {
        /// A door.
        entity: EntityRef,
        /// In cells.
        width: u32,
        /// In cells.
        height: u32,
    },
    /// Changes a setting. These are made in their order, after all moves.
    Set {
        /// Of the kind that has the setting.
        entity: EntityRef,
        /// With its new value.
        setting: Setting,
    },
    /// Gives a trigger one more command, unless it has that one.
    Connect {
        /// A button, a lever or a floor plate.
        trigger: EntityRef,
        /// One that its kind has.
        event: TriggerEvent,
        /// As [`Command::order`](super::Command::order).
        order: i32,
        /// A door, a fluid or a lamp; or a moving trap, to pick its path; or an entity of a kind that the level already
        /// gives this order to.
        target: EntityRef,
    },
    /// Takes a command from a trigger, if it has that one. This comes after all that are [added](Self::Connect).
    Disconnect {
        /// A button, a lever or a floor plate.
        trigger: EntityRef,
        /// One that its kind has.
        event: TriggerEvent,
        /// As [`Command::order`](super::Command::order).
        order: i32,
        /// What the command aims at.
        target: EntityRef,
    },
    /// Says where a teleporter sends its lemmings. The way back is the partner's own link.
    SetPartner {
        /// The one that they enter.
        teleporter: EntityRef,
        /// Another teleporter.
        partner: EntityRef,
    },
}

/// How far each entity moves that gets a new place or size.
type Steps = BTreeMap<EntityRef, Step>;

/// After an error, the level is half edited.
///
/// All entities leave their cells before any takes its new ones, so that two can swap places. Cells are painted in
/// between, so that an entrance can go where earth is erased, and earth where a door was.
pub(super) fn apply(edits: &[Edit], level: &mut Level) -> Result<Vec<LostCommand>, EditError> {
    let Level { entities, cylinder, .. } = level;
    let old: Vec<EntityRef> = entities.iter().map(|(entity, _)| entity).collect();
    let mut steps = add_entities(edits, entities)?;
    let deleted = gather_moves_and_deletions(edits, entities, &mut steps)?;

    let leaving: BTreeSet<EntityRef> = steps.keys().chain(&deleted).copied().collect();
    owned_cells::clear(&leaving, |entity| old.binary_search(&entity).is_ok(), entities, cylinder);
    owned_cells::clear_strays(&deleted, &old, entities, cylinder);
    for edit in edits {
        match *edit {
            Edit::Paint { column, row, cell } => paint(column, row, cell, cylinder)?,
            Edit::ResizeDoor { entity, width, height } => resize_door(entities, entity, width, height)?,
            _ => {}
        }
    }
    for (entity, step) in steps.into_iter().filter(|(entity, _)| !deleted.contains(entity)) {
        motion::move_entity(entity, step, entities, cylinder)?;
        owned_cells::write(entity, entities, cylinder)?;
    }
    set_and_wire(edits, level)?;
    delete(&deleted, &mut level.entities)
}

/// The new entities do not have their cells yet, and a copy is still in the place of its original.
fn add_entities(edits: &[Edit], entities: &mut Entities) -> Result<Steps, EditError> {
    let mut steps = Steps::new();
    let highest_id = entities.iter().map(|(_, entity)| u32::from(entity.id)).max();
    let mut next_id = entities.id_count.max(highest_id.map_or(0, |id| id + 1));
    for edit in edits {
        let (added, right, up) = match *edit {
            Edit::Duplicate { entity, right, up } => {
                check_movable(entity, entities)?;
                let copy = entities.push_copy(entity);
                // The original may itself be new, and not yet in its place.
                steps.insert(copy, steps.get(&entity).copied().unwrap_or_default());
                (copy, right, up)
            }
            Edit::AddDoor { left, bottom, width, height } => {
                let door = EntityRef::Door(entities.doors.len());
                let mut entity = Entity::default();
                entity.pos = [0.0, 0.0, 0.5];
                entities.doors.push(Door { entity, state: Door::CLOSED, ..Door::default() });
                resize_door(entities, door, width, height)?;
                (door, left, bottom)
            }
            _ => continue,
        };
        let id = u16::try_from(next_id).ok().filter(|&id| id <= Entity::MAX_ID).ok_or(EditError::NoFreeId)?;
        entities.get_mut(added).ok_or(EditError::NotMovable(added))?.id = id;
        next_id += 1;
        entities.id_count = next_id;
        add_step(&mut steps, added, right, up);
    }
    Ok(steps)
}

fn add_step(steps: &mut Steps, entity: EntityRef, right: i32, up: i32) {
    let step = steps.entry(entity).or_default();
    step.columns = (step.columns + i64::from(right)) % COLUMNS as i64;
    step.rows += i64::from(up);
}

fn check_movable(entity: EntityRef, entities: &Entities) -> Result<(), EditError> {
    entities.require(entity)?;
    if entity.kind().can_move() { Ok(()) } else { Err(EditError::NotMovable(entity)) }
}

/// Gives the entities that are to be deleted.
fn gather_moves_and_deletions(
    edits: &[Edit],
    entities: &Entities,
    steps: &mut Steps,
) -> Result<BTreeSet<EntityRef>, EditError> {
    let mut deleted = BTreeSet::new();
    let mut needs_cells: BTreeSet<EntityRef> = steps.keys().copied().collect();
    for edit in edits {
        match *edit {
            Edit::Move { entity, right, up } => {
                check_movable(entity, entities)?;
                add_step(steps, entity, right, up);
            }
            Edit::ResizeDoor { entity, .. } => {
                add_step(steps, entity, 0, 0);
                needs_cells.insert(entity);
            }
            Edit::Delete { entity } => {
                entities.require(entity)?;
                deleted.insert(entity);
            }
            _ => {}
        }
    }
    steps.retain(|entity, step| *step != Step::default() || needs_cells.contains(entity));
    Ok(deleted)
}

fn paint(column: usize, row: usize, new: u32, cylinder: &mut Cylinder) -> Result<(), EditError> {
    let cell = cell_at(cylinder, column, row).ok_or(EditError::NoSuchCell { column, row })?;
    if let Some(owner) = CellKind::owner_of(*cell) {
        return Err(EditError::OwnedCell { owner, column, row });
    }
    if let Some(owner) = CellKind::owner_of(new) {
        return Err(EditError::NotPaintable { owner, column, row });
    }
    *cell = new;
    Ok(())
}

fn resize_door(entities: &mut Entities, entity: EntityRef, width: u32, height: u32) -> Result<(), EditError> {
    let EntityRef::Door(index) = entity else { return Err(EditError::WrongSetting(entity)) };
    let door = entities.doors.get_mut(index).ok_or(EditError::NoSuchEntity(entity))?;
    if !(1..=COLUMNS as u32).contains(&width) || !(1..=ROWS as u32).contains(&height) {
        return Err(EditError::DoorSize(entity));
    }
    door.right = door.left.saturating_add_unsigned(width);
    let top = door.bottom.saturating_add_unsigned(height);
    if door.mode != Door::PLAIN {
        door.counter_y = door.counter_y.saturating_add(top.saturating_sub(door.top));
    }
    door.top = top;
    Ok(())
}

fn set_and_wire(edits: &[Edit], level: &mut Level) -> Result<(), EditError> {
    for edit in edits {
        match *edit {
            Edit::Set { entity, setting } => setting::set(level, entity, setting)?,
            Edit::Connect { trigger, event, order, target } => {
                wiring::connect(&mut level.entities, trigger, event, order, target)?;
            }
            Edit::SetPartner { teleporter, partner } => wiring::set_partner(&mut level.entities, teleporter, partner)?,
            _ => {}
        }
    }
    // So a command that takes the place of another can still copy its arguments.
    for edit in edits {
        if let Edit::Disconnect { trigger, event, order, target } = *edit {
            wiring::disconnect(&mut level.entities, trigger, event, order, target)?;
        }
    }
    Ok(())
}

fn delete(deleted: &BTreeSet<EntityRef>, entities: &mut Entities) -> Result<Vec<LostCommand>, EditError> {
    let lost = wiring::drop_references(entities, deleted)?;
    for &entity in deleted.iter().rev() {
        let kind = entity.kind();
        if matches!(kind, EntityKind::Entrance | EntityKind::Exit) && entities.count(kind) == 1 {
            return Err(EditError::LastOfItsKind(entity));
        }
        entities.remove(entity);
        if let EntityRef::Entrance(index) = entity {
            let start = usize::try_from(entities.start_entrance).ok();
            let kept = start.filter(|&start| start != index && start <= entities.entrances.len());
            entities.start_entrance = kept.map_or(0, |start| start - usize::from(start > index)) as i32;
        }
    }
    Ok(lost)
}
