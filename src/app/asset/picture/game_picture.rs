//! A bitmap as the game shows it, and the baseline of its PNG.

use super::PNG;
use crate::app::asset::context::{Baseline, ConvertError, Digest, EntryLookup, content_of};
use crate::app::asset::png_file::stamp::{Fingerprint, Stamp};
use crate::format::bitmap::pixels::{OPAQUE, Picture, Pixels, Rgb};
use crate::format::bitmap::transparency::{Transparency, alpha_fault, alpha_name};
use crate::format::bitmap::{BITMAP, bmp};
use crate::game::{Entry, EntryReader};
use crate::observer::Observer;
use crate::support::name;

/// The path of the PNG that is made of the bitmap at `path`.
pub fn png_path(path: &str) -> String {
    [name::strip_suffix(path, BITMAP).unwrap_or(path), PNG].concat()
}

/// A bitmap with the transparency that the game gives it.
pub struct GamePicture {
    pub picture: Picture,
    pub depth: u32,
    /// Why it is opaque although it needs an `.ALF`.
    pub alpha_fault: Option<String>,
}

impl GamePicture {
    /// `find` gives its `.ALF`.
    pub fn read(entry: &Entry, find: EntryLookup<'_>, reader: &mut EntryReader) -> Result<Self, ConvertError> {
        let bytes = content_of(reader, entry)?;
        let mut picture = bmp::read(&bytes).map_err(ConvertError::malformed)?;
        let depth = bmp::Header::read(&bytes).map_err(ConvertError::malformed)?.depth;
        let mut alpha_fault = None;
        match Transparency::of(entry.name()) {
            Transparency::Opaque => {}
            Transparency::Key(key) => picture.apply_key(key),
            Transparency::Alpha => alpha_fault = add_alpha(&mut picture, entry, find),
        }
        Ok(Self { picture, depth, alpha_fault })
    }

    /// The stamp for its PNG. A picture that lacks its alpha gets a warning instead, since a stamp would keep the next
    /// run from repeating that.
    pub fn stamp_or_warn(
        &self,
        bitmap: &Entry,
        fingerprint: Option<Fingerprint>,
        observer: &dyn Observer,
    ) -> Option<Stamp> {
        if let Some(fault) = &self.alpha_fault {
            observer.warn(bitmap.problem(format!("the picture is opaque, since {fault}")));
            return None;
        }
        Some(Stamp { fingerprint: fingerprint?, depth: self.depth as u8 })
    }
}

/// Says why the picture stays opaque, if it does.
fn add_alpha(picture: &mut Picture, bitmap: &Entry, find: EntryLookup<'_>) -> Option<String> {
    let alpha = alpha_name(bitmap.name()).and_then(|name| find(&name));
    if let Some(fault) = alpha_fault(picture.size, alpha.as_ref().map(Entry::stored_size)) {
        return Some(fault);
    }
    match alpha?.read_stored() {
        Ok(alpha) => picture.apply_alpha(&alpha),
        Err(problem) => return Some(format!("its .ALF cannot be read: {problem}")),
    }
    None
}

/// The baseline of the PNG that is made of a bitmap.
pub fn picture_baseline(bitmap: &Entry, find: EntryLookup<'_>) -> Option<Baseline> {
    Some(baseline_of(&GamePicture::read(bitmap, find, &mut EntryReader::default()).ok()?.picture))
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
    let alpha = picture.alpha();
    if alpha.iter().all(|&alpha| alpha == OPAQUE) {
        return Baseline { content: Some(colours), ..Baseline::default() };
    }
    // Editors change the colour of pixels that cannot be seen.
    for pixel in pixels.iter_mut().filter(|[.., alpha]| *alpha == 0) {
        *pixel = [0; 4];
    }
    Baseline {
        content: Some(digest(pixels.as_flattened())),
        parts: vec![colours, digest(&alpha)],
        ..Baseline::default()
    }
}
