//! Paths as they are typed and shown.

use std::path::{Path, PathBuf};

/// The folder that `file` is in, even for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    match file.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    }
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
    use std::fs::File;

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
