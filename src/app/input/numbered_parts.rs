//! Numbered parts of one file among the paths on a command line.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use crate::game::search::split_files::whole_of;
use crate::media::{self, InputFile, Reached, parts};

/// Like [`whole_of`], for a path that the user typed.
pub fn whole_at(path: &Path) -> Option<InputFile> {
    if !parts::is_first_part(&media::own_name(path)) {
        return None;
    }
    whole_of(&InputFile::at(path)?, Reached::ByName)
}

/// A shell makes a list of all parts from `disc.iso.*`, and the first stands for the others.
pub fn without_later_parts(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut later: HashSet<PathBuf> = HashSet::default();
    for whole in paths.iter().filter_map(|path| whole_at(path)) {
        later.extend(whole.region.part_paths().into_iter().skip(1));
    }
    paths.retain(|path| !later.contains(path));
    paths
}
