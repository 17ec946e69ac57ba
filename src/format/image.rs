//! A picture as the game shows it.

use std::fmt;
use std::sync::OnceLock;

use super::bitmap::pixels::{Picture, Pixels, Rgba, Size};

/// A picture with its transparency, ready to be drawn. [`Game::texture`](crate::Game::texture) gives one.
#[derive(Clone)]
pub struct Image {
    /// In the form that it was stored in, from which the command makes smaller PNGs.
    pub(crate) picture: Picture,
    /// Made when it is first needed, unless `picture` has this form.
    rgba: OnceLock<Vec<Rgba>>,
}

impl Image {
    pub(crate) fn new(picture: Picture) -> Self {
        Self { picture, rgba: OnceLock::new() }
    }

    pub(crate) fn of_rgba(size: Size, pixels: Vec<Rgba>) -> Self {
        Self::new(Picture { size, pixels: Pixels::Rgba(pixels) })
    }

    /// In pixels.
    pub fn width(&self) -> u32 {
        self.picture.size.width
    }

    /// In pixels.
    pub fn height(&self) -> u32 {
        self.picture.size.height
    }

    /// Red, green, blue and alpha for each pixel, top row first, with no padding. The colours are not multiplied by
    /// the alpha.
    pub fn rgba(&self) -> &[u8] {
        self.pixels().as_flattened()
    }

    /// The same, pixel by pixel.
    pub fn pixels(&self) -> &[[u8; 4]] {
        match &self.picture.pixels {
            Pixels::Rgba(pixels) => pixels,
            other => self.rgba.get_or_init(|| other.to_rgba()),
        }
    }

    /// One pixel, counted from the top left. `None` outside the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        self.picture.at(x, y)
    }

    /// With left and right swapped.
    pub fn mirrored(&self) -> Self {
        let rows = self.pixels().chunks(self.width().max(1) as usize);
        Self::of_rgba(self.picture.size, rows.flat_map(|row| row.iter().rev()).copied().collect())
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        self.picture.size == other.picture.size && self.picture.pixels.has_same_colours(&other.picture.pixels)
    }
}

impl Eq for Image {}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image").field("width", &self.width()).field("height", &self.height()).finish_non_exhaustive()
    }
}
