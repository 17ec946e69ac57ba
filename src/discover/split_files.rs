//! Decides whether numbered files are the parts of one file, or files of their own.

use std::mem::discriminant;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::sniff::{self, FileType};
use crate::media::{self, Discovery, File, parts};
use crate::problem::{Observer, Problem};

/// The whole file of which `first` is the `.001`. `None` if it is no such part.
pub fn whole_of(first: &File, discovery: Discovery) -> Option<File> {
    if !parts::is_first_part(&first.name) {
        return None;
    }
    let whole = parts::join_parts(first.clone());
    let is_one_file = match (sniff::sniff(&whole, discovery).ok()?, parts::part(first, 2)) {
        (FileType::Container(_), _) => true,
        (FileType::Other, _) | (_, None) => false,
        (_, Some(second)) => !start_alike(first, &second),
    };
    is_one_file.then_some(whole)
}

/// Two archives or two streams that are merely numbered start in the same way. Two parts of one file do not.
fn start_alike(first: &File, second: &File) -> bool {
    let kind_of = |file: &File| Some(discriminant(&sniff::by_start(file, Discovery::Explicit).ok()??));
    kind_of(first).is_some_and(|kind| kind_of(second) == Some(kind))
}

/// Like [`whole_of`], for a path that the user typed.
pub fn whole_at(path: &Path) -> Option<File> {
    let name = media::own_name(path);
    if !parts::is_first_part(&name) {
        return None;
    }
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    whole_of(&File::on_disk(name, path.to_owned(), metadata.len()), Discovery::Explicit)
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

/// Puts each whole file in the place of its parts.
pub fn join_all(files: &mut Vec<File>, observer: &dyn Observer) {
    let mut later: HashSet<PathBuf> = HashSet::default();
    for file in files.iter_mut() {
        if let Some(whole) = whole_of(file, Discovery::Walked) {
            warn_of_gap(file, observer);
            later.extend(whole.region.part_paths().into_iter().skip(1));
            *file = whole;
        }
    }
    if !later.is_empty() {
        files.retain(|file| file.path.as_ref().is_none_or(|path| !later.contains(path)));
    }
}

/// `first` is a `.001`.
pub fn warn_of_gap(first: &File, observer: &dyn Observer) {
    if let Some(missing) = parts::gap_after(first) {
        let problem = Problem::new(missing.display(), "this part is missing, so the parts after it are not read");
        observer.warn(problem.hint("keep all parts in one folder"));
    }
}
