//! Files under a temporary name, and the clearing of those that a killed run left.
//!
//! The name is `.lrx-*.tmp`. After a full disk, Ctrl-C or `kill -9`, the same command finishes the job and deletes the
//! leftovers.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::app::own_files::{TEMPORARY_PREFIX, TEMPORARY_SUFFIX, is_temporary};

/// Where locks cannot tell, a file that nobody has written for this long is taken to be abandoned.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

/// A file under a temporary name. It is deleted if it is dropped.
pub struct TemporaryFile(NamedTempFile);

impl TemporaryFile {
    pub fn new_in(folder: &Path) -> io::Result<Self> {
        loop {
            // Left to itself, the crate would make the file private, and name it in errors.
            let temporary = tempfile::Builder::new()
                .prefix(TEMPORARY_PREFIX)
                .suffix(TEMPORARY_SUFFIX)
                .make_in(folder, |path| File::create_new(path))?;
            // The lock tells `sweep` that the file is in use. A sweep that came first holds the lock
            // until it has deleted the file, so one that is locked and still there is safe.
            let is_being_swept = matches!(temporary.as_file().try_lock(), Err(TryLockError::WouldBlock));
            if !is_being_swept && temporary.path().exists() {
                return Ok(Self(temporary));
            }
        }
    }

    pub fn file(&mut self) -> &mut File {
        self.0.as_file_mut()
    }

    pub fn replace(self, path: &Path) -> io::Result<File> {
        Ok(self.0.persist(path)?)
    }

    /// Fails with `AlreadyExists` if `path` does.
    pub fn create(self, path: &Path) -> io::Result<File> {
        match self.0.persist_noclobber(path) {
            Ok(file) => Ok(file),
            Err(_) if fs::symlink_metadata(path).is_ok() => Err(io::ErrorKind::AlreadyExists.into()),
            // Some network and FUSE file systems have no way to rename without replacing.
            Err(failure) => Self(failure.file).replace(path),
        }
    }
}

/// Deletes the temporary files that a killed run left in `folder`.
pub fn sweep(folder: &Path) {
    let Ok(entries) = fs::read_dir(folder) else { return };
    for entry in entries.flatten() {
        let is_named_so = entry.file_name().to_str().is_some_and(is_temporary);
        if !is_named_so || !entry.file_type().is_ok_and(|kind| kind.is_file()) {
            continue;
        }
        // A file that cannot be opened is another user's, and may be alive.
        let Ok(file) = File::open(entry.path()) else { continue };
        // NFS gives an exclusive lock only on a file that is open for writing.
        let is_abandoned = match file.try_lock_shared() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => false,
            Err(TryLockError::Error(_)) => age_of(&file).is_some_and(|age| age > ABANDONED_AFTER),
        };
        if is_abandoned {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn age_of(file: &File) -> Option<Duration> {
    file.metadata().ok()?.modified().ok()?.elapsed().ok()
}
