//! What a bitmap's PNG is called, and what it is compared with.

use super::PNG;
use super::alpha::alpha_of;
use crate::app::asset::context::{Baseline, Digest, EntryLookup};
use crate::app::asset::png_file::stamp::{Fingerprint, Stamp};
use crate::format::bitmap::BITMAP;
use crate::format::bitmap::pixels::{OPAQUE, Picture, Pixels, Rgb};
use crate::game::Entry;
use crate::game::entry::EntryReader;
use crate::game::texture::Texture;
use crate::observer::Observer;
use crate::support::name;

/// The path of the PNG that is made of the bitmap at `path`.
pub fn png_path(path: &str) -> String {
    [name::strip_suffix(path, BITMAP).unwrap_or(path), PNG].concat()
}

/// The stamp for the PNG of `bitmap`. A picture that lacks its alpha gets a warning instead, since a stamp would keep the
/// next run from repeating that.
pub fn stamp_or_warn(
    texture: &Texture,
    bitmap: &Entry,
    fingerprint: Option<Fingerprint>,
    observer: &dyn Observer,
) -> Option<Stamp> {
    if let Some(fault) = &texture.alpha_fault {
        observer.warn(bitmap.problem(format!("the picture is opaque, since {}", fault.cause())));
        return None;
    }
    Some(Stamp { fingerprint: fingerprint?, depth: texture.depth as u8 })
}

/// The baseline of the PNG that is made of a bitmap.
pub fn picture_baseline(bitmap: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
    Some(baseline_of(&Texture::read(bitmap, find, &mut EntryReader::default()).ok()?.image.picture))
}

/// The digest of the picture as it shows, and if any of it is transparent, those of its colours and its alpha.
pub fn baseline_of(picture: &Picture) -> Baseline {
    let digest = |bytes: &[u8]| Digest(Digest::of(bytes).0 ^ u64::from(picture.size.width));
    if let Pixels::Rgb(pixels) = &picture.pixels {
        return Baseline { content: Some(digest(pixels.as_flattened())), ..Baseline::default() };
    }
    let mut pixels = picture.pixels.to_rgba();
    let colours: Vec<Rgb> = pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
    let colours = digest(colours.as_flattened());
    let alpha = alpha_of(picture);
    if alpha.iter().all(|&alpha| alpha == OPAQUE) {
        return Baseline { content: Some(colours), ..Baseline::default() };
    }
    // Editors change the colour of pixels that cannot be seen.
    for pixel in pixels.iter_mut().filter(|[.., alpha]| *alpha == 0) {
        *pixel = [0; 4];
    }
    Baseline {
        content: Some(digest(pixels.as_flattened())),
        digests: vec![colours, digest(&alpha)],
        ..Baseline::default()
    }
}
