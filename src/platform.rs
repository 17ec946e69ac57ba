//! All that differs between operating systems.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Reads at `offset`, so that threads can share one handle.
pub fn read_at(file: &File, out: &mut [u8], offset: u64) -> io::Result<usize> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::read_at(file, out, offset);
    #[cfg(windows)]
    return std::os::windows::fs::FileExt::seek_read(file, out, offset);
}

pub fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<usize> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::write_at(file, bytes, offset);
    #[cfg(windows)]
    return std::os::windows::fs::FileExt::seek_write(file, bytes, offset);
}

/// Equal for all the paths that lead to one file. Windows tells hard links apart, which is safe:
/// a file is only ever replaced by renaming, and so stays under its other names.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct FileId(#[cfg(unix)] (u64, u64), #[cfg(windows)] PathBuf);

impl FileId {
    pub fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        return Some(Self(inode(&path.metadata().ok()?)));
        #[cfg(windows)]
        return Some(Self(path.canonicalize().ok()?));
    }
}

#[cfg(unix)]
fn inode(metadata: &Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

/// Differs once another file has taken the path, or the file has been written to.
#[derive(Debug, PartialEq, Eq)]
pub struct Version {
    size: u64,
    modified: Option<SystemTime>,
    #[cfg(unix)]
    inode: (u64, u64),
}

impl Version {
    pub fn at(path: &Path) -> Option<Self> {
        Some(Self::of(&path.metadata().ok()?))
    }

    pub fn of(metadata: &Metadata) -> Self {
        Self {
            size: metadata.len(),
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            inode: inode(metadata),
        }
    }
}

/// Standard output without the standard library's line buffering, which slows binary data.
/// A Windows console needs the library's conversion to UTF-16, so it gets `None`.
pub fn raw_stdout() -> Option<File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().ok();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout())
        .try_clone_to_owned()
        .ok()
        .filter(|_| !io::IsTerminal::is_terminal(&io::stdout()));
    handle.map(File::from)
}

/// Whether `path` names an open descriptor or a device. One may lead to a regular file, and still must be
/// written to, not replaced.
pub fn is_descriptor(path: &Path) -> bool {
    if cfg!(windows) {
        let text = path.to_string_lossy();
        return text.trim_end_matches(':').eq_ignore_ascii_case("NUL") || text.starts_with(r"\\.\");
    }
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|special| path.starts_with(special))
}

pub fn is_stdout(path: &Path) -> bool {
    cfg!(unix) && ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|stdout| path == Path::new(stdout))
}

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

/// Whether Windows opened the console for this process alone, as it does for a double click. In a
/// shell's console the command line has already moved the cursor.
pub fn owns_console() -> bool {
    #[cfg(windows)]
    return io::IsTerminal::is_terminal(&io::stdin())
        && winapi_util::console::screen_buffer_info(winapi_util::HandleRef::stderr())
            .is_ok_and(|screen| screen.cursor_position() == (0, 0));
    #[cfg(unix)]
    return false;
}

/// Opens a file as a double click would. If that fails, its path has been printed anyway.
pub fn show(file: &Path) {
    let _ = std::process::Command::new(if cfg!(windows) { "explorer" } else { "xdg-open" }).arg(file).spawn();
}

/// Windows shells leave wildcards to the program. Only PATH arguments are expanded, since the
/// patterns of `--include` are not about files on disk.
pub fn expand_wildcards(paths: &[PathBuf]) -> Vec<PathBuf> {
    if cfg!(windows) { paths.iter().flat_map(|path| expand(path)).collect() } else { paths.to_vec() }
}

/// A pattern that matches nothing stays, to be reported as missing.
fn expand(path: &Path) -> Vec<PathBuf> {
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists());
    // Brackets are ordinary characters in a Windows wildcard.
    let matches = pattern.and_then(|text| glob::glob_with(&text.replace('[', "[[]"), options).ok());
    let found: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![path.to_owned()] } else { found }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wildcards_expand_as_on_windows() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        for name in ["[a].BOX", "b.box", "c.txt"] {
            File::create(at(name)).unwrap();
        }
        assert_eq!(expand(&at("*.box")), [at("[a].BOX"), at("b.box")]);
        assert_eq!(expand(&at("[a]*")), [at("[a].BOX")]);
        assert_eq!(expand(&at("*.iso")), [at("*.iso")]);
    }
}
