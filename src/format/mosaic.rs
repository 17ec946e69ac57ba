//! One layer of a wall as a picture, and its tiles.

use super::bitmap::pixels::{Picture, Pixels, Rgb, Size};

pub const TILE_COLUMNS: usize = 8;
pub const TILES: usize = 3 * TILE_COLUMNS;
/// Of a tile of high detail.
pub const SIDE: usize = 128;
pub const TILE_SIZE: Size = Size { width: SIDE as u32, height: SIDE as u32 };
pub const WIDTH: usize = TILE_COLUMNS * SIDE;
pub const SIZE: Size = Size { width: WIDTH as u32, height: (TILES / TILE_COLUMNS * SIDE) as u32 };

/// Follows the name of a tile of high detail.
pub const HIGH_DETAIL: &str = "HI";

/// The pixels of a whole layer, top row first.
pub struct Mosaic(pub Vec<Rgb>);

/// Where each row of a tile starts.
pub fn row_starts(tile: usize) -> impl Iterator<Item = usize> {
    let first = tile / TILE_COLUMNS * SIDE * WIDTH + tile % TILE_COLUMNS * SIDE;
    (0..SIDE).map(move |row| first + row * WIDTH)
}

impl Mosaic {
    pub fn filled(colour: Rgb) -> Self {
        Self(vec![colour; SIZE.area() as usize])
    }

    /// `pixels` are those of a tile of high detail.
    pub fn paste(&mut self, tile: usize, pixels: &[Rgb]) {
        for (start, row) in row_starts(tile).zip(pixels.chunks(SIDE)) {
            self.0[start..][..SIDE].copy_from_slice(row);
        }
    }

    pub fn into_picture(self) -> Picture {
        Picture { size: SIZE, pixels: Pixels::Rgb(self.0) }
    }
}
