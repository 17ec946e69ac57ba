//! Finds the regular files under a folder.

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use walkdir::{DirEntry, WalkDir};

use super::region::Region;
use crate::problem::{Observer, Problem};

#[derive(Clone)]
pub struct File {
    /// From the folder that was walked, with slashes.
    pub name: String,
    /// What messages call it.
    pub label: String,
    pub region: Region,
    /// `None` on a disc image or in a pipe.
    pub path: Option<PathBuf>,
}

impl File {
    pub fn on_disk(name: String, path: PathBuf, size: u64) -> Self {
        Self { name, label: path.display().to_string(), region: Region::file(path.clone(), size), path: Some(path) }
    }
}

/// The folder that `file` is in, even for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// A file name as text. Bytes that are not UTF-8 become `%XX`, so that such names stay apart.
pub fn text_of(name: &OsStr) -> String {
    let mut text = String::new();
    for chunk in name.as_encoded_bytes().utf8_chunks() {
        text.push_str(chunk.valid());
        chunk.invalid().iter().for_each(|byte| _ = write!(text, "%{byte:02X}"));
    }
    text
}

/// The files in order of their paths. `skip` is given the path of each file, and the real path
/// of each folder. Links are followed, but no folder is entered twice.
pub fn files(root: &Path, skip: impl Fn(&Path) -> bool, observer: &dyn Observer) -> Vec<File> {
    let real_root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
    let mut entered = HashSet::default();
    let pass_over =
        |path: &Path, why: &str| observer.detail(&|| Problem::new(path.display(), format!("passed over: {why}")));
    let is_wanted = |entry: &DirEntry| {
        let is_folder = entry.file_type().is_dir();
        let real = is_folder.then(|| entry.path().canonicalize().ok()).flatten();
        let why = match real {
            _ if entry.depth() == 0 => return true,
            _ if skip(real.as_deref().unwrap_or(entry.path())) => "not an input",
            Some(real) if entry.path_is_symlink() && (real.starts_with(&real_root) || real_root.starts_with(&real)) => {
                "a link into or around the folder that is walked"
            }
            Some(real) if !entered.insert(real.clone()) => "a folder that was met before",
            _ if !is_folder && !entry.file_type().is_file() => "not a regular file",
            _ => return true,
        };
        pass_over(entry.path(), why);
        false
    };

    let mut files = Vec::new();
    for entry in WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        match entry.and_then(|entry| Ok((entry.metadata()?, entry.into_path()))) {
            Ok((metadata, _)) if metadata.is_dir() => {}
            Ok((metadata, path)) => {
                let parts: Vec<String> = path.strip_prefix(root).unwrap_or(&path).iter().map(text_of).collect();
                files.push(File::on_disk(parts.join("/"), path, metadata.len()));
            }
            Err(error) => {
                let path = error.path().unwrap_or(root).to_owned();
                match error.into_io_error() {
                    Some(error) if !path.is_symlink() => observer.error(Problem::new(path.display(), error)),
                    _ => observer
                        .warn(Problem::new(path.display(), "passed over: a link that leads nowhere, or in a loop")),
                }
            }
        }
    }
    files
}
