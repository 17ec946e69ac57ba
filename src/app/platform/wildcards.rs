//! Wildcards in paths on the command line.

use std::path::{Path, PathBuf};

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
