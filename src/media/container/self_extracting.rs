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
    // Each format can hold the other as a stored member, so both may be found.
    match (seven_z_in(&file.region), zip::end_record(&file.region)) {
        (None, None) => None,
        (Some(_), None) => Some(Format::SevenZ),
        (None, Some(_)) => Some(Format::Zip),
        (Some(seven_z), Some(end_record)) => {
            let seven_z_start = file.region.held - seven_z.held;
            let seven_z_end = seven_z_start.saturating_add(seven_z::declared_size(&seven_z).unwrap_or(0));
            // A 7z file has its table after its members, so the end record of a member is never the file's end.
            let is_zip_outside = end_record.start >= seven_z_end || end_record.end == file.region.held;
            Some(if is_zip_outside { Format::Zip } else { Format::SevenZ })
        }
    }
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
