//! Paths as they are typed and shown.

use std::path::{Path, PathBuf};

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
