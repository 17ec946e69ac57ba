//! What triggers and teleporters aim at.

use std::collections::BTreeSet;

use super::{Command, EditError, Entities, EntityKind, EntityRef, Trap, Trigger};

/// When a trigger sends a list of commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TriggerEvent {
    /// A button is pressed.
    Pressed,
    /// A lever is pushed to the left.
    Left,
    /// A lever is pushed to the right.
    Right,
    /// A lemming steps on a floor plate.
    Occupied,
    /// The last lemming leaves a floor plate.
    Empty,
}

impl TriggerEvent {
    const ALL: [Self; 5] = [Self::Pressed, Self::Left, Self::Right, Self::Occupied, Self::Empty];
}

/// A command that went, since its target was deleted. Both are named as before the deletion.
#[derive(PartialEq, Eq)]
pub(crate) struct LostCommand {
    pub trigger: EntityRef,
    pub target: EntityRef,
}

/// Finds an event's list in a trigger, whether that is borrowed to be read or to be changed.
macro_rules! list_of {
    ($trigger:expr, $event:expr) => {
        match ($trigger, $event) {
            (Trigger::Button(super::Button { when_pressed: list, .. }), TriggerEvent::Pressed)
            | (Trigger::Lever(super::Lever { to_left: list, .. }), TriggerEvent::Left)
            | (Trigger::Lever(super::Lever { to_right: list, .. }), TriggerEvent::Right)
            | (Trigger::FloorPlate(super::FloorPlate { when_occupied: list, .. }), TriggerEvent::Occupied)
            | (Trigger::FloorPlate(super::FloorPlate { when_empty: list, .. }), TriggerEvent::Empty) => Some(list),
            _ => None,
        }
    };
}

impl Trigger {
    /// The commands that it sends on this event. `None` if its kind has no such event.
    pub fn commands_on(&self, event: TriggerEvent) -> Option<&[Command]> {
        list_of!(self, event).map(Vec::as_slice)
    }

    fn commands_on_mut(&mut self, event: TriggerEvent) -> Option<&mut Vec<Command>> {
        list_of!(self, event)
    }
}

/// A trigger's list for an event, and the id of the target.
fn list_and_id(
    entities: &mut Entities,
    trigger: EntityRef,
    event: TriggerEvent,
    target: EntityRef,
) -> Result<(&mut Vec<Command>, i32), EditError> {
    let id = entities.require(target)?.id;
    let EntityRef::Trigger(index) = trigger else { return Err(EditError::WrongSetting(trigger)) };
    let found = entities.triggers.get_mut(index).ok_or(EditError::NoSuchEntity(trigger))?;
    Ok((found.commands_on_mut(event).ok_or(EditError::WrongSetting(trigger))?, id.into()))
}

pub(super) fn connect(
    entities: &mut Entities,
    trigger: EntityRef,
    event: TriggerEvent,
    order: i32,
    target: EntityRef,
) -> Result<(), EditError> {
    let is_known_to_work = takes_order(entities, target, order);
    let (list, id) = list_and_id(entities, trigger, event, target)?;
    if !is_known_to_work {
        return Err(EditError::WrongTarget { entity: trigger, target });
    }
    if list.iter().all(|command| (command.target, command.order) != (id, order)) {
        // Nobody knows what the arguments mean, so those of a like command are the best guess.
        let like = list.iter().find(|command| command.order == order).cloned().unwrap_or_default();
        list.push(Command { target: id, order, ..like });
    }
    Ok(())
}

/// Whether that is known from the game's code, or the level already gives this order to an entity of the same kind.
fn takes_order(entities: &Entities, target: EntityRef, order: i32) -> bool {
    match (order, target) {
        (Command::ON | Command::OFF, EntityRef::Door(_) | EntityRef::Fluid(_) | EntityRef::Lamp(_)) => true,
        (Command::PICK_PATH, EntityRef::Trap(index)) => matches!(entities.traps.get(index), Some(Trap::Moving(_))),
        _ => {
            let commands = entities.triggers.iter().flat_map(Trigger::commands);
            let ids: BTreeSet<i32> = commands.filter(|one| one.order == order).map(|one| one.target).collect();
            entities.iter().any(|(other, common)| other.kind() == target.kind() && ids.contains(&common.id.into()))
        }
    }
}

pub(super) fn disconnect(
    entities: &mut Entities,
    trigger: EntityRef,
    event: TriggerEvent,
    order: i32,
    target: EntityRef,
) -> Result<(), EditError> {
    let (list, id) = list_and_id(entities, trigger, event, target)?;
    list.retain(|command| (command.target, command.order) != (id, order));
    Ok(())
}

pub(super) fn set_partner(entities: &mut Entities, teleporter: EntityRef, partner: EntityRef) -> Result<(), EditError> {
    entities.require(teleporter)?;
    let id = entities.require(partner)?.id;
    let EntityRef::Teleporter(index) = teleporter else { return Err(EditError::WrongSetting(teleporter)) };
    if partner.kind() != EntityKind::Teleporter || partner == teleporter {
        return Err(EditError::WrongTarget { entity: teleporter, target: partner });
    }
    entities.teleporters[index].partner_id = id.into();
    Ok(())
}

/// Takes out the commands that aim at the entities that are to be `deleted`.
///
/// The game is not known to test for a missing target, so none may stay.
pub(super) fn drop_references(
    entities: &mut Entities,
    deleted: &BTreeSet<EntityRef>,
) -> Result<Vec<LostCommand>, EditError> {
    let mut gone = foldhash::HashMap::<i64, EntityRef>::default();
    gone.extend(deleted.iter().filter_map(|&entity| Some((entities.get(entity)?.id.into(), entity))));
    let staying: Vec<EntityRef> =
        entities.iter().map(|(entity, _)| entity).filter(|one| !deleted.contains(one)).collect();
    let mut lost = Vec::new();
    for by in staying {
        let needed = match by {
            EntityRef::Teleporter(index) => Some(entities.teleporters[index].partner_id.into()),
            EntityRef::Trigger(index) => match &entities.triggers[index] {
                Trigger::SpeedPad(pad) => Some(pad.command.target.into()),
                _ => None,
            },
            _ => None,
        };
        if let Some(&entity) = needed.and_then(|id: i64| gone.get(&id)) {
            return Err(EditError::StillNeeded { entity, by });
        }
        let EntityRef::Trigger(index) = by else { continue };
        let mut targets = BTreeSet::new();
        for event in TriggerEvent::ALL {
            let Some(list) = entities.triggers[index].commands_on_mut(event) else { continue };
            targets.extend(list.iter().filter_map(|command| gone.get(&command.target.into())));
            list.retain(|command| !gone.contains_key(&command.target.into()));
        }
        lost.extend(targets.into_iter().map(|&target| LostCommand { trigger: by, target }));
    }
    Ok(lost)
}
