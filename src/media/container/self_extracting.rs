//! A zip or 7z file with a program in front that would unpack it. The program is never run.

use super::{Format, seven_z, zip};
use crate::media::file::File;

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
    match (seven_z::find_in(&file.region), zip::end_record(&file.region)) {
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
