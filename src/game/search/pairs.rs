//! Finds the games among files: a patch and a main archive in one folder.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::media::InputFile;
use crate::support::name;

/// The two archives of one folder.
#[derive(Default)]
pub struct Pair {
    pub patch: Option<InputFile>,
    pub main: Option<InputFile>,
}

/// The games by their folders, and all other files by their folded names.
pub fn sort_out(files: Vec<InputFile>) -> (BTreeMap<String, Pair>, HashMap<String, Vec<InputFile>>) {
    let mut games: BTreeMap<String, Pair> = BTreeMap::new();
    let mut loose: HashMap<String, Vec<InputFile>> = HashMap::default();
    for file in files {
        let is_called = |known: &str| name::file_name(&file.name).eq_ignore_ascii_case(known);
        if is_called(PATCH_NAME) || is_called(MAIN_NAME) {
            let pair = games.entry(name::folder(&file.name).to_owned()).or_default();
            let slot = if is_called(PATCH_NAME) { &mut pair.patch } else { &mut pair.main };
            if slot.is_none() {
                *slot = Some(file);
                continue;
            }
        }
        loose.entry(name::fold(&file.name)).or_default().push(file);
    }
    (games, loose)
}
