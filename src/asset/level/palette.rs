//! The kinds of cell, and the colour that stands for each in a level's `.LVL.png`.

use crate::format::bitmap::pixels::{OPAQUE, Rgba};
use crate::format::level::cell::{
    ACID, DOOR, GRAVITY_PAD as PAD, INDESTRUCTIBLE, LAVA, NO_LANDING as ENTRANCE, SOLID, WATER, is_drawn,
};
/// Solid, indestructible and the four one-way bits. Painting leaves all others as they are.
const PAINTED: u32 = 0x3F;
/// A cell with one of these belongs to an entity, which expects it to stay.
const OWNED: u32 = DOOR | ENTRANCE | WATER | LAVA | ACID | PAD;

pub struct CellKind {
    pub name: &'static str,
    pub colour: [u8; 3],
    /// What painting with it makes of a cell. `None` if it only shows what is there.
    pub paint: Option<u32>,
}

const fn kind(name: &'static str, colour: u32, paint: Option<u32>) -> CellKind {
    let [_, red, green, blue] = colour.to_be_bytes();
    CellKind { name, colour: [red, green, blue], paint }
}

/// Stored folders rely on these colours. The kinds that the game draws are light and the others
/// dark, which is how the gallery tells them apart.
pub const PALETTE: [CellKind; 15] = [
    kind("empty", 0x000000, Some(0)),
    kind("earth", 0xC88C46, Some(SOLID)),
    kind("steel", 0xB4BEC8, Some(SOLID | INDESTRUCTIBLE)),
    kind("one-way earth: no bashing or mining to the right", 0xFFE600, Some(SOLID | 0x4)),
    kind("one-way earth: no bashing or mining to the left", 0x64F050, Some(SOLID | 0x8)),
    kind("one-way earth: no digging down", 0x3CDCFF, Some(SOLID | 0x10)),
    kind("one-way earth: no digging up", 0xFF645A, Some(SOLID | 0x20)),
    kind("door", 0xFF6EE6, None),
    kind("water", 0x003CDC, None),
    kind("lava", 0xC80000, None),
    kind("acid", 0x007800, None),
    kind("entrance", 0x8200B4, None),
    kind("gravity pad", 0x00646E, None),
    kind("other, solid", 0xFFFFFF, None),
    kind("other, not solid", 0x464646, None),
];
const OTHER_SOLID: usize = 13;
const OTHER: usize = 14;
/// The kinds of the cells that an entity owns, by the first bit that fits.
const OWNERS: [(u32, usize); 6] = [(DOOR, 7), (WATER, 8), (LAVA, 9), (ACID, 10), (PAD, 12), (ENTRANCE, 11)];

impl CellKind {
    pub fn rgba(&self) -> Rgba {
        let [red, green, blue] = self.colour;
        [red, green, blue, OPAQUE]
    }
}

/// The name of what the cell belongs to, if that forbids painting it.
pub fn owner(cell: u32) -> Option<&'static str> {
    OWNERS.iter().find(|(bit, _)| cell & bit != 0).map(|&(_, kind)| PALETTE[kind].name)
}

/// Its index in [`PALETTE`].
pub fn kind_of(cell: u32) -> usize {
    let found = if cell & OWNED == 0 {
        PALETTE.iter().position(|kind| kind.paint == Some(cell & PAINTED))
    } else if cell & (SOLID | DOOR) == SOLID {
        None
    } else {
        OWNERS.iter().find(|(bit, _)| cell & bit != 0).map(|&(_, kind)| kind)
    };
    found.unwrap_or(if is_drawn(cell) { OTHER_SOLID } else { OTHER })
}

pub fn painted(cell: u32, paint: u32) -> u32 {
    cell & !PAINTED | paint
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
        let names = [0x3, 0x101, 0x403, 0x82, 0x8002, 0x2000].map(|cell| PALETTE[kind_of(cell)].name);
        assert_eq!(names, ["steel", "earth", "door", "entrance", "gravity pad", "lava"]);
        assert_eq!((owner(0x8003), owner(0x41), painted(0x141, 0x3)), (Some("gravity pad"), None, 0x143));
    }
}
