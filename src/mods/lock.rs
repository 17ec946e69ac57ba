//! Lets one run at a time change a game's folder.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use same_file::Handle;

use crate::own_files::STORE_NAME;
use crate::problem::{Note, Observer, Problem};

/// On Windows a file that is being deleted cannot be opened, for the moment that takes.
const RETRIES: u32 = if cfg!(windows) { 25 } else { 0 };
const PAUSE: Duration = Duration::from_millis(20);

/// The system releases it however the run ends. Its file is deleted on the way out.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    pub fn take(game: &Path, observer: &dyn Observer) -> Result<Self, Problem> {
        let path = game.join(format!("{STORE_NAME}.lock"));
        let mut retries = RETRIES;
        loop {
            match Self::try_take(&path, observer) {
                Ok(Some(lock)) => return Ok(lock),
                Ok(None) => {}
                Err(error) if error.kind() == ErrorKind::PermissionDenied && retries > 0 => {
                    retries -= 1;
                    std::thread::sleep(PAUSE);
                }
                Err(error) => return Err(cannot_write(game, error)),
            }
        }
    }

    /// `None` if the run before deleted the file while this one waited for it.
    fn try_take(path: &Path, observer: &dyn Observer) -> io::Result<Option<Self>> {
        if path.is_symlink() {
            return Err(io::Error::other(format!("{} is a symbolic link", path.display())));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        // Where the file system has no locks, there is nothing to wait for.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            observer.note(Note::new(path.display(), "waiting for another lrx to finish with this game"));
            file.lock()?;
        }
        let own = Handle::from_file(file.try_clone()?)?;
        let is_current = Handle::from_path(path).is_ok_and(|current| current == own);
        Ok(is_current.then(|| Self { path: path.to_owned(), _file: file }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

pub fn cannot_write(path: &Path, error: io::Error) -> Problem {
    let hint = match error.kind() {
        ErrorKind::PermissionDenied => {
            "the game's folder needs administrator rights: run lrx with them, or mod a copy of the game"
        }
        ErrorKind::ReadOnlyFilesystem => "GAME must be the installed game; name the CD with --disc",
        _ => "the game is as it was",
    };
    Problem::new(path.display(), error).hint(hint)
}
