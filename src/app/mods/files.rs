//! The steps on files that the store is made of.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use crate::app::output::{Destination, Lock, PendingFile, Replacing, Syncing};
use crate::app::own_files::STORE_NAME;
use crate::app::{platform, sha256};
use crate::error::{CopyError, Problem};
use crate::media::{self, Access, InputFile};
use crate::observer::{Note, Observer};

/// The file at `path`, held open.
pub fn held(path: &Path) -> Result<InputFile, Problem> {
    InputFile::on_disk(media::own_name(path), path.to_owned(), 0).kept_open(Access::Handle)
}

pub fn sha256_of(file: &InputFile) -> Result<String, Problem> {
    file.region.open().and_then(sha256::of).map_err(|error| file.problem(error))
}

pub fn stage<T>(
    path: &Path,
    produce: impl FnOnce(&mut dyn io::Write) -> Result<T, CopyError>,
) -> Result<(PendingFile, T), Problem> {
    let (mut pending, result) =
        Destination::new(path).stage(Replacing::Allowed, produce).map_err(|error| match error {
            CopyError::Read(problem) => problem,
            CopyError::Write(error) => cannot_write(path, error),
        })?;
    platform::give_to_owner_of_folder(pending.file(), path);
    Ok((pending, result))
}

/// Makes the store's folder, unless it is there.
pub fn make_folder(path: &Path) -> Result<(), Problem> {
    if path.is_dir() {
        return Ok(());
    }
    fs::create_dir(path).map_err(|error| cannot_write(path, error))?;
    if let Ok(folder) = fs::File::open(path) {
        platform::give_to_owner_of_folder(&folder, path);
    }
    sync_name(path)
}

/// Makes it outlast a power cut that `path` is there, or is gone.
pub fn sync_name(path: &Path) -> Result<(), Problem> {
    platform::sync_folder(crate::media::os::folder_of(path)).map_err(|error| cannot_write(path, error))
}

/// Each step must be on the disk before the next relies on it.
pub fn commit(pending: PendingFile, path: &Path) -> Result<(), Problem> {
    pending.commit(Syncing::Always).map_err(|error| cannot_write(path, error))
}

pub fn delete(path: &Path) -> Result<(), Problem> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            Err(cannot_write(path, platform::explain_denial(error, path)))
        }
        _ => Ok(()),
    }
}

pub fn cannot_write(path: &Path, error: io::Error) -> Problem {
    let folder = if path.is_dir() { path } else { crate::media::os::folder_of(path) };
    let hint = match error.kind() {
        ErrorKind::PermissionDenied if platform::is_own_read_only(folder) => {
            "the folder is read-only, as a copy of a CD is; make it writable: chmod -R u+w GAME"
        }
        ErrorKind::PermissionDenied => {
            "the game's folder needs administrator rights: run lrx with them, or mod a copy of the game"
        }
        ErrorKind::ReadOnlyFilesystem => "GAME must be the installed game; name the CD with --disc",
        _ => "the game is as it was",
    };
    Problem::new(path.display(), error).with_hint(hint)
}

/// Lets one run at a time change the game.
pub fn lock(game: &Path, observer: &dyn Observer) -> Result<Lock, Problem> {
    let on_wait = || observer.note(Note::new(game.display(), "waiting for another lrx to finish with this game"));
    let store = game.join(STORE_NAME);
    let lock = Lock::take(&store, &on_wait).map_err(|error| cannot_write(game, error))?;
    // The administrator's run may have been killed before it gave the new, empty folder to the game's owner.
    if store.is_dir() && check_writable(&store).is_err() {
        let _ = fs::remove_dir(&store);
    }
    Ok(lock)
}

/// Fails as writing into the game's folder would, and leaves nothing there.
pub fn check_writable(game: &Path) -> Result<(), Problem> {
    // The crate's own error would name a file that never was.
    tempfile::tempfile_in(game).map(drop).map_err(|error| cannot_write(game, error.kind().into()))
}
