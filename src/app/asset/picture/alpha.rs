//! From an edited picture's alpha back to the game's transparency.

use crate::format::bitmap::pixels::{OPAQUE, Picture, Pixels, Rgba};

/// Below this, a pixel that must be either is transparent.
const HALF: u8 = 128;

pub fn alpha_of(picture: &Picture) -> Vec<u8> {
    match &picture.pixels {
        Pixels::Indexed { palette, indices } => indices.iter().map(|&index| palette[usize::from(index)][3]).collect(),
        Pixels::Rgb(pixels) => vec![OPAQUE; pixels.len()],
        Pixels::Rgba(pixels) => pixels.iter().map(|&[.., alpha]| alpha).collect(),
    }
}

/// Sets the colours so that the key alone shows the transparency.
pub fn bake_key(picture: &mut Picture, key: u8) {
    picture.pixels.recolour(|[red, green, blue, alpha]: Rgba| match alpha {
        ..HALF => [key, key, key, OPAQUE],
        _ if [red, green, blue] == [key; 3] => [key, key, key + 1, OPAQUE],
        _ => [red, green, blue, OPAQUE],
    });
}

/// Whether the colours are equal wherever `alpha`, if given, lets them show.
pub fn looks_like(picture: &Picture, other: &Picture, alpha: Option<&[u8]>) -> bool {
    if picture.size != other.size {
        return false;
    }
    if picture.pixels == other.pixels {
        return true;
    }
    let is_hidden = |index: usize| alpha.is_some_and(|alpha| alpha[index] == 0);
    let mut pairs = picture.pixels.to_rgba().into_iter().zip(other.pixels.to_rgba()).enumerate();
    pairs.all(|(index, (own, other))| own[..3] == other[..3] || is_hidden(index))
}
