//! Telling files apart, and replacing them.

use std::fs::File;
use std::io;
use std::path::Path;

/// Equal for all the paths that lead to one file. Windows tells hard links apart, which is safe:
/// a file is only ever replaced by renaming, and so stays under its other names.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct FileId(#[cfg(unix)] (u64, u64), #[cfg(windows)] std::path::PathBuf);

impl FileId {
    pub fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        return Some(Self(crate::media::os::inode(&path.metadata().ok()?)));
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
pub fn replacing<T>(path: &Path, replace: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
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

/// Whether `folder` is this user's own, and only its mode forbids writing, as after `cp -r` from a CD.
#[cfg(unix)]
pub fn is_own_read_only(folder: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    const OWNER_WRITES: u32 = 0o200;
    let user = nix::unistd::geteuid().as_raw();
    folder.metadata().is_ok_and(|found| found.uid() == user && found.mode() & OWNER_WRITES == 0)
}

/// Windows pays no heed to the read-only attribute of a folder.
#[cfg(not(unix))]
pub fn is_own_read_only(_folder: &Path) -> bool {
    false
}

/// Dropping a file would hide an error.
pub fn close(file: File) -> io::Result<()> {
    #[cfg(unix)]
    match nix::unistd::close(file) {
        // An interrupted call has closed it all the same.
        Ok(()) | Err(nix::errno::Errno::EINTR) => {}
        Err(error) => return Err(error.into()),
    }
    #[cfg(not(unix))]
    drop(file);
    Ok(())
}

/// A file system that has no way to sync, as some shares on macOS, is no error.
pub fn sync(file: &File) -> io::Result<()> {
    #[cfg(unix)]
    const CANNOT: [i32; 5] =
        [nix::libc::EINVAL, nix::libc::ENOSYS, nix::libc::ENOTSUP, nix::libc::EOPNOTSUPP, nix::libc::ENOTTY];
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    const CANNOT: [i32; 2] = [1, 50];
    match file.sync_all() {
        Err(error) if error.raw_os_error().is_some_and(|code| CANNOT.contains(&code)) => Ok(()),
        result => result,
    }
}

/// Makes a change of names in `folder` outlast a power cut. Windows cannot open a folder for that.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    File::open(folder).map_or(Ok(()), |folder| sync(&folder))
}

/// Whether `path` still leads to the open `file`.
pub fn is_file_at(file: &File, path: &Path) -> bool {
    #[cfg(unix)]
    let id = |file: &File| file.metadata().ok().map(|metadata| crate::media::os::inode(&metadata));
    #[cfg(windows)]
    let id = |file: &File| {
        winapi_util::file::information(file).ok().map(|found| (found.volume_serial_number(), found.file_index()))
    };
    File::open(path).is_ok_and(|current| id(&current) == id(file))
}
