//! Inputs that are not simply a file: pipes, and files that stand for their neighbours.

use std::fs;
use std::io::Read;

use super::cue;
use super::region::Region;
use super::sniff::{self, Content};
use super::walk::{self, File};
use crate::archive::name;
use crate::codec::packed::Framing;
use crate::problem::Problem;

/// The end of the last entry that an index can describe.
const MAX_PIPED_SIZE: u64 = 2 << u32::BITS;
/// Enough to recognise a disc image.
const PIPED_HEAD_SIZE: u64 = 64 << 10;

/// A pipe cannot be mapped or read twice, so it is held in memory.
pub fn piped(name: String, label: String, mut input: impl Read) -> Result<File, Problem> {
    let mut read = |bytes: &mut Vec<u8>, limit: u64| {
        input.by_ref().take(limit).read_to_end(bytes).map_err(|error| Problem::new(&label, error))
    };
    let mut bytes = Vec::new();
    read(&mut bytes, PIPED_HEAD_SIZE)?;
    let file =
        |bytes: Vec<u8>| File { name: name.clone(), label: label.clone(), region: Region::memory(bytes), path: None };
    // Do not wait for the end of something that is of no use.
    let is_useless =
        matches!(sniff::sniff(&file(bytes.clone()), true), Ok(Content::Other)) && !Framing::File.could_start(&bytes);
    if !is_useless {
        read(&mut bytes, MAX_PIPED_SIZE)?;
    }
    Ok(file(bytes))
}

/// The regular files beside `file` whose names are wanted.
pub fn siblings(file: &File, is_wanted: impl Fn(&str) -> bool) -> Vec<File> {
    let Some(path) = &file.path else { return Vec::new() };
    let sibling = |entry: fs::DirEntry| {
        let name = Some(walk::text_of(&entry.file_name())).filter(|name| is_wanted(name))?;
        let path = path.with_file_name(entry.file_name());
        let size = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.len();
        Some(File::on_disk(name, path, size))
    };
    fs::read_dir(walk::folder_of(path)).into_iter().flatten().flatten().filter_map(sibling).collect()
}

/// The file that a cue sheet names, from its data track on. Images get renamed, so one that is
/// named like the sheet will do.
pub fn data_track(sheet: &File, files: &[File]) -> Result<File, Problem> {
    let mut buffer = Vec::new();
    let text = sheet.region.head(cue::MAX_SIZE, &mut buffer).map_err(|error| Problem::new(&sheet.label, error))?;
    let track = cue::first_data_track(text).map_err(|error| Problem::new(&sheet.label, error))?;
    let (folder, stem) = (name::folder(&sheet.name), name::split_extension(&sheet.name).0);
    let wishes = [format!("{folder}{}", track.file_name), format!("{stem}.bin"), format!("{stem}.img")];
    let exact = files.iter().find(|file| file.name == wishes[0]);
    let image = exact.or_else(|| {
        wishes.iter().find_map(|wish| files.iter().find(|file| name::fold(&file.name) == name::fold(wish)))
    });
    let image =
        image.ok_or_else(|| Problem::new(&sheet.label, format!("its image, {}, is not beside it", track.file_name)))?;
    let region = image.region.part(track.offset, image.region.size.saturating_sub(track.offset));
    Ok(File { name: sheet.name.clone(), region, ..image.clone() })
}
