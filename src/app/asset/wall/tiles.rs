//! A wall's tiles, in both of their sizes.

use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::{Rgb, Size};
use crate::format::mosaic::{HIGH_DETAIL, Mosaic, SIDE, row_starts};

/// The game has each tile twice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    High,
    Low,
}

impl Detail {
    pub fn suffix(self) -> &'static str {
        if self == Self::High { HIGH_DETAIL } else { "" }
    }

    pub fn size(self) -> Size {
        let side = if self == Self::High { SIDE } else { SIDE / 2 } as u32;
        Size { width: side, height: side }
    }
}

/// The pixels of one tile of high detail.
pub fn cut(mosaic: &Mosaic, tile: usize) -> Vec<Rgb> {
    let mut pixels = Vec::with_capacity(SIDE * SIDE);
    for start in row_starts(tile) {
        pixels.extend_from_slice(&mosaic.0[start..][..SIDE]);
    }
    pixels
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
