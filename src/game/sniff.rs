//! Tells what a file is, from its content.

use std::io;

use crate::archive::{self, index};
use crate::codec::deflate::Wrapper;
use crate::codec::packed::{self, Framing, MAX_FILE_SIZE, is_plain_bitmap};
use crate::media::disc::probe::{self, Effort};
use crate::media::{File, Foreign, Region, bundle};
use crate::name;

/// Each with what takes its place in the inflated file's name.
const COMPRESSED_SUFFIXES: [(&str, &str, Wrapper); 4] = [
    (".gz", "", Wrapper::Gzip),
    (".tgz", ".tar", Wrapper::Gzip),
    (".zz", "", Wrapper::Zlib),
    (".zlib", "", Wrapper::Zlib),
];
const RIP_SUFFIXES: [&str; 5] = [".iso", ".bin", ".img", ".mdf", ".nrg"];
const PATCH_INSTALLER: Foreign = Foreign {
    what: "the official patch's installer",
    remedy: "it holds a PATCH.BOX: run it, or unpack it beside LEMMINGS.BOX: unrar x LEMPATCH.EXE (or 7z x)",
};

pub enum Nature {
    Archive,
    Disc,
    Bundle(bundle::Format),
    Bitmap,
    Compressed(Wrapper),
    Foreign(Foreign),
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

/// Whether losing a file of this name would lose entries.
pub fn is_named_as_data(name: &str) -> bool {
    name::has_suffix(name, ".BOX") || archive::is_packed_name(name)
}

pub fn is_named_as_rip(name: &str) -> bool {
    RIP_SUFFIXES.iter().any(|suffix| name::has_suffix(name, suffix))
}

pub fn is_named_as_data_or_rip(name: &str) -> bool {
    is_named_as_data(name) || is_named_as_rip(name)
}

pub fn is_named_as_container(name: &str) -> bool {
    name::has_suffix(name, ".BOX") || is_named_as_rip(name)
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
    could_be_packed || !matches!(sniff(head, Found::Named), Ok(Nature::Other | Nature::Foreign(_)))
}

pub fn sniff(file: &File, found: Found) -> io::Result<Nature> {
    let mut buffer = Vec::new();
    let head = file.region.head(index::MAGIC.len(), &mut buffer)?;
    if head == index::MAGIC {
        return Ok(Nature::Archive);
    }
    if let Some(format) = bundle::Format::of(head) {
        return Ok(Nature::Bundle(format));
    }
    // Bad sectors where a descriptor would be do not make a file a disc image.
    if probe::find(&file.region, Effort::Quick).is_ok_and(|volume| volume.is_some()) {
        return Ok(Nature::Disc);
    }
    if let Some(nature) = as_stream(file, head, found)? {
        return Ok(nature);
    }
    if name::file_name(&file.name).eq_ignore_ascii_case("LEMPATCH.EXE") {
        return Ok(Nature::Foreign(PATCH_INSTALLER));
    }
    if let Some(foreign) = Foreign::of(file)? {
        return Ok(Nature::Foreign(foreign));
    }
    if let Some(format) = bundle::Format::by_name(&file.name) {
        return Ok(Nature::Bundle(format));
    }
    if (found == Found::Named || is_named_as_rip(&file.name)) && probe::find(&file.region, Effort::Thorough)?.is_some()
    {
        return Ok(Nature::Disc);
    }
    Ok(by_name(&file.name))
}

fn as_stream(file: &File, head: &[u8], found: Found) -> io::Result<Option<Nature>> {
    let wrapper = Wrapper::of(head);
    if wrapper.is_some() && by_suffix(&file.name).is_some() {
        return Ok(wrapper.map(Nature::Compressed));
    }
    if is_plain_bitmap(head) {
        return Ok(Some(if found == Found::Named { Nature::Bitmap } else { Nature::Other }));
    }
    if Framing::File.could_start(head) && (archive::is_packed_name(&file.name) || is_packed(&file.region, found)?) {
        return Ok(Some(Nature::Bitmap));
    }
    Ok(wrapper.filter(|_| found == Found::Named).map(Nature::Compressed))
}

fn by_name(name: &str) -> Nature {
    if archive::is_packed_name(name) {
        Nature::Misnamed("a bitmap, plain or packed")
    } else if name::has_suffix(name, ".BOX") {
        Nature::Misnamed("a BOX archive")
    } else if name::has_suffix(name, ".ISO") {
        Nature::Misnamed("an ISO 9660 image")
    } else {
        by_suffix(name).map_or(Nature::Other, |(_, wrapper)| Nature::Compressed(wrapper))
    }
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
