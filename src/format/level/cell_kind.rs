//! What a cell's bits amount to.

use std::fmt;

use super::cell::*;

/// What a cell is, in the words of a level's designer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CellKind {
    /// Nothing.
    Empty,
    /// Can be dug.
    Earth,
    /// Cannot be dug.
    Steel,
    /// One-way earth: no bashing or mining to the right.
    NotRight,
    /// One-way earth: no bashing or mining to the left.
    NotLeft,
    /// One-way earth: no digging down.
    NotDown,
    /// One-way earth: no digging up.
    NotUp,
    /// Earth that kills what stands on it.
    Deadly,
    /// Earth that goes once it has been stepped on.
    Crumbling,
    /// Part of a door.
    Door,
    /// Part of a pool of water.
    Water,
    /// Part of a pool of lava.
    Lava,
    /// Part of a pool of acid.
    Acid,
    /// The part of a gravity pad that is in the air.
    GravityPad,
    /// Part of an entrance.
    Entrance,
    /// Steel inside a pool of water.
    SteelInWater,
    /// Steel inside a pool of lava.
    SteelInLava,
    /// Steel inside a pool of acid.
    SteelInAcid,
    /// The part of a gravity pad that is in the floor or the ceiling.
    SolidGravityPad,
    /// Any other cell that is drawn.
    OtherSolid,
    /// Any other cell that is not drawn.
    Other,
}

/// For each bit of an entity, the kind of its cells, and their kind if they are steel too. The first that fits counts.
const OWNERS: [(u32, CellKind, CellKind); 6] = [
    (DOOR, CellKind::Door, CellKind::Door),
    (WATER, CellKind::Water, CellKind::SteelInWater),
    (LAVA, CellKind::Lava, CellKind::SteelInLava),
    (ACID, CellKind::Acid, CellKind::SteelInAcid),
    (GRAVITY_PAD, CellKind::GravityPad, CellKind::SolidGravityPad),
    (NO_LANDING, CellKind::Entrance, CellKind::OtherSolid),
];

impl CellKind {
    /// The kinds that have a [value](Self::value).
    const PAINTABLE: [Self; 9] = [
        Self::Empty,
        Self::Earth,
        Self::Steel,
        Self::NotRight,
        Self::NotLeft,
        Self::NotDown,
        Self::NotUp,
        Self::Deadly,
        Self::Crumbling,
    ];

    /// The kind of a cell with these bits.
    #[inline]
    pub fn of(cell: u32) -> Self {
        // Nearly all cells are one of these three.
        match cell {
            EMPTY => Self::Empty,
            EARTH => Self::Earth,
            STEEL => Self::Steel,
            _ => Self::of_rare(cell),
        }
    }

    fn of_rare(cell: u32) -> Self {
        let found = match OWNERS.iter().find(|(bit, ..)| cell & bit != 0) {
            None => Self::PAINTABLE.into_iter().find(|kind| kind.value() == Some(cell)),
            Some(&(bit, kind, _)) if bit == DOOR || cell & SOLID == 0 => Some(kind),
            Some(&(bit, _, kind)) => (cell & STEEL == STEEL || bit == GRAVITY_PAD).then_some(kind),
        };
        found.unwrap_or(if is_drawn(cell) { Self::OtherSolid } else { Self::Other })
    }

    /// The kind of entity that the cell belongs to, if any. That entity expects the cell to stay as it is.
    pub fn owner_of(cell: u32) -> Option<Self> {
        OWNERS.iter().find(|(bit, ..)| cell & bit != 0).map(|&(_, kind, _)| kind)
    }

    /// What [painting](super::Edit::Paint) with this kind makes of a cell. `None` if it cannot be painted.
    pub fn value(self) -> Option<u32> {
        Some(match self {
            Self::Empty => EMPTY,
            Self::Earth => EARTH,
            Self::Steel => STEEL,
            Self::NotRight => SOLID | NOT_RIGHT,
            Self::NotLeft => SOLID | NOT_LEFT,
            Self::NotDown => SOLID | NOT_DOWN,
            Self::NotUp => SOLID | NOT_UP,
            Self::Deadly => SOLID | DEADLY,
            Self::Crumbling => SOLID | CRUMBLING,
            _ => return None,
        })
    }

    /// Such as `steel in water`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Earth => "earth",
            Self::Steel => "steel",
            Self::NotRight => "one-way earth: no bashing or mining to the right",
            Self::NotLeft => "one-way earth: no bashing or mining to the left",
            Self::NotDown => "one-way earth: no digging down",
            Self::NotUp => "one-way earth: no digging up",
            Self::Deadly => "deadly earth",
            Self::Crumbling => "crumbling earth",
            Self::Door => "door",
            Self::Water => "water",
            Self::Lava => "lava",
            Self::Acid => "acid",
            Self::GravityPad => "gravity pad",
            Self::Entrance => "entrance",
            Self::SteelInWater => "steel in water",
            Self::SteelInLava => "steel in lava",
            Self::SteelInAcid => "steel in acid",
            Self::SolidGravityPad => "gravity pad, solid",
            Self::OtherSolid => "other, solid",
            Self::Other => "other, not solid",
        }
    }
}

impl fmt::Display for CellKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
