//! Gives each name a path that every file system takes, and that no other name has.
//!
//! The result depends on the names and their order alone, not on the system or on a filter. So
//! no state is kept on disk: `pack` works the layout out again to map the files back.
//!
//! `docs/safety.md` gives the spelling of each kind of name.
//!
//! An entry gets no path if its name contains `..` or a NUL, is empty, or starts with a slash or a drive letter.

use std::borrow::Cow;
use std::collections::hash_map;
use std::fmt::Write;

use foldhash::HashMap;

use crate::app::limits;
use crate::app::own_files::is_temporary;
use crate::error::Problem;
use crate::game::{Entry, Game};
use crate::support::name;

/// Leaves room for suffixes within the usual 255 bytes.
const MAX_PART_SIZE: usize = 230;
const MAX_EXTENSION_SIZE: usize = 16;
const FIRST_SUFFIX: u32 = 2;

/// Why names get no layout.
#[derive(Debug, thiserror::Error)]
#[error("the names are past {} folders", limits::FOLDERS)]
pub struct TooManyFolders {
    /// The name that was one too many.
    pub index: usize,
}

/// Where a name goes on disk.
pub struct Place {
    pub path: String,
    /// Another name had the path, so this one has a suffix.
    pub displaced: bool,
}

/// Stands for a folded path, in far less memory. Two paths that shared one would only be told
/// apart by a suffix that they did not need.
type Key = [u8; 16];

fn key_of(path: &str) -> Key {
    let hash = |text: &str| twox_hash::XxHash3_128::oneshot(text.as_bytes()).to_le_bytes();
    if name::is_folded(path) { hash(path) } else { hash(&name::fold(path)) }
}

/// The paths that are taken.
#[derive(Default)]
pub struct Layout {
    /// The spelling of each folder, with its last slash, by its folded path.
    folders: HashMap<Key, String>,
    /// For each folded file path, the next suffix to try.
    files: HashMap<Key, u32>,
}

impl Layout {
    /// If two names would get one path, the first keeps it. If one is a folder, that keeps it.
    pub fn of(names: &[&str]) -> Result<(Self, Vec<Place>), TooManyFolders> {
        let mut layout = Self::default();
        layout.files.reserve(names.len());
        let mut last_folder = ("", String::new());
        let mut places = Vec::with_capacity(names.len());
        for (index, &name) in names.iter().enumerate() {
            if last_folder.0 != name::folder(name) {
                last_folder = (name::folder(name), layout.folder(name::folder(name)));
            }
            if layout.folders.len() > limits::FOLDERS.max {
                return Err(TooManyFolders { index });
            }
            places.push(Place { path: [&last_folder.1, &*portable(name::file_name(name))].concat(), displaced: false });
        }
        // Reserve every unsuffixed path before generating `~N` suffixes.
        for place in &mut places {
            place.displaced = !layout.claim(&place.path);
        }
        for place in places.iter_mut().filter(|place| place.displaced) {
            place.path = layout.claim_like(&place.path);
        }
        Ok((layout, places))
    }

    /// The entries that may go to disk, each by its index and with its place there.
    pub fn of_game(game: &Game, is_left_out: impl Fn(&Entry) -> bool) -> Result<(Self, Vec<(usize, Place)>), Problem> {
        let entries = game.entries();
        let is_placed = |&index: &usize| entries[index].name_error.is_none() && !is_left_out(&entries[index]);
        let indices: Vec<usize> = (0..entries.len()).filter(is_placed).collect();
        let names: Vec<&str> = indices.iter().map(|&index| entries[index].name()).collect();
        let (layout, places) = Self::of(&names).map_err(|error| entries[indices[error.index]].problem(error))?;
        Ok((layout, indices.into_iter().zip(places).collect()))
    }

    fn folder(&mut self, folder: &str) -> String {
        let mut path = String::new();
        for part in folder.split_terminator('/') {
            path.push_str(&portable(part));
            path = self.folders.entry(key_of(&path)).or_insert_with(|| path + "/").clone();
        }
        path
    }

    pub fn is_free(&self, path: &str) -> bool {
        let key = key_of(path);
        !self.folders.contains_key(&key) && !self.files.contains_key(&key)
    }

    /// Takes a file's path, if it is free.
    pub fn claim(&mut self, path: &str) -> bool {
        let key = key_of(path);
        if self.folders.contains_key(&key) {
            return false;
        }
        match self.files.entry(key) {
            hash_map::Entry::Occupied(_) => false,
            hash_map::Entry::Vacant(vacancy) => {
                vacancy.insert(FIRST_SUFFIX);
                true
            }
        }
    }

    /// Takes `path`, or else the first free one of `NAME~2.EXT`, `NAME~3.EXT` and so on.
    pub fn claim_like(&mut self, path: &str) -> String {
        if self.claim(path) {
            return path.to_owned();
        }
        let (stem, extension) = name::split_extension(path);
        loop {
            let suffix = self.files.entry(key_of(path)).or_insert(FIRST_SUFFIX);
            let candidate = format!("{stem}~{suffix}{extension}");
            *suffix += 1;
            if self.claim(&candidate) {
                return candidate;
            }
        }
    }
}

/// For a path whose last part was cut from a portable one.
pub fn with_portable_end(path: &str) -> String {
    [name::folder(path), &portable(name::file_name(path))].concat()
}

/// One part of a path, with `%XX` for whatever Windows, a shell or a terminal would trip over.
fn portable(part: &str) -> Cow<'_, str> {
    let is_forbidden =
        |character: char| character.is_control() || matches!(character, '<' | '>' | ':' | '"' | '\\' | '|' | '?' | '*');
    let bad_start = is_device(part) || is_temporary(part);
    let bad_end = part.ends_with(['.', ' ']);
    if !bad_start && !bad_end && part.len() <= MAX_PART_SIZE && !part.contains(is_forbidden) {
        return part.into();
    }
    let mut escaped = String::new();
    for (at, character) in part.char_indices() {
        if is_forbidden(character) || (bad_start && at == 0) || (bad_end && at + 1 == part.len()) {
            let _ = write!(escaped, "%{:02X}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    if escaped.len() > MAX_PART_SIZE { shorten(&escaped) } else { escaped }.into()
}

/// The checksum keeps apart names that differ only in what is cut.
fn shorten(part: &str) -> String {
    let extension = Some(name::split_extension(part).1).filter(|end| end.len() <= MAX_EXTENSION_SIZE).unwrap_or("");
    let end = format!("~{:08X}{extension}", crc32fast::hash(name::fold(part).as_bytes()));
    let kept = (0..=MAX_PART_SIZE - end.len()).rev().find_map(|size| part.get(..size)).unwrap_or("");
    format!("{kept}{end}")
}

/// Windows opens a device for these names, whatever their extension.
fn is_device(part: &str) -> bool {
    let stem = part.split('.').next().unwrap_or(part).trim_end_matches(' ');
    let is_one_of = |text: &str, names: &[&str]| names.iter().any(|name| text.eq_ignore_ascii_case(name));
    let is_port = |(kind, digit): (&str, &str)| {
        is_one_of(kind, &["COM", "LPT"]) && matches!(digit.parse(), Ok('0'..='9' | '¹' | '²' | '³'))
    };
    is_one_of(stem, &["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"]) || stem.split_at_checked(3).is_some_and(is_port)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paths(names: &[&str]) -> Vec<String> {
        Layout::of(names).unwrap().1.into_iter().map(|place| place.path).collect()
    }

    #[test]
    fn awkward_parts_are_escaped() {
        let names = ["AUX.BMP", "com1/A?.BMP", "A./B ", "E\x1b[0m", "../X", ".lrx-a.tmp", "$100%É.BMP", "AUXIN"];
        let expected =
            ["%41UX.BMP", "%63om1/A%3F.BMP", "A%2E/B%20", "E%1B[0m", ".%2E/X", "%2Elrx-a.tmp", "$100%É.BMP", "AUXIN"];
        assert_eq!(paths(&names), expected);
    }

    #[test]
    fn long_parts_keep_their_extension_and_stay_apart() {
        let long = |end: &str| format!("{}{end}.BMP", "É".repeat(200));
        let shortened = Layout::of(&[&long("1"), &long("2")]).unwrap().1;
        assert!(
            shortened.iter().all(|place| place.path.len() <= 230 && place.path.ends_with(".BMP") && !place.displaced)
        );
    }

    #[test]
    fn competitors_get_suffixes_that_are_free() {
        let names = ["D/A.BMP", "d/a.bmp", "D/A.BMP", "D/A~2.BMP", "D"];
        assert_eq!(paths(&names), ["D/A.BMP", "D/a~3.bmp", "D/A~4.BMP", "D/A~2.BMP", "D~2"]);
    }
}
