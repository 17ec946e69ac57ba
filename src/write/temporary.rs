//! Files that get their name only when they are whole.

use std::fs::{self, File, TryLockError};
use std::io::{self, Seek};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::own_files::{TEMPORARY_PREFIX, TEMPORARY_SUFFIX, is_temporary};
use crate::platform::{folder_of, unnamed};
use crate::problem::CopyError;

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

    pub fn replace(self, path: &Path) -> io::Result<()> {
        self.0.persist(path)?;
        Ok(())
    }

    /// Fails with `AlreadyExists` if `path` does.
    pub fn create(self, path: &Path) -> io::Result<()> {
        match self.0.persist_noclobber(path) {
            Ok(_) => Ok(()),
            Err(_) if fs::symlink_metadata(path).is_ok() => Err(io::ErrorKind::AlreadyExists.into()),
            // Some network and FUSE file systems have no way to rename without replacing.
            Err(failure) => Self(failure.file).replace(path),
        }
    }
}

/// Writes a file that is not there yet. Fails with `AlreadyExists` if it is.
pub fn create_new<T>(path: &Path, fill: impl FnOnce(&mut File) -> Result<T, CopyError>) -> Result<T, CopyError> {
    let folder = folder_of(path);
    // A file without a name needs no lock and no renaming, and a killed run leaves nothing of it.
    let Ok(mut file) = unnamed::create_in(folder) else {
        let mut temporary = TemporaryFile::new_in(folder).map_err(CopyError::Write)?;
        let result = fill(temporary.file())?;
        temporary.create(path).map_err(CopyError::Write)?;
        return Ok(result);
    };
    let result = fill(&mut file)?;
    match unnamed::give_name(&file, path) {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Err(CopyError::Write(error)),
        Err(_) => copy_as_new(&mut file, path).map_err(CopyError::Write)?,
    }
    Ok(result)
}

fn copy_as_new(file: &mut File, path: &Path) -> io::Result<()> {
    let mut temporary = TemporaryFile::new_in(folder_of(path))?;
    file.rewind()?;
    io::copy(file, temporary.file())?;
    temporary.create(path)
}

/// Writes a file in the place of what is there.
pub fn create_over<T>(path: &Path, fill: impl FnOnce(&mut File) -> Result<T, CopyError>) -> Result<T, CopyError> {
    let mut temporary = TemporaryFile::new_in(folder_of(path)).map_err(CopyError::Write)?;
    let result = fill(temporary.file())?;
    temporary.replace(path).map_err(CopyError::Write)?;
    Ok(result)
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
        if !matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            let _ = fs::remove_file(entry.path());
        }
    }
}
