//! The kinds of cell, and the colour that stands for each in a level's `.LVL.png`.

/// The bits of a cell.
pub const SOLID: u32 = 0x1;
pub const DOOR: u32 = 0x400;
const INDESTRUCTIBLE: u32 = 0x2;
const ENTRANCE: u32 = 0x80;
const WATER: u32 = 0x200;
const LAVA: u32 = 0x2000;
const ACID: u32 = 0x4000;
const PAD: u32 = 0x8000;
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

const fn swatch(name: &'static str, colour: u32, paint: Option<u32>) -> CellKind {
    let [_, red, green, blue] = colour.to_be_bytes();
    CellKind { name, colour: [red, green, blue], paint }
}

/// Stored folders rely on these colours. The kinds that the game draws are light and the others
/// dark, which is how the gallery tells them apart.
pub const PALETTE: [CellKind; 15] = [
    swatch("empty", 0x000000, Some(0)),
    swatch("earth", 0xC88C46, Some(SOLID)),
    swatch("steel", 0xB4BEC8, Some(SOLID | INDESTRUCTIBLE)),
    swatch("one-way earth: no bashing or mining to the right", 0xFFE600, Some(SOLID | 0x4)),
    swatch("one-way earth: no bashing or mining to the left", 0x64F050, Some(SOLID | 0x8)),
    swatch("one-way earth: no digging down", 0x3CDCFF, Some(SOLID | 0x10)),
    swatch("one-way earth: no digging up", 0xFF645A, Some(SOLID | 0x20)),
    swatch("door", 0xFF6EE6, None),
    swatch("water", 0x003CDC, None),
    swatch("lava", 0xC80000, None),
    swatch("acid", 0x007800, None),
    swatch("entrance", 0x8200B4, None),
    swatch("gravity pad", 0x00646E, None),
    swatch("other, solid", 0xFFFFFF, None),
    swatch("other, not solid", 0x464646, None),
];
const OTHER_SOLID: usize = 13;
const OTHER: usize = 14;
/// The swatches of the cells that an entity owns, by the first bit that fits.
const OWNERS: [(u32, usize); 6] = [(DOOR, 7), (WATER, 8), (LAVA, 9), (ACID, 10), (PAD, 12), (ENTRANCE, 11)];

pub fn is_drawn(cell: u32) -> bool {
    cell & (SOLID | DOOR) != 0
}

/// The name of what the cell belongs to, if that forbids painting it.
pub fn owner(cell: u32) -> Option<&'static str> {
    OWNERS.iter().find(|(bit, _)| cell & bit != 0).map(|&(_, swatch)| PALETTE[swatch].name)
}

/// Its index in [`PALETTE`].
pub fn swatch_of(cell: u32) -> usize {
    let found = if cell & OWNED == 0 {
        PALETTE.iter().position(|swatch| swatch.paint == Some(cell & PAINTED))
    } else if cell & (SOLID | DOOR) == SOLID {
        None
    } else {
        OWNERS.iter().find(|(bit, _)| cell & bit != 0).map(|&(_, swatch)| swatch)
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
            let [red, green, blue] = PALETTE[swatch_of(cell)].colour.map(u32::from);
            let luminosity = (30 * red + 59 * green + 11 * blue) / 100;
            assert!(if is_drawn(cell) { luminosity > 130 } else { luminosity < 80 }, "{cell:#x}");
        }
    }

    #[test]
    fn stored_cells_get_their_names() {
        let names = [0x3, 0x101, 0x403, 0x82, 0x8002, 0x2000].map(|cell| PALETTE[swatch_of(cell)].name);
        assert_eq!(names, ["steel", "earth", "door", "entrance", "gravity pad", "lava"]);
        assert_eq!((owner(0x8003), owner(0x41), painted(0x141, 0x3)), (Some("gravity pad"), None, 0x143));
    }
}
