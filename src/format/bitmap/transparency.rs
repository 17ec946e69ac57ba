//! The game's transparency, which the first character of a bitmap's file name selects.

use super::pixels::{OPAQUE, Picture, Pixels, Rgba, Size};
use super::{ALPHA, BITMAP};
use crate::support::name;

pub const MISSING_ALPHA: &str = "its .ALF is missing";

/// Below this, a pixel that must be either is transparent.
const HALF: u8 = 128;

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

    pub fn alpha(&self) -> Vec<u8> {
        match &self.pixels {
            Pixels::Indexed { palette, indices } => {
                indices.iter().map(|&index| palette[usize::from(index)][3]).collect()
            }
            Pixels::Rgb(pixels) => vec![OPAQUE; pixels.len()],
            Pixels::Rgba(pixels) => pixels.iter().map(|&[.., alpha]| alpha).collect(),
        }
    }

    /// Sets the colours so that the key alone shows the transparency.
    pub fn bake_key(&mut self, key: u8) {
        self.pixels.recolour(|[red, green, blue, alpha]: Rgba| match alpha {
            ..HALF => [key, key, key, OPAQUE],
            _ if [red, green, blue] == [key; 3] => [key, key, key + 1, OPAQUE],
            _ => [red, green, blue, OPAQUE],
        });
    }

    /// Whether the colours are equal wherever `alpha`, if given, lets them show.
    pub fn looks_like(&self, other: &Self, alpha: Option<&[u8]>) -> bool {
        if self.size != other.size {
            return false;
        }
        if self.pixels == other.pixels {
            return true;
        }
        let is_hidden = |index: usize| alpha.is_some_and(|alpha| alpha[index] == 0);
        let mut pairs = self.pixels.to_rgba().into_iter().zip(other.pixels.to_rgba()).enumerate();
        pairs.all(|(index, (own, other))| own[..3] == other[..3] || is_hidden(index))
    }
}
