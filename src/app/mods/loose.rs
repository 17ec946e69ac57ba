//! The game's loose files, which it takes before any archive.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use crate::app::asset;
use crate::app::asset::context::{EntryStatus, GameEntries, Source, Sources, Target};
use crate::app::pack::{NewArchive, Settings};
use crate::format::bitmap::BITMAP;
use crate::game::Entry;
use crate::game::entry::Storage;
use crate::media::walk::{self, SkippedLinks};
use crate::media::{self};
use crate::observer::{Collector, Observer};
use crate::support::name;

/// The loose files by their folded names, from the top folders that `names` are in. Other folders
/// are not entered, since mods may lie in them.
fn near(names: impl Iterator<Item = String>, game: &Path) -> HashMap<String, Entry> {
    let top = |name: String| name::fold(name.split_once('/').map_or("", |(top, _)| top));
    let tops: HashSet<String> = names.map(top).collect();
    if tops.is_empty() {
        return HashMap::default();
    }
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

/// A whole extracted folder has the game's loose files too. Those that no archive has, and that
/// nobody edited, are no part of a mod.
pub fn leave_out_untouched(sources: &mut Sources<'_>, game: &Path, settings: &Settings, observer: &dyn Observer) {
    let is_added = |source: &Source<'_>| source.target.status == EntryStatus::New;
    let loose = near(sources.values().filter(|source| is_added(source)).map(|source| source.target.name()), game);
    let mut originals = GameEntries::default();
    for (key, entry) in &loose {
        if let Ok(target) = Target::new(key) {
            originals.by_path.insert(key.clone(), Target { old: Some(entry), ..target });
        }
    }
    let silence = Collector::default();
    let no_others = Sources::new();
    let context = settings.context(&originals, &no_others, &silence);
    sources.retain(|_, source| {
        let Some(target) = originals.at(&source.target.name()).filter(|_| is_added(source)) else { return true };
        let is_untouched =
            source.importer.import(&source.compared_with(target.clone()), &context).is_ok_and(|edits| edits.is_empty());
        if is_untouched {
            observer.note(source.file.note("left out, since the game has it as a loose file"));
        }
        !is_untouched
    });
}

/// Whether the game has a loose bitmap that a file at `path` stands for. `extract` converts those too.
pub fn has_bitmap_for(path: &str, game: &Path, originals: &GameEntries<'_>) -> bool {
    let key = name::fold(asset::recognise(path, originals).0.path());
    key.ends_with(BITMAP) && near(std::iter::once(key.clone()), game).contains_key(&key)
}

pub fn warn_of_hidden(archive: &NewArchive, game: &Path, observer: &dyn Observer) {
    let loose = near(archive.changes.iter().map(|change| change.name.clone()), game);
    for name in archive.changes.iter().map(|change| &change.name) {
        if let Some(file) = loose.get(&name::fold(name)) {
            let problem = file.problem(format!("this loose file hides the modded {name}"));
            observer.warn(problem.with_hint("the game takes a loose file before any archive; move it away"));
        }
    }
}
