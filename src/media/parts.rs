//! Files that were cut into `.001`, `.002` and so on.

use std::path::{Path, PathBuf};

use super::file::InputFile;
use super::region::Region;
use crate::support::name;

pub const FIRST: &str = ".001";
/// A gap in the numbers is looked for up to this one.
const LAST_NUMBER: usize = 999;

pub fn is_first_part(name: &str) -> bool {
    name.ends_with(FIRST)
}

/// A `.002` or later that has its `.001` beside it or is of a zip or 7z file, or a `.z01`.
pub fn is_later_part(file: &InputFile) -> bool {
    let (stem, extension) = name::split_extension(&file.name);
    let is_number = |text: &str| text.len() >= 2 && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_of_container = name::has_suffix(stem, ".zip") || name::has_suffix(stem, ".7z");
    let has_first_part = || file.path.as_deref().is_some_and(|path| part_path(path, 1).is_file());
    match extension.strip_prefix('.') {
        Some(number) if is_number(number) => extension != FIRST && (is_of_container || has_first_part()),
        Some(other) => other.strip_prefix(['z', 'Z']).is_some_and(is_number),
        None => false,
    }
}

fn part_path(any_part: &Path, number: usize) -> PathBuf {
    any_part.with_extension(format!("{number:03}"))
}

/// The part of this number, if it lies on disk beside the `first`.
pub fn part(first: &InputFile, number: usize) -> Option<InputFile> {
    let path = part_path(first.path.as_deref()?, number);
    let name = format!("{}.{number:03}", name::split_extension(&first.name).0);
    Some(InputFile { name, ..InputFile::at(&path)? })
}

/// The first part with as many of the next as lie beside it, under its name without the number.
pub fn join_parts(first: InputFile) -> InputFile {
    let mut regions = vec![first.region.clone()];
    while let Some(next) = part(&first, regions.len() + 1) {
        regions.push(next.region);
    }
    let name = first.name.strip_suffix(FIRST).unwrap_or(&first.name).to_owned();
    InputFile { name, region: Region::joined(regions), ..first }
}

/// The path of the first part that is missing although a later one is there.
pub fn gap_after(first: &InputFile) -> Option<PathBuf> {
    let missing = (2..).find(|&number| part(first, number).is_none())?;
    let has_later = (missing + 1..=LAST_NUMBER).any(|number| part(first, number).is_some());
    first.path.as_deref().filter(|_| has_later).map(|path| part_path(path, missing))
}
