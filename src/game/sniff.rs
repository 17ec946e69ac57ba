//! Tells what a file is, from its content.

use std::io;

use crate::archive::{self, index};
use crate::codec::deflate::Wrapper;
use crate::codec::packed::{self, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::media::{File, Region, disc};
use crate::name;

/// Each with what takes its place in the inflated file's name.
const COMPRESSED_SUFFIXES: [(&str, &str, Wrapper); 3] =
    [(".gz", "", Wrapper::Gzip), (".zz", "", Wrapper::Zlib), (".zlib", "", Wrapper::Zlib)];

pub enum Nature {
    Archive,
    Disc,
    Bitmap,
    Compressed(Wrapper),
    /// Not what its name promises, which this says.
    Misnamed(&'static str),
    Other,
}

/// Formats without a strong signature need more proof in a file that a walk met.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Named,
    Met,
}

/// The name that the inflated file gets, and the wrapper that the suffix stands for.
fn by_suffix(file: &str) -> Option<(String, Wrapper)> {
    for (suffix, replacement, wrapper) in COMPRESSED_SUFFIXES {
        if let Some(stem) = name::strip_suffix(file, suffix)
            && !name::file_name(stem).is_empty()
        {
            return Some(([stem, replacement].concat(), wrapper));
        }
    }
    None
}

pub fn inflated_name(file: &str) -> String {
    by_suffix(file).map_or_else(|| file.to_owned(), |(name, _)| name)
}

/// Whether more of a pipe that starts so is worth waiting for.
pub fn may_be_of_use(head: &File) -> bool {
    let could_be_packed = Framing::File.could_start(head.region.as_slice().unwrap_or_default());
    could_be_packed || !matches!(sniff(head, Found::Named), Ok(Nature::Other))
}

pub fn sniff(file: &File, found: Found) -> io::Result<Nature> {
    let mut buffer = Vec::new();
    let head = file.region.head(index::MAGIC.len(), &mut buffer)?;
    let is_called = |suffix: &str| name::strip_suffix(&file.name, suffix).is_some();
    let is_called_bitmap = archive::is_packed_name(&file.name);
    let promised = by_suffix(&file.name).map(|(_, wrapper)| wrapper);
    Ok(match Wrapper::of(head) {
        _ if head == index::MAGIC => Nature::Archive,
        _ if disc::volume(&file.region)?.is_some() => Nature::Disc,
        Some(wrapper) if promised.is_some() => Nature::Compressed(wrapper),
        _ if is_plain_bitmap(head) && found == Found::Named => Nature::Bitmap,
        _ if is_plain_bitmap(head) => Nature::Other,
        _ if Framing::File.could_start(head) && (is_called_bitmap || is_packed(&file.region, found)?) => Nature::Bitmap,
        Some(wrapper) if found == Found::Named => Nature::Compressed(wrapper),
        _ if is_called_bitmap => Nature::Misnamed("a bitmap, plain or packed"),
        _ if is_called(".BOX") => Nature::Misnamed("a BOX archive"),
        _ if is_called(".ISO") => Nature::Misnamed("an ISO 9660 image"),
        _ => promised.map_or(Nature::Other, Nature::Compressed),
    })
}

fn is_packed(region: &Region, found: Found) -> io::Result<bool> {
    if region.size > MAX_FILE_SIZE as u64 {
        return Ok(false);
    }
    let mut buffer = Vec::new();
    let data = region.head(MAX_FILE_SIZE, &mut buffer)?;
    if !Framing::File.fits_exactly(data) {
        return Ok(false);
    }
    Ok(found == Found::Named || packed::decode_chunk(&data[1..]).is_ok_and(|first| is_plain_bitmap(&first)))
}
