//! Paths as they are typed and shown.

use std::path::{Path, PathBuf};

/// The folder that `file` is in, even for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    match file.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    }
}

pub fn with_own_separators(path: PathBuf) -> PathBuf {
    match path.to_str() {
        Some(text) if cfg!(windows) => text.replace('/', "\\").into(),
        _ => path,
    }
}

/// Without `.` and `..`, and without the prefix that makes a real path unreadable on Windows.
pub fn absolute(path: &Path) -> PathBuf {
    let whole =
        if cfg!(windows) || path.file_name().is_some() { std::path::absolute(path) } else { path.canonicalize() };
    whole.unwrap_or_else(|_| path.to_owned())
}
