//! The bits and the usual values of a cell in [`Cylinder::cells`](super::Cylinder::cells).

/// Solid, and drawn. Earth has no other bit.
pub const SOLID: u32 = 0x1;
/// Cannot be dug. Steel is solid and indestructible.
pub const INDESTRUCTIBLE: u32 = 0x2;
/// No bashing or mining to the right.
pub const NOT_RIGHT: u32 = 0x4;
/// No bashing or mining to the left.
pub const NOT_LEFT: u32 = 0x8;
/// No digging down.
pub const NOT_DOWN: u32 = 0x10;
/// No digging up.
pub const NOT_UP: u32 = 0x20;
/// Kills what stands on it.
pub const DEADLY: u32 = 0x40;
/// Cannot be landed on. Only the cells of an entrance have it.
pub const NO_LANDING: u32 = 0x80;
/// Is cleared once it has been stepped on.
pub const CRUMBLING: u32 = 0x100;
/// Part of a pool of water.
pub const WATER: u32 = 0x200;
/// Part of a door.
pub const DOOR: u32 = 0x400;
/// Part of a pool of lava.
pub const LAVA: u32 = 0x2000;
/// Part of a pool of acid.
pub const ACID: u32 = 0x4000;
/// Part of a gravity pad.
pub const GRAVITY_PAD: u32 = 0x8000;

/// A cell with nothing in it. Any bit that is left over would make an invisible floor.
pub const EMPTY: u32 = 0;
/// A cell that can be dug.
pub const EARTH: u32 = SOLID;
/// A cell that cannot be dug.
pub const STEEL: u32 = SOLID | INDESTRUCTIBLE;
/// Each cell in an entrance's box.
pub const ENTRANCE: u32 = NO_LANDING | INDESTRUCTIBLE;
/// Each cell of a door, as it is stored even for one that starts open.
pub const CLOSED_DOOR: u32 = STEEL | DOOR;

/// Whether the game draws terrain at this cell.
pub fn is_drawn(cell: u32) -> bool {
    cell & (SOLID | DOOR) != 0
}

/// Whether a falling lemming lands on this cell, drawn or not.
pub fn is_floor(cell: u32) -> bool {
    cell != EMPTY && cell & NO_LANDING == 0
}

/// The bits of all three fluids.
pub(crate) const FLUIDS: u32 = WATER | LAVA | ACID;

/// What is left of a cell when its entities are gone. A level does not store what was under a door or a gravity pad: a
/// door leaves nothing, and a pad in the floor leaves earth.
pub fn without_entities(cell: u32) -> u32 {
    [FLUIDS, DOOR, GRAVITY_PAD, NO_LANDING].into_iter().fold(cell, without_owner)
}

/// `owner` is the bit by which the cells of one kind of entity are known.
pub(crate) fn without_owner(cell: u32, owner: u32) -> u32 {
    match owner {
        _ if cell & owner == 0 => cell,
        DOOR => cell & FLUIDS,
        GRAVITY_PAD => cell & !(GRAVITY_PAD | INDESTRUCTIBLE),
        NO_LANDING if cell & SOLID == 0 => cell & !ENTRANCE,
        _ => cell & !owner,
    }
}
