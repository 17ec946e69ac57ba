//! The kinds of cell, and the colour that stands for each in a level's `.LVL.png` and in its map.

use crate::format::bitmap::pixels::{OPAQUE, Rgba};
use crate::format::level::cell::*;

const STEEL: u32 = SOLID | INDESTRUCTIBLE;
/// Each cell of an entrance's block.
pub const ENTRANCE: u32 = NO_LANDING | INDESTRUCTIBLE;
/// A cell with one of these belongs to an entity, which expects it to stay.
const OWNED: u32 = DOOR | NO_LANDING | WATER | LAVA | ACID | GRAVITY_PAD;

/// One entry of the palette.
pub struct CellKind {
    pub name: &'static str,
    pub colour: [u8; 3],
    /// What painting with it makes of a cell. `None` if it only shows what is there.
    pub paint: Option<u32>,
}

impl CellKind {
    pub fn rgba(&self) -> Rgba {
        let [red, green, blue] = self.colour;
        [red, green, blue, OPAQUE]
    }
}

const fn kind(name: &'static str, colour: u32, paint: Option<u32>) -> CellKind {
    let [_, red, green, blue] = colour.to_be_bytes();
    CellKind { name, colour: [red, green, blue], paint }
}

/// Stored pictures rely on these colours, and stored maps on this order. The kinds that the game draws are light and
/// the others dark, which is how the gallery tells them apart.
pub const PALETTE: [CellKind; 21] = [
    kind("empty", 0x000000, Some(0)),
    kind("earth", 0xC88C46, Some(SOLID)),
    kind("steel", 0xB4BEC8, Some(STEEL)),
    kind("one-way earth: no bashing or mining to the right", 0xFFE600, Some(SOLID | NOT_RIGHT)),
    kind("one-way earth: no bashing or mining to the left", 0x64F050, Some(SOLID | NOT_LEFT)),
    kind("one-way earth: no digging down", 0x3CDCFF, Some(SOLID | NOT_DOWN)),
    kind("one-way earth: no digging up", 0xFF645A, Some(SOLID | NOT_UP)),
    kind("deadly earth", 0xB07CFF, Some(SOLID | DEADLY)),
    kind("crumbling earth", 0xF0D2A0, Some(SOLID | CRUMBLING)),
    kind("door", 0xFF6EE6, None),
    kind("water", 0x003CDC, None),
    kind("lava", 0xC80000, None),
    kind("acid", 0x007800, None),
    kind("gravity pad", 0x00646E, None),
    kind("entrance", 0x8200B4, None),
    kind("steel in water", 0x6E96FF, None),
    kind("steel in lava", 0xFF9600, None),
    kind("steel in acid", 0x96C878, None),
    kind("gravity pad, solid", 0x00C8A0, None),
    kind("other, solid", 0xFFFFFF, None),
    kind("other, not solid", 0x464646, None),
];
const OTHER_SOLID: usize = 19;
const OTHER: usize = 20;

/// For each bit of an entity, the kind of its cells, and their kind if they are steel too. The first that fits counts.
const OWNERS: [(u32, usize, usize); 6] = [
    (DOOR, 9, 9),
    (WATER, 10, 15),
    (LAVA, 11, 16),
    (ACID, 12, 17),
    (GRAVITY_PAD, 13, 18),
    (NO_LANDING, 14, OTHER_SOLID),
];

/// The name of what the cell belongs to, if that forbids painting it.
pub fn owner(cell: u32) -> Option<&'static str> {
    OWNERS.iter().find(|(bit, ..)| cell & bit != 0).map(|&(_, kind, _)| PALETTE[kind].name)
}

/// Its index in [`PALETTE`].
#[inline]
pub fn kind_of(cell: u32) -> usize {
    // Nearly all cells are one of the first three kinds.
    match cell {
        0 => 0,
        SOLID => 1,
        STEEL => 2,
        _ => rare_kind_of(cell),
    }
}

fn rare_kind_of(cell: u32) -> usize {
    let found = match OWNERS.iter().find(|(bit, ..)| cell & bit != 0) {
        None => PALETTE.iter().position(|kind| kind.paint == Some(cell)),
        Some(&(bit, kind, _)) if bit == DOOR || cell & SOLID == 0 => Some(kind),
        Some(&(bit, _, kind)) => (cell & STEEL == STEEL || bit == GRAVITY_PAD).then_some(kind),
    };
    found.unwrap_or(if is_drawn(cell) { OTHER_SOLID } else { OTHER })
}

/// How many kinds the first palette had.
pub const OLD_PALETTE_SIZE: usize = 15;

/// The kind that the first palette gave the cell. It looked only at the six lowest bits of a free cell, and knew no
/// solid cells of entities but doors.
#[inline]
pub fn old_kind_of(cell: u32) -> usize {
    const OLD_BITS: u32 = STEEL | NOT_RIGHT | NOT_LEFT | NOT_DOWN | NOT_UP;
    match cell {
        _ if cell & OWNED == 0 => kind_of(cell & OLD_BITS),
        _ if cell & (SOLID | DOOR) == SOLID => OTHER_SOLID,
        _ => kind_of(cell),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_light_exactly_if_it_is_drawn() {
        for cell in 0..=0xFFFF {
            let [red, green, blue] = PALETTE[kind_of(cell)].colour.map(u32::from);
            let luminosity = (30 * red + 59 * green + 11 * blue) / 100;
            assert!(if is_drawn(cell) { luminosity > 130 } else { luminosity < 80 }, "{cell:#x}");
        }
    }

    #[test]
    fn stored_cells_get_their_names() {
        for (cell, name, old_name) in [
            (0x3, "steel", "steel"),
            (0x41, "deadly earth", "earth"),
            (0x101, "crumbling earth", "earth"),
            (0x40, "other, not solid", "empty"),
            (0x403, "door", "door"),
            (0x82, "entrance", "entrance"),
            (0x2000, "lava", "lava"),
            (0x8002, "gravity pad", "gravity pad"),
            (0x8003, "gravity pad, solid", "other, solid"),
            (0x203, "steel in water", "other, solid"),
            (0x4003, "steel in acid", "other, solid"),
        ] {
            assert_eq!((PALETTE[kind_of(cell)].name, PALETTE[old_kind_of(cell)].name), (name, old_name));
        }
        assert_eq!((owner(0x8003), owner(0x41)), (Some("gravity pad"), None));
    }
}
