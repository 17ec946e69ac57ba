//! The game's pictures: Windows bitmaps, usually packed.

pub mod bmp;
pub mod pixels;
mod rare_bmp;
pub mod transparency;

use std::borrow::Cow;
use std::fmt;

use super::error::{Error, ErrorKind, Result};
use crate::codec::packed;
use pixels::{Picture, Pixels, Size};
use transparency::{Transparency, alpha_fault};

pub const BITMAP: &str = ".BMP";
pub const ALPHA: &str = ".ALF";

/// A `.BMP` file as it is stored, to read its palette or to write a new one.
///
/// It has no transparency, which the game takes from the file's name. [`Game::texture`](crate::Game::texture) gives a
/// picture that is ready to be drawn.
#[derive(Clone, PartialEq, Eq)]
pub struct Bitmap(Picture);

impl Bitmap {
    /// A picture of these red, green and blue pixels, top row first.
    ///
    /// # Errors
    ///
    /// It fails if the size is empty or too large, or is not that of `pixels`.
    pub fn from_rgb(width: u32, height: u32, pixels: Vec<[u8; 3]>) -> Result<Self> {
        let size = bmp::checked_size(Size { width, height })?;
        if pixels.len() as u64 != size.area() {
            let cause = format!("there are {} pixels, and {size} are needed", pixels.len());
            return Err(Error::new(ErrorKind::Invalid, 0, cause).within("pixels"));
        }
        Ok(Self(Picture { size, pixels: Pixels::Rgb(pixels) }))
    }

    /// Reads a whole `.BMP` file, packed as the archives store it or plain.
    ///
    /// # Errors
    ///
    /// It fails if the file is damaged or too large, or is a kind of bitmap that lrx does not read.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let plain: Cow<'_, [u8]> = if packed::is_plain_bitmap(bytes) {
            bytes.into()
        } else {
            packed::decode(bytes).map_err(unpacking_error)?.into()
        };
        bmp::read(&plain).map(Self)
    }

    /// Writes a plain bitmap, of 8 bits if it has a palette and else of 24. The game reads that as it is;
    /// [`packed::encode`] makes it smaller.
    ///
    /// # Errors
    ///
    /// None today: every `Bitmap` can be written.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(bmp::write(&self.0))
    }

    /// In pixels.
    pub fn width(&self) -> u32 {
        self.0.size.width
    }

    /// In pixels.
    pub fn height(&self) -> u32 {
        self.0.size.height
    }

    /// The red, green and blue of each colour, if the bitmap has a palette.
    pub fn palette(&self) -> Option<Vec<[u8; 3]>> {
        let Pixels::Indexed { palette, .. } = &self.0.pixels else { return None };
        Some(palette.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect())
    }

    /// The name of the `.ALF` file that the bitmap called `name` needs, if it needs one.
    pub fn alpha_name(name: &str) -> Option<String> {
        transparency::alpha_name(&name.replace('\\', "/"))
    }

    /// Red, green, blue and alpha for each pixel, top row first, as the game shows the bitmap called `name`.
    ///
    /// | the file's name starts with | transparent |
    /// |---|---|
    /// | `_` | black |
    /// | `$` | the grey `404040` |
    /// | `^` or `+` | as `alpha` says, which must be the file that [`alpha_name`](Self::alpha_name) names |
    /// | anything else | nothing |
    ///
    /// # Errors
    ///
    /// It fails if the name asks for `alpha`, and that is missing or has the wrong size.
    pub fn to_rgba(&self, name: &str, alpha: Option<&[u8]>) -> Result<Vec<u8>> {
        let mut picture = self.0.clone();
        match Transparency::of(&name.replace('\\', "/")) {
            Transparency::Opaque => {}
            Transparency::Key(key) => picture.apply_key(key),
            Transparency::Alpha => {
                if let Some(cause) = alpha_fault(picture.size, alpha.map(|alpha| alpha.len() as u64)) {
                    return Err(Error::new(ErrorKind::Invalid, 0, cause).within("alpha"));
                }
                picture.apply_alpha(alpha.unwrap_or_default());
            }
        }
        Ok(picture.pixels.to_rgba().into_flattened())
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bitmap").field("width", &self.width()).field("height", &self.height()).finish_non_exhaustive()
    }
}

fn unpacking_error(error: packed::Error) -> Error {
    let kind = if error.is_truncated() { ErrorKind::Truncated } else { ErrorKind::Invalid };
    let unpacking = Error::new(kind, error.offset as usize, error.kind);
    match error.chunk {
        Some(chunk) => unpacking.at_index(chunk).within("chunk"),
        None => unpacking.within("packed file"),
    }
}
