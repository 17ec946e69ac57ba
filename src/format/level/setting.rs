//! The settings of entities, and what else in the level must agree with them.

use super::{COLUMNS, Door, EditError, EntityRef, Exit, Lemming, Level, ROWS, Trigger};

/// A new counter stands this many rows above its door.
const COUNTER_HEIGHT: i32 = 2;

/// A new value for [`Edit::Set`](super::Edit::Set).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The [type](Lemming::type) of an entrance's lemmings. The level's `sprite_sets` and `lemming_types` get it too.
    LemmingType(u32),
    /// What an exit [accepts](Exit::accepts).
    Accepts(u32),
    /// A door's [mode](Door::mode). One that starts to count gets a counter above it, and counts to the right.
    DoorMode(u32),
    /// Whether a door is open at the start.
    Open(bool),
    /// How many lemmings a door counts.
    Quota(u32),
    /// Whether a pool is empty at the start.
    Drained(bool),
    /// 1 for right or -1 for left: which way a lever stands, a rat walks, or a door counts.
    Direction(i32),
}

pub(super) fn set(level: &mut Level, entity: EntityRef, setting: Setting) -> Result<(), EditError> {
    let entities = &mut level.entities;
    entities.require(entity)?;
    match (entity, setting) {
        (EntityRef::Entrance(index), Setting::LemmingType(new @ ..=Lemming::RAT)) => {
            entities.entrances[index].r#type = new;
            // A spare set only costs memory, and the list is never shortened.
            level.sprite_sets[new as usize] = true.into();
            if !level.lemming_types.contains(&new) {
                level.lemming_types.push(new);
            }
        }
        (EntityRef::Exit(index), Setting::Accepts(new @ ..=Exit::ANY_TYPE)) => entities.exits[index].accepts = new,
        (EntityRef::Door(index), Setting::DoorMode(mode @ ..=Door::COUNTS_WALKERS)) => set_mode(level, index, mode),
        (EntityRef::Door(index), Setting::Open(is_open)) => {
            entities.doors[index].is_open = is_open.into();
            entities.doors[index].state = if is_open { Door::OPEN } else { Door::CLOSED };
        }
        (EntityRef::Door(index), Setting::Quota(quota)) => entities.doors[index].quota = quota,
        (EntityRef::Door(index), Setting::Direction(new @ (1 | -1))) => entities.doors[index].count_direction = new,
        (EntityRef::Fluid(index), Setting::Drained(drained)) => entities.fluids[index].drained = drained.into(),
        (EntityRef::Rat(index), Setting::Direction(new @ (1 | -1))) => entities.rats[index].lemming.direction = new,
        (EntityRef::Trigger(index), Setting::Direction(new @ (1 | -1))) => match &mut entities.triggers[index] {
            Trigger::Lever(lever) => lever.state = new,
            _ => return Err(EditError::WrongSetting(entity)),
        },
        _ => return Err(EditError::WrongSetting(entity)),
    }
    Ok(())
}

fn set_mode(level: &mut Level, index: usize, mode: u32) {
    let doors = &mut level.entities.doors;
    let had_counter = doors.iter().any(|door| door.mode != Door::PLAIN);
    let door = &mut doors[index];
    let starts_counting = door.mode == Door::PLAIN && mode != Door::PLAIN;
    door.mode = mode;
    if !starts_counting {
        return;
    }
    // These are junk in a plain door.
    door.counter_x = door.left.rem_euclid(COLUMNS as i32);
    door.counter_y = door.top.saturating_add(COUNTER_HEIGHT).min(ROWS as i32 - 1);
    door.count_direction = 1;
    if had_counter {
        return;
    }
    let digits = (0..10).map(|digit| format!("_LIMIT{digit}"));
    for texture in ["^LIMIT_PANEL".to_owned()].into_iter().chain(digits) {
        if !level.textures.iter().any(|listed| listed.eq_ignore_ascii_case(&texture)) {
            level.textures.push(texture);
            level.texture_count = level.texture_count.saturating_add(1);
        }
    }
}
