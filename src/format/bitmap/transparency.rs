//! The game's transparency, which the first character of a bitmap's file name selects.

use super::pixels::{OPAQUE, Picture, Pixels, Size};
use super::{ALPHA, BITMAP};
use crate::support::name;

pub const MISSING_ALPHA: &str = "its .ALF is missing";

/// How the game makes a picture transparent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transparency {
    Opaque,
    /// The grey of this level is transparent.
    Key(u8),
    /// From the `.ALF` of the same name.
    Alpha,
}

impl Transparency {
    pub fn of(name: &str) -> Self {
        match name::file_name(name).chars().next() {
            Some('_') => Self::Key(0x00),
            Some('$') => Self::Key(0x40),
            Some('^' | '+') => Self::Alpha,
            _ => Self::Opaque,
        }
    }
}

/// The name of the `.ALF` that a bitmap needs, if it needs one.
pub fn alpha_name(bitmap: &str) -> Option<String> {
    let stem = name::strip_suffix(bitmap, BITMAP).filter(|_| Transparency::of(bitmap) == Transparency::Alpha)?;
    Some([stem, ALPHA].concat())
}

/// What is wrong with an `.ALF` of `alpha_size` bytes for a bitmap of this size, if anything.
pub fn alpha_fault(size: Size, alpha_size: Option<u64>) -> Option<String> {
    match alpha_size {
        None => Some(MISSING_ALPHA.into()),
        Some(bytes) if bytes == size.area() => None,
        Some(bytes) => {
            Some(format!("its .ALF has {bytes} bytes, but {}x{} pixels need {}", size.width, size.height, size.area()))
        }
    }
}

impl Picture {
    pub fn apply_key(&mut self, key: u8) {
        self.pixels.recolour(|[red, green, blue, _]| {
            [red, green, blue, if [red, green, blue] == [key; 3] { 0 } else { OPAQUE }]
        });
    }

    /// `alpha` has a byte for each pixel.
    pub fn apply_alpha(&mut self, alpha: &[u8]) {
        let mut pixels = self.pixels.to_rgba();
        for (pixel, &alpha) in pixels.iter_mut().zip(alpha) {
            pixel[3] = alpha;
        }
        self.pixels = Pixels::Rgba(pixels);
    }
}
