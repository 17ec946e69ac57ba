//! A zip or 7z file with a program in front that would unpack it. The program is never run.

use super::{ContainerKind, seven_z, zip};
use crate::media::file::InputFile;

/// For Windows or for Linux.
pub fn is_program(head: &[u8]) -> bool {
    head.starts_with(b"MZ") || head.starts_with(b"\x7FELF")
}

/// The format of what `file` carries, if it is such a program.
pub fn format_of(file: &InputFile) -> Option<ContainerKind> {
    if !is_program(file.region.head(4, &mut Vec::new()).ok()?) {
        return None;
    }
    // Each format can hold the other as a stored member, so both may be found.
    match (seven_z::find_in(&file.region), zip::end_record(&file.region)) {
        (None, None) => None,
        (Some(_), None) => Some(ContainerKind::SevenZ),
        (None, Some(_)) => Some(ContainerKind::Zip),
        (Some(seven_z), Some(end_record)) => {
            let seven_z_start = file.region.available_len - seven_z.available_len;
            let seven_z_end = seven_z_start.saturating_add(seven_z::declared_size(&seven_z).unwrap_or(0));
            // A 7z file has its table after its members, so the end record of a member is never the file's end.
            let is_zip_outside = end_record.start >= seven_z_end || end_record.end == file.region.available_len;
            Some(if is_zip_outside { ContainerKind::Zip } else { ContainerKind::SevenZ })
        }
    }
}
