//! Finds the regular files under a folder.

use std::path::{Path, PathBuf};

use foldhash::HashSet;
use walkdir::{DirEntry, WalkDir};

use super::file::{InputFile, text_of};
use crate::error::Problem;
use crate::observer::{Note, Observer};

/// What a linked folder that the walk does not enter means to the caller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SkippedLinks {
    /// Its files are met under their other names.
    Harmless,
    /// Its files are wanted under these names too.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only packing needs it"))]
    Missed,
}

/// The files in order of their paths. `skip` is given the path of each file, and the real path
/// of each folder. Links are followed, but no folder is entered twice.
pub fn files(
    root: &Path,
    skip: impl Fn(&Path) -> bool,
    links: SkippedLinks,
    observer: &dyn Observer,
) -> Vec<InputFile> {
    let real_root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
    let mut gate = Gate { real_root, entered: HashSet::default(), skip: &skip, links, observer };
    let walk = WalkDir::new(root).follow_links(true).sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()));
    let mut files = Vec::new();
    for entry in walk.into_iter().filter_entry(|entry| gate.admits(entry)) {
        match entry.and_then(|entry| file_of(entry, root)) {
            Ok(file) => files.extend(file),
            Err(error) => report(error, root, observer),
        }
    }
    files
}

fn file_of(entry: DirEntry, root: &Path) -> walkdir::Result<Option<InputFile>> {
    if entry.file_type().is_dir() {
        return Ok(None);
    }
    let size = entry.metadata()?.len();
    let path = entry.into_path();
    let parts: Vec<String> = path.strip_prefix(root).unwrap_or(&path).iter().map(text_of).collect();
    Ok(Some(InputFile::on_disk(parts.join("/"), path, size)))
}

fn report(error: walkdir::Error, root: &Path, observer: &dyn Observer) {
    let path = error.path().unwrap_or(root).to_owned();
    match error.into_io_error() {
        Some(error) if !path.is_symlink() => observer.error(Problem::new(path.display(), error)),
        _ => observer.warn(Problem::new(path.display(), "passed over: a link that leads nowhere, or in a loop")),
    }
}

struct Gate<'a> {
    real_root: PathBuf,
    entered: HashSet<PathBuf>,
    skip: &'a dyn Fn(&Path) -> bool,
    links: SkippedLinks,
    observer: &'a dyn Observer,
}

impl Gate<'_> {
    fn admits(&mut self, entry: &DirEntry) -> bool {
        if entry.depth() == 0 {
            return true;
        }
        let is_folder = entry.file_type().is_dir();
        let real = if is_folder { entry.path().canonicalize().ok() } else { None };
        if (self.skip)(real.as_deref().unwrap_or(entry.path())) {
            return self.pass_over(entry, "not an input");
        }
        let Some(real) = real else {
            return is_folder || entry.file_type().is_file() || self.pass_over(entry, "not a regular file");
        };
        let why = if entry.path_is_symlink() && (real.starts_with(&self.real_root) || self.real_root.starts_with(&real))
        {
            "a link into or around the folder that is walked"
        } else if !self.entered.insert(real) {
            "a link to a folder that was met before"
        } else {
            return true;
        };
        if self.links == SkippedLinks::Harmless {
            return self.pass_over(entry, why);
        }
        let problem = Problem::new(entry.path().display(), format!("left out, since it is {why}"));
        self.observer.warn(problem.with_hint("to have its files under this name too, copy the folder"));
        false
    }

    /// Says why the entry is left out. Gives false, which is what [`admits`](Self::admits) then gives.
    fn pass_over(&self, entry: &DirEntry, why: &str) -> bool {
        self.observer.detail(&|| Note::new(entry.path().display(), format_args!("passed over: {why}")));
        false
    }
}
