//! Telling files apart, and replacing them.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// Equal for all the paths that lead to one file. Windows tells hard links apart, which is safe:
/// a file is only ever replaced by renaming, and so stays under its other names.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct FileId(#[cfg(unix)] (u64, u64), #[cfg(windows)] std::path::PathBuf);

impl FileId {
    pub fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        return Some(Self(super::reading::inode(&path.metadata().ok()?)));
        #[cfg(windows)]
        return Some(Self(path.canonicalize().ok()?));
    }
}

/// What to try about an error whose cause lies outside lrx.
pub fn remedy(error: &io::Error) -> Option<&'static str> {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    match error.kind() {
        _ if cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION)) => {
            Some("another program holds the file open; if the game is running, close it")
        }
        io::ErrorKind::PermissionDenied if cfg!(windows) => {
            Some("the folder may need administrator rights: open the terminal with \"Run as administrator\"")
        }
        _ => None,
    }
}

/// Windows says only "access is denied" when a file that is in use cannot be replaced or removed.
/// Opening it tells more.
pub fn explain_denial(error: io::Error, path: &Path) -> io::Error {
    if cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied {
        return File::options().write(true).open(path).err().unwrap_or(error);
    }
    error
}

/// Runs `replace`, which renames a file to `path`. Windows refuses that over a read-only file, as
/// all are that were copied from a CD.
pub fn replacing(path: &Path, replace: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let read_only = path.metadata().ok().map(|old| old.permissions()).filter(|old| cfg!(windows) && old.readonly());
    if let Some(mut permissions) = read_only.clone() {
        #[expect(clippy::permissions_set_readonly_false, reason = "on Windows it only clears the attribute")]
        permissions.set_readonly(false);
        std::fs::set_permissions(path, permissions)?;
    }
    let result = replace().map_err(|error| explain_denial(error, path));
    if let Some(permissions) = read_only {
        let _ = std::fs::set_permissions(path, permissions);
    }
    result
}

/// On Windows all there is is the read-only attribute, which [`replacing`] carries over.
pub fn set_permissions(file: &File, model: &Metadata) {
    if cfg!(unix) {
        let _ = file.set_permissions(model.permissions());
    }
}

/// Makes a rename in `folder` outlast a power cut, where the system has a way to.
pub fn sync_folder(folder: &Path) {
    if cfg!(unix) {
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
    }
}

/// Whether `path` still leads to the open `file`.
pub fn is_file_at(file: &File, path: &Path) -> bool {
    #[cfg(unix)]
    let id = |file: &File| file.metadata().ok().map(|metadata| super::reading::inode(&metadata));
    #[cfg(windows)]
    let id = |file: &File| {
        winapi_util::file::information(file).ok().map(|found| (found.volume_serial_number(), found.file_index()))
    };
    File::open(path).is_ok_and(|current| id(&current) == id(file))
}
