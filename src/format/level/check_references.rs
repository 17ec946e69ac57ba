//! Checks the ids of a level's entities, and all that points at an entity or a path.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::{Command, Entities, Entity, EntityKind, EntityRef, Finding, FindingKind, MovingTrap, Trap};
use crate::support::wording::counted;

pub fn check(entities: &Entities, findings: &mut Vec<Finding>) {
    let by_id = check_ids(entities, findings);
    let mut dangles = |entity: EntityRef, text: String| {
        findings.push(Finding::about(entity, FindingKind::DanglingReference, text));
    };

    for (index, trigger) in entities.triggers.iter().enumerate() {
        let mut targets: Vec<i32> = trigger.commands().map(|command| command.target).collect();
        targets.retain(|&target| target != Command::THE_LEMMING && !by_id.contains_key(&target.into()));
        targets.sort_unstable();
        targets.dedup();
        let entity = EntityRef::Trigger(index);
        for target in targets {
            dangles(entity, format!("{entity} sends a command to id {target}, which no entity has"));
        }
    }

    for (index, teleporter) in entities.teleporters.iter().enumerate() {
        let entity = EntityRef::Teleporter(index);
        let id = teleporter.partner_id;
        match by_id.get(&id.into()) {
            Some(partner) if partner.kind() == EntityKind::Teleporter => {}
            Some(partner) => dangles(entity, format!("the partner of {entity} is {partner}, which is no teleporter")),
            None => dangles(entity, format!("the partner of {entity} is id {id}, which no entity has")),
        }
    }

    let path_count = entities.paths.len() as i64;
    for (entity, path) in paths_in_use(entities).into_iter().filter(|(_, path)| !(0..path_count).contains(path)) {
        dangles(
            entity,
            format!("{entity} follows path {path}, and the level has {}", counted(path_count as u64, "path")),
        );
    }

    let start = entities.start_entrance;
    if !usize::try_from(start).is_ok_and(|start| start < entities.entrances.len()) {
        let entrances = counted(entities.entrances.len() as u64, "entrance");
        let text = format!("start_entrance is {start}, and the level has {entrances}, numbered from 0");
        findings.push(Finding::new(FindingKind::DanglingReference, text));
    }
}

/// Gives the entity of each id.
fn check_ids(entities: &Entities, findings: &mut Vec<Finding>) -> HashMap<i64, EntityRef> {
    let mut by_id = HashMap::default();
    for (entity, common) in entities.iter() {
        let id = common.id;
        let mut add = |text: String| findings.push(Finding::about(entity, FindingKind::EntityId, text));
        if u32::from(id) >= entities.id_count {
            add(format!("the id of {entity} is {id}, and must be below id_count, which is {}", entities.id_count));
        } else if id > Entity::MAX_ID {
            add(format!("the id of {entity} is {id}, and the game takes at most {}", Entity::MAX_ID));
        }
        match by_id.entry(id.into()) {
            Entry::Occupied(other) => add(format!("{} and {entity} both have the id {id}", other.get())),
            Entry::Vacant(free) => _ = free.insert(entity),
        }
    }
    by_id
}

/// Each entity that follows a path, with that path's index.
pub(super) fn paths_in_use(entities: &Entities) -> Vec<(EntityRef, i64)> {
    let mut paths = Vec::new();
    for (index, trap) in entities.traps.iter().enumerate() {
        let Trap::Moving(trap) = trap else { continue };
        for path in [trap.path, trap.other_path].into_iter().filter(|&path| path != MovingTrap::NO_PATH) {
            paths.push((EntityRef::Trap(index), path.into()));
        }
    }
    for (index, flyer) in entities.flyers.iter().enumerate() {
        paths.push((EntityRef::Flyer(index), flyer.path.into()));
    }
    paths
}
