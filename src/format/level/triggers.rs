//! The entities with which lemmings switch other entities.

use super::Placed;
use crate::format::field::Flag;
use crate::format::record::{records, tagged};

tagged! {
    /// Something that reacts when a lemming touches it.
    pub enum Trigger: u32 {
        /// Is pressed.
        0 => Button(Button),
        /// Is pushed to the left or the right.
        1 => Lever(Lever),
        /// Reacts for as long as a lemming stands on it.
        2 => FloorPlate(FloorPlate),
        /// Turns a lemming's gravity over.
        3 => GravityPad(GravityPad),
        /// Changes a lemming's speed.
        4 => SpeedPad(SpeedPad),
    }
}

impl Trigger {
    /// What all kinds of trigger have.
    pub fn base(&self) -> &TriggerBase {
        match self {
            Self::Button(button) => &button.base,
            Self::Lever(lever) => &lever.base,
            Self::FloorPlate(plate) => &plate.base,
            Self::GravityPad(pad) => &pad.base,
            Self::SpeedPad(pad) => &pad.base,
        }
    }

    pub(super) fn base_mut(&mut self) -> &mut TriggerBase {
        match self {
            Self::Button(button) => &mut button.base,
            Self::Lever(lever) => &mut lever.base,
            Self::FloorPlate(plate) => &mut plate.base,
            Self::GravityPad(pad) => &mut pad.base,
            Self::SpeedPad(pad) => &mut pad.base,
        }
    }

    /// Every command that it can send.
    pub fn commands(&self) -> impl Iterator<Item = &Command> {
        let lists: [&[Command]; 2] = match self {
            Self::Button(button) => [&button.when_pressed, &[]],
            Self::Lever(lever) => [&lever.to_left, &lever.to_right],
            Self::FloorPlate(plate) => [&plate.when_occupied, &plate.when_empty],
            Self::GravityPad(_) => [&[], &[]],
            Self::SpeedPad(pad) => [std::slice::from_ref(&pad.command), &[]],
        };
        lists.into_iter().flatten()
    }
}

records! {
    /// What all kinds of trigger have.
    pub struct TriggerBase {
        /// Its position, its box and its model.
        pub placed: Placed;
        /// The time before it reacts again.
        pub cooldown: f64;
        unknown: Flag;
        /// The gravity of the lemmings that it reacts to.
        pub gravity_side: Flag;
    }

    /// A trigger that is pressed.
    pub struct Button {
        /// Its place and its timing.
        pub base: TriggerBase;
        /// Its state at the start.
        pub state: i32;
        /// What it does.
        pub when_pressed: Vec<Command> as "command";
    }

    /// A trigger with two positions.
    pub struct Lever {
        /// Its place and its timing.
        pub base: TriggerBase;
        /// 1 or -1.
        pub state: i32;
        /// What it does when it is pushed to the left.
        pub to_left: Vec<Command> as "command";
        /// What it does when it is pushed to the right.
        pub to_right: Vec<Command> as "command";
    }

    /// A trigger that is stood on.
    pub struct FloorPlate {
        /// Its place and its timing.
        pub base: TriggerBase;
        /// Its state at the start.
        pub state: i32;
        /// What it does when a lemming steps on it.
        pub when_occupied: Vec<Command> as "command";
        /// What it does when the last one has left.
        pub when_empty: Vec<Command> as "command";
    }

    /// A trigger that turns gravity over.
    pub struct GravityPad {
        /// Its place and its timing.
        pub base: TriggerBase;
        unknown: [u32; 2];
    }

    /// A trigger that makes lemmings faster or slower.
    pub struct SpeedPad {
        /// Its place and its timing.
        pub base: TriggerBase;
        unknown: u32;
        /// The direction in which a lemming must walk, or 0 for either.
        pub direction: i32;
        /// What it does.
        pub command: Command;
    }

    /// An order from a trigger to an entity.
    pub struct Command {
        /// An entity's id, or [`THE_LEMMING`](Self::THE_LEMMING).
        pub target: i32;
        /// [`ON`](Self::ON), [`OFF`](Self::OFF), [`PICK_PATH`](Self::PICK_PATH) or [`SET_SPEED`](Self::SET_SPEED).
        pub order: i32;
        /// The first argument. A speed is [`FAST`](Self::FAST) or [`SLOW`](Self::SLOW).
        pub a: i32;
        /// The second argument.
        pub b: i32;
    }
}

impl Command {
    /// The [target](Self::target) that stands for the lemming that touched the trigger.
    pub const THE_LEMMING: i32 = -2;
    /// The [order](Self::order) that picks a moving trap's path.
    pub const PICK_PATH: i32 = 0;
    /// The order that opens a door, fills a pool or lights a lamp.
    pub const ON: i32 = 4;
    /// The order that closes a door, drains a pool or puts a lamp out.
    pub const OFF: i32 = 5;
    /// The order that sets a lemming's speed.
    pub const SET_SPEED: i32 = 6;
    /// The [first argument](Self::a) of that order, for a fast lemming.
    pub const FAST: i32 = 1;
    /// Likewise, for a slow one.
    pub const SLOW: i32 = 2;
}
