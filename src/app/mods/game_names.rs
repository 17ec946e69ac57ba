//! The names that the game has or asks for, for finding a mod's files by the ends of their paths.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::mod_files::ModFile;
use crate::app::asset;
use crate::app::asset::context::{GameEntries, read_small};
use crate::app::pack::unused_files::{split_at_first_dot, without_copy_mark};
use crate::app::validate::references;
use crate::support::name;

/// All paths in here are folded, unless they are given back for a message.
pub struct GameNames<'a> {
    pub originals: &'a GameEntries<'a>,
    /// The mod's files, whose levels and sprites may ask for new names.
    files: &'a [ModFile],
    /// These are made when a file first needs them. A converted folder needs none.
    asked: OnceCell<HashSet<String>>,
    by_stem: OnceCell<HashMap<String, Vec<String>>>,
    top_folders: OnceCell<HashSet<String>>,
}

/// The path, and the path without each of its outer folders in turn.
pub fn suffixes(path: &str) -> impl Iterator<Item = &str> {
    std::iter::once(path).chain(path.match_indices('/').map(|(slash, _)| &path[slash + 1..]))
}

/// How many parts at the end of two paths are the same.
pub fn common_end(one: &str, other: &str) -> usize {
    one.rsplit('/').zip(other.rsplit('/')).take_while(|(a, b)| name::fold(a) == name::fold(b)).count()
}

fn stem_of(path: &str) -> String {
    name::fold(split_at_first_dot(name::file_name(path)).0)
}

impl<'a> GameNames<'a> {
    pub fn new(originals: &'a GameEntries<'a>, files: &'a [ModFile]) -> Self {
        Self { originals, files, asked: OnceCell::new(), by_stem: OnceCell::new(), top_folders: OnceCell::new() }
    }

    fn entry_for(&self, path: &str) -> String {
        name::fold(&asset::recognise(path, self.originals).0)
    }

    /// Whether the game has the entry that a file at `path` stands for.
    pub fn has(&self, path: &str) -> bool {
        asset::is_in_game(path, self.originals)
    }

    /// Whether something asks for the entry that a file at `path` stands for, although the game lacks it.
    pub fn is_asked_for(&self, path: &str) -> bool {
        let key = self.entry_for(path);
        if !key.contains('/') || !references::can_be_named(&key) {
            return false;
        }
        let is_wanted = |key: &String| self.originals.by_path.contains_key(key) || self.asked().contains(key);
        let forms = references::other_forms(&key);
        forms.iter().any(is_wanted) || is_wanted(&key)
    }

    /// What the levels, level lists and sprite files of the game and of the mod name, and the game lacks.
    fn asked(&self) -> &HashSet<String> {
        self.asked.get_or_init(|| {
            let of_game = self.originals.by_path.iter().filter_map(|(key, target)| Some((key.clone(), target.old?)));
            let of_mod = self.files.iter().map(|file| (name::fold(&file.path), &file.entry));
            let mut asked = HashSet::default();
            for (key, entry) in of_game.chain(of_mod).filter(|(key, _)| references::can_name_others(key)) {
                let named = read_small(entry).map(|content| references::in_entry(&key, &content)).unwrap_or_default();
                asked.extend(named.into_iter().map(|reference| reference.key));
            }
            asked.retain(|key| !self.originals.by_path.contains_key(key));
            asked
        })
    }

    /// The paths of the files, converted or not, that have this name up to the first dot.
    fn with_stem(&self, stem: &str) -> &[String] {
        let by_stem = self.by_stem.get_or_init(|| {
            let mut by_stem: HashMap<String, Vec<String>> = HashMap::default();
            for entry in self.originals.by_path.keys() {
                for path in asset::files_for(entry).chain([entry.clone()]) {
                    by_stem.entry(stem_of(&path)).or_default().push(path);
                }
            }
            by_stem
        });
        by_stem.get(stem).map_or(&[], Vec::as_slice)
    }

    /// The files with the same file name whose paths end most like `path`, sorted.
    pub fn ending_like(&self, path: &str) -> Vec<String> {
        let mut candidates = self.with_stem(&stem_of(path)).to_vec();
        if candidates.is_empty() && references::can_be_named(&self.entry_for(path)) {
            candidates.extend(self.asked().iter().flat_map(|entry| asset::files_for(entry).chain([entry.clone()])));
        }
        let best = candidates.iter().map(|candidate| common_end(path, candidate)).max().unwrap_or(0);
        candidates.retain(|candidate| best > 0 && common_end(path, candidate) == best);
        candidates.sort();
        candidates
    }

    /// The real file whose name `path` narrowly misses. `folder` limits the search to one of the game's.
    pub fn near_miss(&self, path: &str, folder: Option<&str>) -> Option<&str> {
        let stem = stem_of(path);
        let extensions = name::fold(split_at_first_dot(name::file_name(path)).1);
        let candidates =
            [Some(stem.clone()), without_copy_mark(&stem)].into_iter().flatten().flat_map(|stem| self.with_stem(&stem));
        let in_folder = candidates.filter(|real| folder.is_none_or(|folder| name::folder(real) == name::fold(folder)));
        let likeness = |real: &&String| {
            let extension = name::fold(name::split_extension(real).1);
            let is_converted = !self.originals.by_path.contains_key(*real);
            (
                common_end(name::folder(path), name::folder(real)),
                extensions.rfind(&extension),
                is_converted,
                (*real).clone(),
            )
        };
        in_folder.max_by_key(likeness).map(String::as_str)
    }

    /// Whether `path` starts with one of the game's top folders.
    pub fn is_in_a_folder(&self, path: &str) -> bool {
        let top = |path: &str| path.split_once('/').map(|(top, _)| name::fold(top));
        let tops =
            self.top_folders.get_or_init(|| self.originals.by_path.keys().filter_map(|path| top(path)).collect());
        top(path).is_some_and(|top| tops.contains(&top))
    }
}
