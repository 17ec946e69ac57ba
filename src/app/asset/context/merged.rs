//! What is known of an entry once the changes of all inputs are together.

use super::{Change, Input};
use crate::app::wording::listed;
use crate::game::Entry;
use crate::support::name;

/// One file's change of an entry.
pub struct FileChange<'a> {
    pub input: &'a Input<'a>,
    /// The input's place among all of them.
    pub number: usize,
    pub file: &'a Entry,
    pub change: Change,
    /// The input has the rule `paint_wall` on for this entry.
    pub paints_wall: bool,
}

/// Names the files of these changes, and the entry `key` if their names do not say that.
pub fn subject_of<'a>(changes: impl Iterator<Item = &'a FileChange<'a>>, key: &str) -> String {
    let mut files: Vec<String> = Vec::new();
    for FileChange { input, file, .. } in changes {
        let file = file.subject();
        let file = if file.starts_with(&input.label) { file } else { format!("{file} of {}", input.label) };
        if !files.contains(&file) {
            files.push(file);
        }
    }
    match &files[..] {
        [only] if name::fold(&only.replace('\\', "/")).contains(name::split_extension(key).0) => only.clone(),
        _ => format!("{}: {key}", listed(&files)),
    }
}

/// An entry that some file has edited.
pub struct MergedEntry<'a> {
    pub name: String,
    /// The last change of the whole entry, and the changes of parts that came after it.
    pub changes: Vec<&'a FileChange<'a>>,
}

/// New content for an entry, which follows from edits of others.
pub struct DerivedEntry<'a> {
    pub name: String,
    /// As it is to be stored.
    pub bytes: Vec<u8>,
    pub derived_from: Vec<&'a FileChange<'a>>,
}
