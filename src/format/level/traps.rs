//! The entities that kill lemmings, and the paths that some of them follow.

use super::{Placed, Vec2};
use crate::format::field::Flag;
use crate::format::record::{records, tagged};

tagged! {
    /// Something that kills lemmings.
    pub enum Trap: String {
        /// Stays in its place.
        "STAT" => Fixed(TrapBase),
        /// Follows a path.
        "DYNA" => Moving(MovingTrap),
        /// Falls. The retail game has none.
        "FALL" => Falling(FallingTrap),
    }
}

impl Trap {
    /// What all kinds of trap have.
    pub fn base(&self) -> &TrapBase {
        match self {
            Self::Fixed(base) => base,
            Self::Moving(trap) => &trap.base,
            Self::Falling(trap) => &trap.base,
        }
    }

    pub(super) fn base_mut(&mut self) -> &mut TrapBase {
        match self {
            Self::Fixed(base) => base,
            Self::Moving(trap) => &mut trap.base,
            Self::Falling(trap) => &mut trap.base,
        }
    }
}

records! {
    /// What all kinds of trap have.
    pub struct TrapBase {
        /// Its position, its box and its model.
        pub placed: Placed;
        unknown_flag: Flag;
        unknown_number: f64;
        /// How its victims die.
        pub death: u32;
        /// Whether it kills all lemmings in its box at once.
        pub kills_all: Flag;
        unknown_after_kills: Flag;
        /// The animation of its model while it waits.
        pub idle_animation: String;
        /// The animation of its model while it kills.
        pub attack_animation: String;
        /// Its sound while it waits.
        pub sound: String;
        /// Its sound while it kills.
        pub attack_sound: String;
        unknown_after_sounds: Flag;
        /// Whether it kills only once.
        pub one_shot: Flag;
    }

    /// A trap that follows a path.
    pub struct MovingTrap {
        base_kind: String = "STAT".to_owned();
        /// Its place and its effect.
        pub base: TrapBase;
        /// The lower left corner of its box, measured from its position.
        pub box_min: Vec2;
        /// The upper right corner of that box.
        pub box_max: Vec2;
        /// An index into [`Entities::paths`](super::Entities::paths), or [`NO_PATH`](Self::NO_PATH).
        pub path: i32;
        /// A second path that a trigger can pick, or [`NO_PATH`](Self::NO_PATH).
        pub other_path: i32;
        /// Not 0 if it starts on the second path.
        pub on_other_path: u32;
        /// The segment on which it starts.
        pub segment: u32;
        /// How far along that segment it starts.
        pub travelled: f64;
        /// How fast it moves.
        pub speed: f64;
        /// Whether it starts backwards.
        pub reversed: Flag;
    }

    /// A trap that falls.
    pub struct FallingTrap {
        base_kind: String = "STAT".to_owned();
        /// Its place and its effect.
        pub base: TrapBase;
        /// Two more sounds.
        pub sounds: [String; 2];
        unknown_numbers: [f64; 2];
        unknown_texts: [String; 2];
    }

    /// A line of level and upright segments.
    pub struct Path {
        /// Whether its end joins its start.
        pub closed: Flag;
        /// In order.
        pub segments: Vec<Segment> as "segment";
        /// Where it meets other paths.
        pub junctions: Vec<u32> as "junctions";
        /// Its name in the designer's editor.
        pub name: String;
    }

    /// A straight piece of a path.
    pub struct Segment {
        /// In cells.
        pub length: f64;
        /// Bit 1 is set if it is upright, and bit 0 if it runs towards greater values.
        pub direction: u32;
        /// Where it starts.
        pub start: Vec2;
        /// The step along it. It may be infinite.
        pub velocity: Vec2;
    }
}

impl MovingTrap {
    /// Stands in [`path`](Self::path) or [`other_path`](Self::other_path) where there is none.
    pub const NO_PATH: i32 = -1;
}
