//! A zip or 7z file with a program in front that would unpack it. The program is never run.

use super::{Format, seven_z, zip};
use crate::media::file::File;
use crate::media::region::Region;

/// The programs of 7-Zip have under half of it.
const MAX_PROGRAM_SIZE: usize = 2 << 20;

/// For Windows or for Linux.
pub fn is_program(head: &[u8]) -> bool {
    head.starts_with(b"MZ") || head.starts_with(b"\x7FELF")
}

/// The format of what `file` carries, if it is such a program.
pub fn format_of(file: &File) -> Option<Format> {
    if !is_program(file.region.head(4, &mut Vec::new()).ok()?) {
        return None;
    }
    // A zip file is found from its end, which may just be that of a stored member of a 7z file.
    seven_z_in(&file.region)
        .map(|_| Format::SevenZ)
        .or_else(|| zip::has_end_record(&file.region).then_some(Format::Zip))
}

/// The part of `region` from the 7z file's header on.
pub fn seven_z_in(region: &Region) -> Option<Region> {
    if region.starts_with(seven_z::SIGNATURE) {
        return Some(region.clone());
    }
    let mut buffer = Vec::new();
    let head = region.head(MAX_PROGRAM_SIZE, &mut buffer).ok()?;
    // The program has the signature among its own data too.
    let start =
        memchr::memmem::find_iter(head, seven_z::SIGNATURE).find(|&at| seven_z::is_sound_header(&head[at..]))?;
    Some(region.rest(start as u64))
}
