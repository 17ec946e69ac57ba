//! Files that get their name only when they are whole.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

use crate::archive::layout::{TEMPORARY_PREFIX, TEMPORARY_SUFFIX, is_temporary};

/// A file under a temporary name. It is deleted if it is dropped.
pub struct Draft(NamedTempFile);

impl Draft {
    pub fn new_in(folder: &Path) -> io::Result<Self> {
        // Left to itself, the crate would make the file private, and name it in errors.
        let mut builder = tempfile::Builder::new();
        let file =
            builder.prefix(TEMPORARY_PREFIX).suffix(TEMPORARY_SUFFIX).make_in(folder, |path| File::create_new(path))?;
        // The lock tells `sweep` that the draft is alive. Without locks, nothing is lost but that.
        let _ = file.as_file().try_lock();
        Ok(Self(file))
    }

    pub fn file(&mut self) -> &mut File {
        self.0.as_file_mut()
    }

    pub fn replace(self, path: &Path) -> io::Result<()> {
        Ok(self.0.persist(path).map(drop)?)
    }

    /// Fails if `path` exists.
    pub fn create(self, path: &Path) -> io::Result<()> {
        match self.0.persist_noclobber(path) {
            Ok(_) => Ok(()),
            // Some network and FUSE file systems have no way to rename without replacing.
            Err(failure) if fs::symlink_metadata(path).is_err() => Self(failure.file).replace(path),
            Err(failure) => Err(failure.error),
        }
    }
}

/// Deletes the drafts that a killed run left in `folder`.
pub fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_draft =
            entry.file_name().to_str().is_some_and(is_temporary) && entry.file_type().is_ok_and(|kind| kind.is_file());
        let is_alive =
            || File::open(entry.path()).is_ok_and(|file| matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock)));
        if is_draft && !is_alive() {
            let _ = fs::remove_file(entry.path());
        }
    }
}
