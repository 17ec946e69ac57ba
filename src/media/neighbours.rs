//! The files beside one that the user named.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;

use super::file::InputFile;
use super::os::folder_of;
use crate::support::name;

/// Lists each folder once, however many of its files are named.
#[derive(Default)]
pub struct Neighbours(Mutex<HashMap<PathBuf, Arc<Vec<InputFile>>>>);

impl Neighbours {
    /// Sorted by their folded names.
    pub fn of(&self, file: &Path) -> Arc<Vec<InputFile>> {
        let mut folders = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        folders.entry(folder_of(file).to_owned()).or_insert_with(|| Arc::new(list_beside(file))).clone()
    }

    /// The neighbour of this name, in any case.
    pub fn find(&self, file: &Path, file_name: &str) -> Option<InputFile> {
        let files = self.of(file);
        let key = name::fold(file_name);
        let index = files.binary_search_by(|file| name::fold(&file.name).cmp(&key)).ok()?;
        Some(files[index].clone())
    }
}

fn list_beside(file: &Path) -> Vec<InputFile> {
    let Ok(entries) = fs::read_dir(folder_of(file)) else { return Vec::new() };
    let mut files = Vec::new();
    for entry in entries.flatten() {
        files.extend(InputFile::at(&file.with_file_name(entry.file_name())));
    }
    files.sort_by_cached_key(|file| name::fold(&file.name));
    files
}
