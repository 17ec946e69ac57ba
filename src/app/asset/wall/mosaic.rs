//! One layer of a wall as a picture, and its tiles.

use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::{Picture, Pixels, Rgb, Size};

pub const COLUMNS: usize = 8;
pub const TILES: usize = 3 * COLUMNS;
/// Of a tile of high detail.
pub const SIDE: usize = 128;
pub const WIDTH: usize = COLUMNS * SIDE;
pub const SIZE: Size = Size { width: WIDTH as u32, height: (TILES / COLUMNS * SIDE) as u32 };

/// The game has each tile twice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    High,
    Low,
}

impl Detail {
    pub fn suffix(self) -> &'static str {
        if self == Self::High { "HI" } else { "" }
    }

    pub fn size(self) -> Size {
        let side = if self == Self::High { SIDE } else { SIDE / 2 } as u32;
        Size { width: side, height: side }
    }
}

/// The pixels of a whole layer, top row first.
pub struct Mosaic(pub Vec<Rgb>);

/// Where each row of a tile starts.
fn row_starts(tile: usize) -> impl Iterator<Item = usize> {
    let first = tile / COLUMNS * SIDE * WIDTH + tile % COLUMNS * SIDE;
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

    pub fn cut(&self, tile: usize) -> Vec<Rgb> {
        let mut pixels = Vec::with_capacity(SIDE * SIDE);
        for start in row_starts(tile) {
            pixels.extend_from_slice(&self.0[start..][..SIDE]);
        }
        pixels
    }

    pub fn into_picture(self) -> Picture {
        Picture { size: SIZE, pixels: Pixels::Rgb(self.0) }
    }
}

/// The tile of low detail for one of high detail: each of its pixels is the mean of four.
pub fn halved(tile: &[Rgb]) -> Vec<Rgb> {
    let mut half = Vec::with_capacity(tile.len() / 4);
    for rows in tile.chunks(2 * SIDE) {
        for x in (0..SIDE).step_by(2) {
            let four = [rows[x], rows[x + 1], rows[SIDE + x], rows[SIDE + x + 1]];
            let mean = |channel: usize| (four.iter().map(|pixel| u16::from(pixel[channel])).sum::<u16>() + 2) / 4;
            half.push(std::array::from_fn(|channel| mean(channel) as u8));
        }
    }
    half
}

/// `None` unless `file` is a readable bitmap of the right size.
pub fn tile_pixels(file: &[u8], detail: Detail) -> Option<Vec<Rgb>> {
    bmp::Header::read(file).ok().filter(|header| header.size == detail.size())?;
    Some(bmp::read(file).ok()?.pixels.into_rgb())
}
