//! A picture in memory, between a bitmap and a PNG.

use std::borrow::Cow;

use crate::format::ErrorKind;
use crate::support::limits;

/// Red, green and blue.
pub type Rgb = [u8; 3];
/// Red, green, blue and alpha.
pub type Rgba = [u8; 4];
pub const OPAQUE: u8 = u8::MAX;
pub const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";

/// Why no picture can have a size.
#[derive(Debug, thiserror::Error)]
pub enum SizeError {
    #[error("{0}x{1} pixels is past {side} a side, or {all} in all", side = limits::PICTURE_SIDE, all = limits::PICTURE_PIXELS)]
    TooLarge(u32, u32),
    #[error("the picture has no pixels")]
    Empty,
}

impl SizeError {
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::TooLarge(..) => ErrorKind::TooLarge,
            Self::Empty => ErrorKind::Invalid,
        }
    }
}

/// The width and the height of a picture, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    /// Only a checked size is ever allocated.
    pub fn checked(self) -> Result<Self, SizeError> {
        if self.area() == 0 {
            Err(SizeError::Empty)
        } else if limits::PICTURE_SIDE.is_exceeded_by(self.width.max(self.height).into())
            || limits::PICTURE_PIXELS.is_exceeded_by(self.area())
        {
            Err(SizeError::TooLarge(self.width, self.height))
        } else {
            Ok(self)
        }
    }

    pub fn area(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} x {}", self.width, self.height)
    }
}

/// Top row first, with no padding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pixels {
    /// The palette has a colour for every index.
    Indexed {
        palette: Vec<Rgba>,
        indices: Vec<u8>,
    },
    Rgb(Vec<Rgb>),
    Rgba(Vec<Rgba>),
}

impl Pixels {
    /// An index past the palette's end is black, as viewers show it.
    pub fn indexed(mut palette: Vec<Rgba>, indices: Vec<u8>) -> Self {
        let needed = usize::from(indices.iter().fold(0, |most, &index| index.max(most))) + 1;
        palette.resize(palette.len().clamp(needed, 256), [0, 0, 0, OPAQUE]);
        Self::Indexed { palette, indices }
    }

    pub fn to_rgba(&self) -> Vec<Rgba> {
        match self {
            Self::Indexed { palette, indices } => indices.iter().map(|&index| palette[usize::from(index)]).collect(),
            Self::Rgb(pixels) => pixels.iter().map(|&[red, green, blue]| [red, green, blue, OPAQUE]).collect(),
            Self::Rgba(pixels) => pixels.clone(),
        }
    }

    /// Whether each has the same colour and alpha, however they are stored.
    pub fn has_same_colours(&self, other: &Self) -> bool {
        self == other || self.to_rgba() == other.to_rgba()
    }

    /// Drops the alpha.
    pub fn to_rgb(&self) -> Cow<'_, [Rgb]> {
        match self {
            Self::Rgb(pixels) => pixels.into(),
            other => other.to_rgba().iter().map(|&[red, green, blue, _]| [red, green, blue]).collect(),
        }
    }

    /// Likewise.
    pub fn into_rgb(self) -> Vec<Rgb> {
        match self {
            Self::Rgb(pixels) => pixels,
            other => other.to_rgb().into_owned(),
        }
    }

    /// Changes every colour. A palette stays a palette.
    pub fn recolour(&mut self, change: impl Fn(Rgba) -> Rgba) {
        if let Self::Rgb(_) = self {
            *self = Self::Rgba(self.to_rgba());
        }
        if let Self::Indexed { palette: colours, .. } | Self::Rgba(colours) = self {
            for colour in colours {
                *colour = change(*colour);
            }
        }
    }
}

/// A decoded bitmap or PNG.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub size: Size,
    pub pixels: Pixels,
}

impl Picture {
    /// `None` outside the picture.
    pub fn at(&self, x: u32, y: u32) -> Option<Rgba> {
        if x >= self.size.width || y >= self.size.height {
            return None;
        }
        let index = (y * self.size.width + x) as usize;
        Some(match &self.pixels {
            Pixels::Indexed { palette, indices } => palette[usize::from(indices[index])],
            Pixels::Rgb(pixels) => [pixels[index][0], pixels[index][1], pixels[index][2], OPAQUE],
            Pixels::Rgba(pixels) => pixels[index],
        })
    }
}

/// The indices in rows of `depth` bits a pixel. Both formats put the first in the high bits.
pub fn unpack_rows<'a>(rows: impl Iterator<Item = &'a [u8]>, depth: u32, size: Size) -> Vec<u8> {
    let mut indices = Vec::with_capacity(size.area() as usize);
    for row in rows {
        if depth == 8 {
            indices.extend_from_slice(row);
        } else {
            let index = |column: u32| row[(column * depth / 8) as usize] << (column * depth % 8) >> (8 - depth);
            indices.extend((0..size.width).map(index));
        }
    }
    indices
}
