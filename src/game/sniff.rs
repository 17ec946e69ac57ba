//! Tells what a file is, from its content.

use std::io;

use super::disc;
use super::region::Region;
use super::walk::File;
use crate::archive::{index, name};
use crate::codec::deflate::Wrapper;
use crate::codec::packed::{self, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::convert::BITMAP;

const COMPRESSED_SUFFIXES: [(&str, Wrapper); 3] =
    [(".gz", Wrapper::Gzip), (".zz", Wrapper::Zlib), (".zlib", Wrapper::Zlib)];

pub enum Content {
    Archive,
    Disc,
    Bitmap,
    Compressed(Wrapper),
    /// Not what its name promises, which this says.
    Misnamed(&'static str),
    Other,
}

/// A file's name without `.gz`, `.zz` or `.zlib`, and the wrapper that the suffix stands for.
pub fn strip_compressed_suffix(file: &str) -> Option<(&str, Wrapper)> {
    let stripped =
        COMPRESSED_SUFFIXES.iter().find_map(|&(suffix, wrapper)| Some((name::strip_suffix(file, suffix)?, wrapper)));
    stripped.filter(|(stem, _)| !name::file_name(stem).is_empty())
}

/// Formats without a strong signature need more proof in a file that a walk met than in one that
/// the user `named`.
pub fn sniff(file: &File, named: bool) -> io::Result<Content> {
    let mut buffer = Vec::new();
    let head = file.region.head(index::MAGIC.len(), &mut buffer)?;
    let is_called = |suffix: &str| name::strip_suffix(&file.name, suffix).is_some();
    let by_suffix = strip_compressed_suffix(&file.name).map(|(_, wrapper)| wrapper);
    Ok(match Wrapper::of(head) {
        _ if head == index::MAGIC => Content::Archive,
        _ if disc::volume(&file.region)?.is_some() => Content::Disc,
        Some(wrapper) if by_suffix.is_some() => Content::Compressed(wrapper),
        _ if is_plain_bitmap(head) && named => Content::Bitmap,
        _ if is_plain_bitmap(head) => Content::Other,
        _ if Framing::File.could_start(head) && (is_called(BITMAP) || is_packed(&file.region, named)?) => {
            Content::Bitmap
        }
        Some(wrapper) if named => Content::Compressed(wrapper),
        _ if is_called(BITMAP) => Content::Misnamed("a bitmap, plain or packed"),
        _ if is_called(".BOX") => Content::Misnamed("a BOX archive"),
        _ if is_called(".ISO") => Content::Misnamed("an ISO 9660 image"),
        _ => by_suffix.map_or(Content::Other, Content::Compressed),
    })
}

fn is_packed(region: &Region, named: bool) -> io::Result<bool> {
    if region.size > MAX_FILE_SIZE as u64 {
        return Ok(false);
    }
    let mut buffer = Vec::new();
    let data = region.head(MAX_FILE_SIZE, &mut buffer)?;
    Ok(Framing::File.fits_exactly(data)
        && (named || packed::decode_chunk(&data[1..]).is_ok_and(|first| is_plain_bitmap(&first))))
}
