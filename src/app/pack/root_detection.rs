//! Recognises a folder that is one or more levels off the top of the game's names.

use std::collections::BTreeMap;

use crate::app::asset;
use crate::app::asset::context::GameEntries;
use crate::error::Problem;
use crate::game::Entry;
use crate::support::name;

/// How the files' paths become the game's. Folders have their last slash.
pub enum RootOffset {
    None,
    /// The game's names start in this subfolder.
    Down(String),
    /// The folder is this one of the game's.
    Up(String),
}

impl RootOffset {
    /// `ancestors` has the names of the folder and of those around it, the innermost first.
    pub fn find(
        files: &[Entry],
        ancestors: &[String],
        label: &str,
        originals: &GameEntries<'_>,
    ) -> Result<Self, Problem> {
        let is_known = |path: &str| asset::is_in_game(path, originals);
        if originals.by_path.is_empty() || files.iter().any(|file| is_known(file.name())) {
            return Ok(Self::None);
        }
        match &subfolders_with_games(files, originals, &is_known)[..] {
            [] => {}
            [only] => return Ok(Self::Down((*only).to_owned())),
            several @ [first, second, ..] => {
                let cause =
                    format!("the game's files are in {} subfolders, such as {first} and {second}", several.len());
                return Err(Problem::new(label, cause).with_hint("name the one that you mean"));
            }
        }
        Ok(folder_in_game(files.iter().map(Entry::name), ancestors, originals).map_or(Self::None, Self::Up))
    }

    pub fn apply(&self, path: &str) -> String {
        match self {
            Self::None => path.to_owned(),
            Self::Down(folder) => path.strip_prefix(folder).unwrap_or(path).to_owned(),
            Self::Up(folder) => [folder, path].concat(),
        }
    }

    pub fn describe(&self) -> Option<String> {
        match self {
            Self::None => None,
            Self::Down(folder) => Some(format!("the game's names start inside {folder}, so that is taken as the top")),
            Self::Up(folder) => Some(format!("it is taken as the game's folder {folder}")),
        }
    }
}

/// The game's folder that these files are in, if the names of their `ancestors` spell one.
pub fn folder_in_game<'a>(
    paths: impl Iterator<Item = &'a str> + Clone,
    ancestors: &[String],
    originals: &GameEntries<'_>,
) -> Option<String> {
    let mut folder = String::new();
    for outer in ancestors {
        folder = format!("{outer}/{folder}");
        if paths.clone().any(|path| asset::is_in_game(&[&folder, path].concat(), originals)) {
            return Some(folder);
        }
    }
    None
}

/// The subfolders of whose files at least half have a name of the game, counted from there.
fn subfolders_with_games<'a>(
    files: &'a [Entry],
    originals: &GameEntries<'_>,
    is_known: &dyn Fn(&str) -> bool,
) -> Vec<&'a str> {
    let mut known: BTreeMap<&str, usize> = BTreeMap::new();
    let mut all: BTreeMap<&str, usize> = BTreeMap::new();
    for path in files.iter().map(Entry::name) {
        let splits = path.match_indices('/').map(|(slash, _)| path.split_at(slash + 1));
        for (folder, _) in splits.clone() {
            *all.entry(folder).or_default() += 1;
        }
        if let Some((folder, _)) = splits.into_iter().find(|(_, rest)| is_known(rest)) {
            *known.entry(folder).or_default() += 1;
        }
    }
    let games_folders: foldhash::HashSet<&str> = originals.by_path.keys().map(|path| name::folder(path)).collect();
    known.retain(|folder, count| 2 * *count >= all[folder] && !games_folders.contains(name::fold(folder).as_str()));
    known.into_keys().collect()
}
