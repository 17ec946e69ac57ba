//! All that differs between operating systems.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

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

/// Whether `path` names an open descriptor. One may lead to a regular file, and still must be
/// written to, not replaced.
pub fn is_descriptor(path: &Path) -> bool {
    cfg!(unix) && ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|special| path.starts_with(special))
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
