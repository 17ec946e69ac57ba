//! Lets one run at a time change a file or a folder.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::own_files::LOCK_SUFFIX;
use crate::platform;

/// On Windows a file that is being deleted cannot be opened, for the moment that takes.
const RETRIES: u32 = if cfg!(windows) { 25 } else { 0 };
const PAUSE: Duration = Duration::from_millis(20);

/// The system releases it however the run ends. Its file is deleted on the way out.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// The lock's file is `protected` with `.lock` added. `on_wait` is called if another run has the lock.
    pub fn take(protected: &Path, on_wait: &dyn Fn()) -> io::Result<Self> {
        let mut path = protected.to_owned();
        path.as_mut_os_string().push(LOCK_SUFFIX);
        let mut retries = RETRIES;
        loop {
            match Self::try_take(&path, on_wait) {
                Ok(Some(lock)) => return Ok(lock),
                Ok(None) => {}
                Err(error) if error.kind() == ErrorKind::PermissionDenied && retries > 0 => {
                    retries -= 1;
                    std::thread::sleep(PAUSE);
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// `None` if the run before deleted the file while this one waited for it.
    fn try_take(path: &Path, on_wait: &dyn Fn()) -> io::Result<Option<Self>> {
        if path.is_symlink() {
            return Err(io::Error::other(format!("{} is a symbolic link", path.display())));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        // Where the file system has no locks, there is nothing to wait for.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            on_wait();
            file.lock()?;
        }
        let is_current = platform::is_file_at(&file, path);
        Ok(is_current.then(|| Self { path: path.to_owned(), _file: file }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
