//! Decides whether numbered files are the parts of one file, or files of their own.

use std::path::PathBuf;

use foldhash::HashSet;

use super::sniff::{self, FileType};
use crate::codec::deflate::Wrapper;
use crate::codec::packed::{self, Framing, MAX_FILE_SIZE};
use crate::error::Problem;
use crate::format::bitmap::pixels::PNG_SIGNATURE;
use crate::media::{InputFile, Reached, parts};
use crate::observer::Observer;

const FRAMINGS: [Framing; 2] = [Framing::File, Framing::Chunk];

/// The whole file of which `first` is the `.001`. `None` if it is no such part.
pub fn whole_of(first: &InputFile, reached: Reached) -> Option<InputFile> {
    if !parts::is_first_part(&first.name) {
        return None;
    }
    let whole = parts::join_parts(first.clone());
    let is_one_file = match (sniff::sniff(&whole, reached).ok()?, parts::part(first, 2)) {
        (file_type, None) => matches!(file_type, FileType::Container(_)),
        (_, Some(second)) if are_files_of_their_own(first, &second) => false,
        (FileType::Other, _) => reached == Reached::ByName && is_for_decode_or_explain(&whole),
        _ => true,
    };
    is_one_file.then_some(whole)
}

/// Whether the two are merely numbered: the first ends as a whole file does, or the second starts as one.
fn are_files_of_their_own(first: &InputFile, second: &InputFile) -> bool {
    let mut buffer = Vec::new();
    if first.region.declared_len < MAX_FILE_SIZE as u64
        && is_for_decode_or_explain(first)
        && let Ok(data) = first.region.head(MAX_FILE_SIZE, &mut buffer)
    {
        let is_whole_series =
            FRAMINGS.iter().any(|&framing| framing.could_start(data) && packed::is_series(framing, data));
        if is_whole_series || second.region.starts_with(PNG_SIGNATURE) {
            return true;
        }
    }
    let start_of = |file: &InputFile| sniff::by_start(file).ok().flatten();
    match start_of(second) {
        // One in a thousand places in any data looks like the start of zlib.
        Some(FileType::Compressed(Wrapper::Zlib)) => matches!(start_of(first), Some(FileType::Compressed(_))),
        other => other.is_some(),
    }
}

/// A series of chunks or a PNG gives no entries, but other verbs read it.
fn is_for_decode_or_explain(file: &InputFile) -> bool {
    let mut buffer = Vec::new();
    let Ok(head) = file.region.head(PNG_SIGNATURE.len(), &mut buffer) else { return false };
    head == PNG_SIGNATURE || FRAMINGS.iter().any(|framing| framing.could_start(head))
}

/// Puts each whole file in the place of its parts.
pub fn join_all(files: &mut Vec<InputFile>, observer: &dyn Observer) {
    let mut later: HashSet<PathBuf> = HashSet::default();
    for file in files.iter_mut() {
        if let Some(whole) = whole_of(file, Reached::ByWalk) {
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
pub fn warn_of_gap(first: &InputFile, observer: &dyn Observer) {
    if let Some(missing) = parts::gap_after(first) {
        let problem = Problem::new(missing.display(), "this part is missing, so the parts after it are not read");
        observer.warn(problem.with_hint("keep all parts in one folder"));
    }
}
