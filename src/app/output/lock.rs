//! Lets one run at a time change a file or a folder.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::app::own_files::LOCK_SUFFIX;
use crate::app::platform;

/// A lock file may be closed to this user for a moment: on Windows while it is being deleted, and on Unix until the
/// run of another user has made it readable.
const RETRIES: u32 = 25;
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
                Err(error) if error.kind() == ErrorKind::PermissionDenied && (cfg!(windows) || path.exists()) => {
                    if retries > 0 {
                        retries -= 1;
                        std::thread::sleep(PAUSE);
                    } else if cfg!(unix) && fs::remove_file(&path).is_ok() {
                        // A live run would have made it readable by now, so a killed one left it.
                        retries = RETRIES;
                    } else {
                        return Err(error);
                    }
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
        let Some(file) = open_or_create(path)? else { return Ok(None) };
        // Where the file system has no locks, there is nothing to wait for.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            on_wait();
            file.lock()?;
        }
        let is_current = platform::is_file_at(&file, path);
        Ok(is_current.then(|| Self { path: path.to_owned(), _file: file }))
    }
}

/// `None` if another run deleted the file meanwhile.
fn open_or_create(path: &Path) -> io::Result<Option<File>> {
    match File::create_new(path) {
        Ok(file) => {
            platform::give_to_owner_of_folder(&file, path);
            platform::let_everyone_read(&file);
            return Ok(Some(file));
        }
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
        Err(error) => return Err(error),
    }
    // Another user's lock file can be opened only for reading. That is enough to lock it, except on NFS.
    match File::options().read(true).write(true).open(path).or_else(|_| File::open(path)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
