//! The files that a run reads, and so must not replace.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use foldhash::HashSet;

use crate::app::platform::FileId;

/// Knows an input by any path or link that leads to it.
#[derive(Debug, Default)]
pub struct Inputs {
    paths: Vec<PathBuf>,
    /// Looked up only when a file is about to be replaced, which most runs never do.
    ids: OnceLock<HashSet<FileId>>,
    sizes: OnceLock<HashSet<u64>>,
}

impl Inputs {
    pub const REFUSAL: &str = "not replaced, since it is one of the inputs";

    pub fn new(paths: Vec<PathBuf>) -> Self {
        Self { paths, ..Self::default() }
    }

    /// For asking about many files, of which few are even of an input's size.
    pub fn contain_with_size(&self, path: &Path, size: u64) -> bool {
        let sizes =
            self.sizes.get_or_init(|| self.paths.iter().filter_map(|path| Some(path.metadata().ok()?.len())).collect());
        sizes.contains(&size) && self.contain(path)
    }

    /// Whether `path` leads to one of them, by whatever link.
    pub fn contain(&self, path: &Path) -> bool {
        let Some(id) = FileId::of(path) else { return false };
        let ids = self.ids.get_or_init(|| self.paths.iter().filter_map(|path| FileId::of(path)).collect());
        ids.contains(&id)
    }
}
