//! Tells what a file is, from its content.

use std::io;

use crate::codec::deflate::Wrapper;
use crate::codec::packed::{self, Framing, MAX_CHUNK_SIZE, MAX_FILE_SIZE, is_plain_bitmap};
use crate::format::archive::{self, index};
use crate::media::disc::probe::{self, Effort};
use crate::media::{InputFile, Reached, Region, Unsupported, container, is_tar_header};
use crate::support::name;

/// Each with what takes its place in the inflated file's name.
const COMPRESSED_SUFFIXES: [(&str, &str, Wrapper); 4] = [
    (".gz", "", Wrapper::Gzip),
    (".tgz", ".tar", Wrapper::Gzip),
    (".zz", "", Wrapper::Zlib),
    (".zlib", "", Wrapper::Zlib),
];
const RIP_SUFFIXES: [&str; 5] = [".iso", ".bin", ".img", ".mdf", ".nrg"];
const PATCH_INSTALLER: Unsupported = Unsupported {
    what: "the official patch's installer",
    remedy: "it holds a PATCH.BOX: run it, or unpack it beside LEMMINGS.BOX: unrar x FILE (or 7z x)",
};

const PROGRAM: Unsupported = Unsupported {
    what: "a program without a zip or 7z file in it",
    remedy: "name the game's folder; if this is an installer, run it or unpack it first: 7z x FILE",
};

/// What a file turns out to be.
pub enum FileType {
    Archive,
    Disc,
    Container(container::ContainerKind),
    Bitmap,
    /// One bare chunk. It has no signature, so only a file that the user named counts as one.
    Chunk,
    Compressed(Wrapper),
    Unsupported(Unsupported),
    /// Not what its name promises, which this says.
    Misnamed(&'static str),
    Other,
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

pub fn is_named_as_archive_or_disc(name: &str) -> bool {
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
pub fn may_be_of_use(head: &InputFile) -> bool {
    let could_be_packed = Framing::File.could_start(head.region.as_slice().unwrap_or_default());
    could_be_packed
        || container::is_program(head.region.as_slice().unwrap_or_default())
        || !matches!(sniff(head, Reached::ByName), Ok(FileType::Other | FileType::Unsupported(_)))
}

/// The types that show at the start of a file, taken as one that the user named.
pub fn by_start(file: &InputFile) -> io::Result<Option<FileType>> {
    let mut buffer = Vec::new();
    by_head(file, file.region.head(Unsupported::HEAD_SIZE, &mut buffer)?, Reached::ByName)
}

fn by_head(file: &InputFile, head: &[u8], reached: Reached) -> io::Result<Option<FileType>> {
    // A tar file starts with a member's name, which may look like any signature.
    if is_tar_header(head) {
        return Ok(Unsupported::of_head(head, &file.name).map(FileType::Unsupported));
    }
    if head.starts_with(index::MAGIC) {
        return Ok(Some(FileType::Archive));
    }
    if let Some(format) = container::ContainerKind::of(head) {
        return Ok(Some(FileType::Container(format)));
    }
    // Bad sectors where a descriptor would be do not make a file a disc image.
    if probe::find(&file.region, Effort::Quick).is_ok_and(|volume| volume.is_some()) {
        return Ok(Some(FileType::Disc));
    }
    as_stream(file, head, reached)
}

pub fn sniff(file: &InputFile, reached: Reached) -> io::Result<FileType> {
    let mut buffer = Vec::new();
    let head = file.region.head(Unsupported::HEAD_SIZE, &mut buffer)?;
    if let Some(file_type) = by_head(file, head, reached)? {
        return Ok(file_type);
    }
    if name::file_name(&file.name).eq_ignore_ascii_case("LEMPATCH.EXE") {
        return Ok(FileType::Unsupported(PATCH_INSTALLER));
    }
    if container::is_program(head) {
        match container::self_extracting_format(file) {
            Some(format) => return Ok(FileType::Container(format)),
            None if reached == Reached::ByName => return Ok(FileType::Unsupported(PROGRAM)),
            None => {}
        }
    }
    if let Some(unsupported) = Unsupported::of(file, head)? {
        return Ok(FileType::Unsupported(unsupported));
    }
    if let Some(format) = container::ContainerKind::by_name(&file.name) {
        return Ok(FileType::Container(format));
    }
    if (reached == Reached::ByName || is_named_as_rip(&file.name))
        && probe::find(&file.region, Effort::Thorough)?.is_some()
    {
        return Ok(FileType::Disc);
    }
    Ok(by_name(&file.name))
}

fn as_stream(file: &InputFile, head: &[u8], reached: Reached) -> io::Result<Option<FileType>> {
    let wrapper = Wrapper::of(head);
    if wrapper.is_some() && by_suffix(&file.name).is_some() {
        return Ok(wrapper.map(FileType::Compressed));
    }
    if reached == Reached::ByName && is_bare_chunk(&file.region, head)? {
        return Ok(Some(FileType::Chunk));
    }
    if is_plain_bitmap(head) {
        return Ok(Some(if reached == Reached::ByName { FileType::Bitmap } else { FileType::Other }));
    }
    if Framing::File.could_start(head) && (archive::is_packed_name(&file.name) || is_packed(&file.region, reached)?) {
        return Ok(Some(FileType::Bitmap));
    }
    Ok(wrapper.filter(|_| reached == Reached::ByName).map(FileType::Compressed))
}

fn by_name(name: &str) -> FileType {
    if archive::is_packed_name(name) {
        FileType::Misnamed("a bitmap, plain or packed")
    } else if name::has_suffix(name, ".BOX") {
        FileType::Misnamed("a BOX archive")
    } else if name::has_suffix(name, ".ISO") {
        FileType::Misnamed("an ISO 9660 image")
    } else {
        by_suffix(name).map_or(FileType::Other, |(_, wrapper)| FileType::Compressed(wrapper))
    }
}

/// Data that is also a whole packed file counts as that.
fn is_bare_chunk(region: &Region, head: &[u8]) -> io::Result<bool> {
    if !Framing::Chunk.could_start(head) || region.declared_len > MAX_CHUNK_SIZE as u64 {
        return Ok(false);
    }
    let mut buffer = Vec::new();
    let data = region.head(MAX_CHUNK_SIZE, &mut buffer)?;
    let is_packed_file = !is_plain_bitmap(data) && Framing::File.fits_exactly(data);
    Ok(Framing::Chunk.fits_exactly(data) && !is_packed_file)
}

fn is_packed(region: &Region, reached: Reached) -> io::Result<bool> {
    if region.declared_len > MAX_FILE_SIZE as u64 {
        return Ok(false);
    }
    let mut buffer = Vec::new();
    let data = region.head(MAX_FILE_SIZE, &mut buffer)?;
    if !Framing::File.fits_exactly(data) {
        return Ok(false);
    }
    Ok(reached == Reached::ByName || packed::decode_chunk(&data[1..]).is_ok_and(|first| is_plain_bitmap(&first)))
}
