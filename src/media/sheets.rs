//! Files that stand for the disc image beside them.

use super::cue;
use super::file::File;
use crate::name;
use crate::problem::{Observer, Problem};

pub fn is_sheet(file_name: &str) -> bool {
    name::strip_suffix(file_name, ".cue").is_some()
}

/// Puts each sheet's data track in place of the sheet and of the track's file.
pub fn follow_sheets(files: &mut Vec<File>, observer: &dyn Observer) {
    let sheets: Vec<File> = files.extract_if(.., |file| is_sheet(&file.name)).collect();
    for sheet in sheets {
        match data_track(&sheet, files) {
            Ok(track) => {
                for file in files.iter_mut().filter(|file| file.label == track.label) {
                    file.region = track.region.clone();
                }
            }
            Err(problem) => {
                observer.warn(problem);
                files.push(sheet);
            }
        }
    }
}

/// The file that a cue sheet names, from its data track on. Images get renamed, so one that is
/// named like the sheet will do.
pub fn data_track(sheet: &File, files: &[File]) -> Result<File, Problem> {
    let mut buffer = Vec::new();
    let text = sheet.region.head(cue::MAX_SIZE, &mut buffer).map_err(|error| sheet.problem(error))?;
    let track = cue::first_data_track(text).map_err(|error| sheet.problem(error))?;
    let (folder, stem) = (name::folder(&sheet.name), name::split_extension(&sheet.name).0);
    let wishes = [format!("{folder}{}", track.file_name), format!("{stem}.bin"), format!("{stem}.img")];
    let in_any_case = |wish: &String| files.iter().find(|file| name::fold(&file.name) == name::fold(wish));
    let exact = files.iter().find(|file| file.name == wishes[0]);
    let Some(image) = exact.or_else(|| wishes.iter().find_map(in_any_case)) else {
        return Err(sheet.problem(format!("its image, {}, is not beside it", track.file_name)));
    };
    let region = image.region.part(track.offset, image.region.size.saturating_sub(track.offset));
    Ok(File { name: sheet.name.clone(), region, ..image.clone() })
}
