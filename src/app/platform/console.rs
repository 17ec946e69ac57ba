//! Standard output, the console and the desktop.

use std::fs::File;
use std::io;
use std::path::Path;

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
