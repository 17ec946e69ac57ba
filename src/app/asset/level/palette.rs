//! The kinds of cell, and the colour that stands for each in a level's `.LVL.png` and in its map.

use crate::format::bitmap::pixels::{OPAQUE, Rgba};
use crate::format::level::CellKind;

/// One entry of the palette.
pub struct Swatch {
    pub kind: CellKind,
    pub colour: [u8; 3],
}

impl Swatch {
    pub fn rgba(&self) -> Rgba {
        let [red, green, blue] = self.colour;
        [red, green, blue, OPAQUE]
    }
}

const fn swatch(kind: CellKind, colour: u32) -> Swatch {
    let [_, red, green, blue] = colour.to_be_bytes();
    Swatch { kind, colour: [red, green, blue] }
}

/// Stored pictures rely on these colours, and stored maps on this order, which is also that of [`CellKind`]. The kinds
/// that the game draws are light and the others dark, which is how the gallery tells them apart.
pub const PALETTE: [Swatch; 21] = [
    swatch(CellKind::Empty, 0x000000),
    swatch(CellKind::Earth, 0xC88C46),
    swatch(CellKind::Steel, 0xB4BEC8),
    swatch(CellKind::NotRight, 0xFFE600),
    swatch(CellKind::NotLeft, 0x64F050),
    swatch(CellKind::NotDown, 0x3CDCFF),
    swatch(CellKind::NotUp, 0xFF645A),
    swatch(CellKind::Deadly, 0xB07CFF),
    swatch(CellKind::Crumbling, 0xF0D2A0),
    swatch(CellKind::Door, 0xFF6EE6),
    swatch(CellKind::Water, 0x003CDC),
    swatch(CellKind::Lava, 0xC80000),
    swatch(CellKind::Acid, 0x007800),
    swatch(CellKind::GravityPad, 0x00646E),
    swatch(CellKind::Entrance, 0x8200B4),
    swatch(CellKind::SteelInWater, 0x6E96FF),
    swatch(CellKind::SteelInLava, 0xFF9600),
    swatch(CellKind::SteelInAcid, 0x96C878),
    swatch(CellKind::SolidGravityPad, 0x00C8A0),
    swatch(CellKind::OtherSolid, 0xFFFFFF),
    swatch(CellKind::Other, 0x464646),
];

/// Its index in [`PALETTE`].
#[inline]
pub fn kind_of(cell: u32) -> usize {
    CellKind::of(cell) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::level::cell::is_drawn;

    #[test]
    fn a_cell_is_light_exactly_if_it_is_drawn() {
        for cell in 0..=0xFFFF {
            let [red, green, blue] = PALETTE[kind_of(cell)].colour.map(u32::from);
            let luminosity = (30 * red + 59 * green + 11 * blue) / 100;
            assert!(if is_drawn(cell) { luminosity > 130 } else { luminosity < 80 }, "{cell:#x}");
        }
    }

    #[test]
    fn the_palette_is_in_the_order_of_the_kinds() {
        assert!(PALETTE.iter().enumerate().all(|(index, swatch)| swatch.kind as usize == index));
    }
}
