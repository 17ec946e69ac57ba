//! The table of a level's rules. The rules file, the map, the record and the merge all follow from it.

use super::Allowed;
use crate::format::level::{
    COLUMNS, Command, Door, EntityKind, Level, ROWS, SKILLS, Setting, Trap, Trigger, TriggerEvent,
};
use crate::format::release_rates::{MAX_RATE, MIN_RATE};

/// What a rule belongs to, in the order of the rules file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Level,
    Skills,
    Entities(EntityKind),
}

/// Is given the index of the entity. `None` if that entity has no such rule.
type Get = fn(&Level, usize) -> Option<i64>;

/// How a rule's value is found in a level, and how a new one gets there.
#[derive(Clone, Copy)]
pub enum Access {
    /// A field on which nothing else in the level depends.
    Field(Get, fn(&mut Level, usize, i64)),
    Setting(Get, fn(i64) -> Setting),
    /// It tells the author what the entity is, and cannot be changed.
    Fixed(Get),
    /// The x or the y. Files state them apart, but together they are one part.
    Axis(usize),
    /// A door's width or height.
    Side(usize),
    /// The entities that get this order on this event.
    Targets(TriggerEvent, i32),
    Partner,
    Delete,
    /// These two make a table of the rules file that of a new entity.
    CopyOf,
    NewDoor,
}

/// One row of [`RULES`].
pub struct RuleSpec {
    pub sections: &'static [Section],
    pub key: &'static str,
    pub access: Access,
    pub allowed: Allowed,
    pub comment: &'static str,
}

pub const COPY_OF: &str = "copy_of";
pub const NEW: &str = "new";
pub const DELETE: &str = "delete";
pub const KIND: &str = "kind";
pub const WIDTH: &str = "width";
pub const HEIGHT: &str = "height";

macro_rules! rules {
    ($($sections:expr, $key:expr, $access:expr, $allowed:expr, $comment:literal;)*) => {
        pub const RULES: &[RuleSpec] =
            &[$(RuleSpec { sections: $sections, key: $key, access: $access, allowed: $allowed, comment: $comment }),*];
    };
}

/// Names a field once, for both reading and writing.
macro_rules! field {
    (|$level:ident, $index:pat_param| $field:expr) => {
        Access::Field(|$level, $index| Some($field.into()), |$level, $index, value| $field = value as _)
    };
}

/// The sections of these kinds of entity.
macro_rules! of {
    ($($kind:ident),*) => { &[$(Section::Entities(EntityKind::$kind)),*] };
}

const LEVEL: &[Section] = &[Section::Level];
const SKILL: &[Section] = &[Section::Skills];

const SHORT: Allowed = Allowed::Range(0, u16::MAX as i64);
const LONG: Allowed = Allowed::Range(0, u32::MAX as i64);
const RATE: Allowed = Allowed::Range(MIN_RATE as i64, MAX_RATE as i64);
const ANY_X: Allowed = Allowed::Range(i32::MIN as i64, i32::MAX as i64);
const ANY_Y: Allowed = Allowed::Range(0, ROWS as i64 - 1);

/// Stored files rely on these words and on their order, which is that of the game's numbers.
const TYPES: Allowed = Allowed::Words(&["normal", "water", "acid", "rat"]);
const ACCEPTED: Allowed = Allowed::Words(&["normal", "water", "acid", "rat", "any"]);
const DOOR_MODES: Allowed = Allowed::Words(&["plain", "counts fallers", "counts walkers"]);
const DOOR_STATES: Allowed = Allowed::Words(&["closed", "open"]);
const FLUIDS: Allowed = Allowed::Words(&["water", "lava", "acid"]);
const TRIGGERS: Allowed = Allowed::Words(&["button", "lever", "floor plate", "gravity pad", "speed pad"]);
const LEVER_STATES: Allowed = Allowed::Words(&["left", "right"]);
const TRAPS: Allowed = Allowed::Words(&["fixed", "moving", "falling"]);

// Settings are made in this order.
rules! {
    LEVEL, "seconds", field!(|level, _| level.seconds), Allowed::Range(1, u32::MAX as i64), "the time limit";
    LEVEL, "to_save", field!(|level, _| level.to_save), SHORT, "how many lemmings must reach an exit";
    SKILL, SKILLS[0], field!(|level, _| level.skills[0]), LONG, "";
    SKILL, SKILLS[1], field!(|level, _| level.skills[1]), LONG, "";
    SKILL, SKILLS[2], field!(|level, _| level.skills[2]), LONG, "";
    SKILL, SKILLS[3], field!(|level, _| level.skills[3]), LONG, "";
    SKILL, SKILLS[4], field!(|level, _| level.skills[4]), LONG, "";
    SKILL, SKILLS[5], field!(|level, _| level.skills[5]), LONG, "";
    SKILL, SKILLS[6], field!(|level, _| level.skills[6]), LONG, "";
    SKILL, SKILLS[7], field!(|level, _| level.skills[7]), LONG, "";
    SKILL, SKILLS[8], field!(|level, _| level.skills[8]), LONG, "a ninth skill; what it does is not known";
    SKILL, SKILLS[9], field!(|level, _| level.skills[9]), LONG, "";

    of!(Entrance, Exit, Door, Teleporter, Trigger, Trap, Rat, Lamp), COPY_OF, Access::CopyOf, Allowed::Entity, "";
    of!(Door), NEW, Access::NewDoor, Allowed::Flag, "";

    of!(Entrance), "count", field!(|level, index| level.entities.entrances[index].count), SHORT, "lemmings that come out of it";
    of!(Entrance), "rate", field!(|level, index| level.entities.entrances[index].rate), RATE, "the release rate at the start, from 1 (slow) to 99";
    of!(Entrance), "rate_min", field!(|level, index| level.entities.entrances[index].rate_min), RATE, "how far the player can lower it";
    of!(Entrance), "rate_max", field!(|level, index| level.entities.entrances[index].rate_max), RATE, "and raise it";
    of!(Entrance), "direction", field!(|level, index| level.entities.entrances[index].direction), Allowed::Direction, "1 is right, -1 left";
    of!(Entrance), "type", Access::Setting(|level, index| Some(level.entities.entrances[index].r#type.into()), |value| Setting::LemmingType(value as u32)), TYPES, "of its lemmings: normal, water, acid or rat";
    of!(Exit), "accepts", Access::Setting(|level, index| Some(level.entities.exits[index].accepts.into()), |value| Setting::Accepts(value as u32)), ACCEPTED, "any, or one type of lemming";

    of!(Door), "state", Access::Setting(|level, index| Some(level.entities.doors[index].is_open.is_set().into()), |value| Setting::Open(value != 0)), DOOR_STATES, "at the start: open or closed";
    of!(Door), "mode", Access::Setting(|level, index| Some(level.entities.doors[index].mode.into()), |value| Setting::DoorMode(value as u32)), DOOR_MODES, "plain, counts fallers or counts walkers";
    of!(Door), "quota", Access::Setting(|level, index| Some(level.entities.doors[index].quota.into()), |value| Setting::Quota(value as u32)), LONG, "how many lemmings it counts";
    of!(Door), "direction", Access::Setting(count_direction, direction), Allowed::Direction, "of the lemmings that it counts";

    of!(Fluid), KIND, Access::Fixed(|level, index| Some(level.entities.fluids[index].kind.into())), FLUIDS, "";
    of!(Fluid), "drained", Access::Setting(|level, index| Some((level.entities.fluids[index].drained != 0).into()), |value| Setting::Drained(value != 0)), Allowed::Flag, "whether it is empty at the start";
    of!(Teleporter), "partner", Access::Partner, Allowed::Entity, "where its lemmings come out";

    of!(Trigger), KIND, Access::Fixed(|level, index| Some(level.entities.triggers[index].kind().into())), TRIGGERS, "";
    of!(Trigger), "state", Access::Setting(lever_state, |value| Setting::Direction(if value == 0 { -1 } else { 1 })), LEVER_STATES, "at the start: left or right";
    of!(Trigger), "pressed_on", Access::Targets(TriggerEvent::Pressed, Command::ON), Allowed::Entities, "opens doors, fills fluids, lights lamps";
    of!(Trigger), "pressed_off", Access::Targets(TriggerEvent::Pressed, Command::OFF), Allowed::Entities, "closes, drains and puts out";
    of!(Trigger), "pressed_path", Access::Targets(TriggerEvent::Pressed, Command::PICK_PATH), Allowed::Entities, "picks the path of moving traps";
    of!(Trigger), "left_on", Access::Targets(TriggerEvent::Left, Command::ON), Allowed::Entities, "opens doors, fills fluids, lights lamps";
    of!(Trigger), "left_off", Access::Targets(TriggerEvent::Left, Command::OFF), Allowed::Entities, "closes, drains and puts out";
    of!(Trigger), "left_path", Access::Targets(TriggerEvent::Left, Command::PICK_PATH), Allowed::Entities, "picks the path of moving traps";
    of!(Trigger), "right_on", Access::Targets(TriggerEvent::Right, Command::ON), Allowed::Entities, "";
    of!(Trigger), "right_off", Access::Targets(TriggerEvent::Right, Command::OFF), Allowed::Entities, "";
    of!(Trigger), "right_path", Access::Targets(TriggerEvent::Right, Command::PICK_PATH), Allowed::Entities, "";
    of!(Trigger), "occupied_on", Access::Targets(TriggerEvent::Occupied, Command::ON), Allowed::Entities, "opens doors, fills fluids, lights lamps";
    of!(Trigger), "occupied_off", Access::Targets(TriggerEvent::Occupied, Command::OFF), Allowed::Entities, "closes, drains and puts out";
    of!(Trigger), "occupied_path", Access::Targets(TriggerEvent::Occupied, Command::PICK_PATH), Allowed::Entities, "picks the path of moving traps";
    of!(Trigger), "empty_on", Access::Targets(TriggerEvent::Empty, Command::ON), Allowed::Entities, "";
    of!(Trigger), "empty_off", Access::Targets(TriggerEvent::Empty, Command::OFF), Allowed::Entities, "";
    of!(Trigger), "empty_path", Access::Targets(TriggerEvent::Empty, Command::PICK_PATH), Allowed::Entities, "";

    of!(Trap), KIND, Access::Fixed(trap_kind), TRAPS, "";
    of!(Rat), "direction", Access::Setting(|level, index| Some(level.entities.rats[index].lemming.direction.into()), direction), Allowed::Direction, "1 is right, -1 left";

    of!(Entrance), "x", Access::Axis(0), ANY_X, "the cell where they appear, as in the terrain picture";
    of!(Exit), "x", Access::Axis(0), ANY_X, "the cell where lemmings stand to leave, as in the terrain picture";
    of!(Door), "x", Access::Axis(0), ANY_X, "its top left cell, as in the terrain picture";
    of!(Teleporter, Trigger, Trap, Rat, Lamp), "x", Access::Axis(0), ANY_X, "the cell where it stands, as in the terrain picture";
    of!(Fluid, Prop), "x", Access::Axis(0), ANY_X, "only to find it by: it cannot be moved";
    of!(Entrance, Exit, Door, Fluid, Teleporter, Trigger, Trap, Rat, Prop, Lamp), "y", Access::Axis(1), ANY_Y, "0 is the top row";
    of!(Door), WIDTH, Access::Side(0), Allowed::Range(1, COLUMNS as i64), "";
    of!(Door), HEIGHT, Access::Side(1), Allowed::Range(1, ROWS as i64), "";
    of!(Entrance, Exit, Door, Fluid, Teleporter, Trigger, Trap, Rat, Prop, Lamp), DELETE, Access::Delete, Allowed::Flag, "";
}

fn direction(value: i64) -> Setting {
    Setting::Direction(value as i32)
}

/// It is junk in a plain door, which gets 1 when it starts to count.
fn count_direction(level: &Level, index: usize) -> Option<i64> {
    let door = &level.entities.doors[index];
    Some(if door.mode == Door::PLAIN { 1 } else { door.count_direction.into() })
}

fn lever_state(level: &Level, index: usize) -> Option<i64> {
    let Trigger::Lever(lever) = &level.entities.triggers[index] else { return None };
    Some((lever.state > 0).into())
}

fn trap_kind(level: &Level, index: usize) -> Option<i64> {
    Some(match level.entities.traps[index] {
        Trap::Fixed(_) => 0,
        Trap::Moving(_) => 1,
        Trap::Falling(_) => 2,
    })
}
