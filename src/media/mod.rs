//! Folders, pipes, disc images, zip and 7z files as named ranges of bytes. Nothing here knows the game.

pub mod container;
pub mod disc;
mod file;
mod neighbours;
pub mod os;
pub mod parts;
mod pipe;
pub mod region;
pub mod scratch;
pub mod sectors;
mod unsupported;
pub mod walk;

use std::path::Path;
use std::sync::Arc;
use std::{fs, io};

use crate::error::{Problem, ProblemKind};
use disc::toc;

pub use file::{InputFile, text_of};
pub use neighbours::Neighbours;
pub use region::{Access, Region};
pub use unsupported::{Unsupported, is_tar_header};

/// How a file was reached. One that a walk met may be anything, so it needs more proof of its format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reached {
    /// The user named it.
    ByName,
    /// It lies in a folder, on a disc or in a zip or 7z file that is searched.
    ByWalk,
}

/// What a path on the command line leads to.
pub enum Medium {
    /// With its own name. [`walk::files`] lists it.
    Folder(String),
    File(InputFile),
}

/// `is_of_use` is shown the start of a pipe, so that nobody waits for the end of a useless one.
pub fn open(path: &Path, neighbours: &Neighbours, is_of_use: impl Fn(&InputFile) -> bool) -> Result<Medium, Problem> {
    if path == Path::new("-") {
        return pipe::read("stdin", "standard input", io::stdin().lock(), is_of_use).map(Medium::File);
    }
    let unreadable = |error: io::Error| Problem::new(path.display(), error);
    let metadata = fs::metadata(path).map_err(|error| match path.to_str() {
        // Windows calls such a name invalid, not missing.
        Some(text) if text.trim_start_matches(r"\\?\").contains(['*', '?']) => {
            Problem::new(text, "no file matches this wildcard").with_kind(ProblemKind::NotFound)
        }
        _ => unreadable(error),
    })?;
    let name = own_name(path);
    if metadata.is_dir() {
        return Ok(Medium::Folder(name));
    }
    if !metadata.is_file() {
        let input = fs::File::open(path).map_err(unreadable)?;
        return pipe::read(&name, &path.display().to_string(), input, is_of_use).map(Medium::File);
    }
    let file = InputFile::on_disk(name, path.to_owned(), metadata.len());
    if toc::is_toc(&file.name) {
        let beside = neighbours.of(path);
        let first_parts = beside.iter().filter(|file| parts::is_first_part(&file.name));
        let wholes: Vec<InputFile> = first_parts.map(|first| parts::join_parts(first.clone())).collect();
        // Of two files with one name the later counts, and that is the one that is not split.
        let images = if wholes.is_empty() { beside } else { Arc::new([&wholes[..], &beside].concat()) };
        return toc::data_track(&file, &images).map(Medium::File);
    }
    Ok(Medium::File(file))
}

/// Even `.` has a name.
pub fn own_name(path: &Path) -> String {
    if let Some(name) = path.file_name() {
        return text_of(name);
    }
    let real = path.canonicalize().unwrap_or_default();
    real.file_name().map_or("root".into(), text_of)
}
