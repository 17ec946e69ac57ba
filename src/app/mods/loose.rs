//! The game's loose files, which it takes before any archive.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use crate::app::asset;
use crate::app::asset::context::{EntryStatus, GameEntries, Source, Sources};
use crate::app::pack::NewArchive;
use crate::format::bitmap::BITMAP;
use crate::game::Entry;
use crate::game::entry::Storage;
use crate::media;
use crate::media::walk::{self, SkippedLinks};
use crate::observer::{Collector, Observer};
use crate::support::name;

/// The loose files by their folded names, from the top folders that `names` are in. Other folders
/// are not entered, since mods may lie in them.
fn near(names: impl Iterator<Item = String>, game: Option<&Path>) -> HashMap<String, Entry> {
    let top = |name: String| name::fold(name.split_once('/').map_or("", |(top, _)| top));
    let tops: HashSet<String> = names.map(top).collect();
    let Some(game) = game.filter(|_| !tops.is_empty()) else { return HashMap::default() };
    let real: PathBuf = game.canonicalize().unwrap_or_default();
    let skip = |path: &Path| {
        path.parent() == Some(&real) && path.is_dir() && !tops.contains(&name::fold(&media::own_name(path)))
    };
    let mut files = HashMap::default();
    for file in walk::files(game, skip, SkippedLinks::Harmless, &Collector::default()) {
        let key = name::fold(&file.name);
        let storage = Storage::in_game(&file.name);
        let mut entry = Entry::of_file(file);
        entry.storage = storage;
        files.insert(key, entry);
    }
    files
}

/// A whole extracted folder has the game's loose files too. Those that no archive has are no part of a mod until they are
/// edited, so the loose file is made their base. Gives their keys.
pub fn compare_with_loose(sources: &mut Sources<'_>, game: Option<&Path>) -> Vec<String> {
    let is_added = |source: &Source<'_>| source.target.status == EntryStatus::New;
    let loose = near(sources.values().filter(|source| is_added(source)).map(|source| source.target.name()), game);
    let find = |name: &str| loose.get(&name::fold(name)).cloned();
    let added = sources.iter_mut().filter(|(_, source)| is_added(source));
    added.filter_map(|(key, source)| asset::base::compare_with_loose(source, &find).then(|| key.clone())).collect()
}

/// Whether the game has a loose bitmap that a file at `path` stands for. `extract` converts those too.
pub fn has_bitmap_for(path: &str, game: Option<&Path>, originals: &GameEntries<'_>) -> bool {
    let key = name::fold(&asset::recognise(path, originals).0);
    key.ends_with(BITMAP) && near(std::iter::once(key.clone()), game).contains_key(&key)
}

pub fn warn_of_hidden(archive: &NewArchive, game: Option<&Path>, observer: &dyn Observer) {
    let names = archive.changes.iter().filter(|change| change.is_of_this_run).map(|change| &change.name);
    let loose = near(names.clone().cloned(), game);
    for name in names {
        if let Some(file) = loose.get(&name::fold(name)) {
            let problem = file.problem(format!("this loose file hides the modded {name}"));
            observer.warn(problem.with_hint("the game takes a loose file before any archive; move it away"));
        }
    }
}
