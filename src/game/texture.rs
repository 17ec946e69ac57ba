//! A bitmap with the transparency that the game gives it.

use super::entry::{Entry, EntryReader, ParseError};
use crate::error::{Problem, ProblemKind};
use crate::format::Image;
use crate::format::bitmap::bmp;
use crate::format::bitmap::pixels::Size;
use crate::format::bitmap::transparency::{MISSING_ALPHA, Transparency, alpha_fault, alpha_name};

/// A bitmap that has been read.
pub struct Texture {
    pub image: Image,
    /// The bits a pixel that it is stored with.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only converting needs it"))]
    pub depth: u32,
    /// Why it is opaque although it needs an `.ALF`.
    pub alpha_fault: Option<Problem>,
}

impl Texture {
    /// `find` gives the bitmap's `.ALF`.
    pub fn read(
        bitmap: &Entry,
        find: &dyn Fn(&str) -> Option<Entry>,
        reader: &mut EntryReader,
    ) -> Result<Self, ParseError> {
        let bytes = reader.read_whole(bitmap)?;
        let mut picture = bmp::read(&bytes)?;
        let depth = bmp::Header::read(&bytes)?.depth;
        let mut alpha_fault = None;
        match Transparency::of(bitmap.name()) {
            Transparency::Opaque => {}
            Transparency::Key(key) => picture.apply_key(key),
            Transparency::Alpha => match read_alpha(bitmap, picture.size, find) {
                Ok(alpha) => picture.apply_alpha(&alpha),
                Err(problem) => alpha_fault = Some(problem),
            },
        }
        Ok(Self { image: Image::new(picture), depth, alpha_fault })
    }
}

fn read_alpha(bitmap: &Entry, size: Size, find: &dyn Fn(&str) -> Option<Entry>) -> Result<Vec<u8>, Problem> {
    let Some(alpha) = alpha_name(bitmap.name()).and_then(|name| find(&name)) else {
        return Err(bitmap.problem(MISSING_ALPHA).with_kind(ProblemKind::NotFound));
    };
    if let Some(fault) = alpha_fault(size, Some(alpha.stored_size())) {
        return Err(bitmap.problem(fault).with_kind(ProblemKind::Invalid));
    }
    alpha
        .read_stored()
        .map_err(|problem| bitmap.problem(format!("its .ALF cannot be read: {problem}")).with_kind(problem.kind()))
}
