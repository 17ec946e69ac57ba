//! The games among the inputs as they are without their installed mods.

use std::path::PathBuf;

use super::store::Store;
use crate::app::asset::context::ModChanges;
use crate::app::own_files::STORE_NAME;
use crate::error::Problem;
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::format::entry_name::LEVEL_LIST;
use crate::game::Layer;
use crate::game::search::{Found, FoundArchive, FoundGame};
use crate::media::{self, InputFile, Neighbours};
use crate::support::name;

/// The inputs, if any game among them has mods.
pub struct ModdedGames {
    /// Each modded game's folder, with the names of its mods.
    pub games: Vec<(PathBuf, Vec<String>)>,
    pub changes: ModChanges,
    /// All inputs, with the official patches in place of lrx's.
    pub official: Vec<Found>,
}

/// `None` unless the game is in a folder and has had mods. An archive that is read without its patch has no store.
pub(super) fn store_of(game: &FoundGame) -> Result<Option<Store>, Problem> {
    let Some((top, path)) = game.archives.first().and_then(|top| Some((top, top.file.path.as_deref()?))) else {
        return Ok(None);
    };
    let is_called = |name: &str| media::own_name(path).eq_ignore_ascii_case(name);
    let has_no_patch = || Neighbours::default().find(&path.with_file_name(PATCH_NAME), PATCH_NAME).is_none();
    let is_whole_game = || match top.layer {
        Layer::Patch => is_called(PATCH_NAME),
        _ => is_called(MAIN_NAME) && has_no_patch(),
    };
    (path.with_file_name(STORE_NAME).is_dir() && is_whole_game())
        .then(|| Store::open(media::os::folder_of(path)))
        .transpose()
}

/// The game with the official patch, for one that has this [store](store_of).
pub(super) fn without_mods(game: &FoundGame, store: &Store) -> Result<FoundGame, Problem> {
    let patch = game.archives.first().filter(|archive| archive.layer == Layer::Patch);
    let read = |file: InputFile| {
        let label = patch.map_or(&file.label, |patch| &patch.file.label).clone();
        FoundArchive::read(InputFile { label, ..file }, Layer::Patch, game.prefix())
    };
    Ok(with_patch(game, store.original_file()?.map(read).transpose()?))
}

/// The game with `patch` in place of its own.
pub(super) fn with_patch(game: &FoundGame, patch: Option<FoundArchive>) -> FoundGame {
    let others = game.archives.iter().filter(|archive| archive.layer != Layer::Patch).cloned();
    FoundGame { archives: patch.into_iter().chain(others).collect(), loose: game.loose.clone() }
}

pub fn modded_games(found: &[Found]) -> Result<Option<ModdedGames>, Problem> {
    let mut result: Option<ModdedGames> = None;
    for (index, one) in found.iter().enumerate() {
        let Found::Game(game) = one else { continue };
        let Some(store) = store_of(game)? else { continue };
        let Some(install) = store.active().filter(|install| install.changes_anything()) else { continue };
        let result = result.get_or_insert_with(|| ModdedGames {
            games: Vec::new(),
            changes: ModChanges::default(),
            official: found.to_vec(),
        });
        let mut names: Vec<String> = install.mods.iter().map(|one| one.name.clone()).collect();
        let key_of = |entry: &str| name::fold(&[game.prefix(), entry].concat());
        result.changes.entries.extend(install.entries().map(key_of));
        if let Some(first) = &install.first_level {
            names.push(format!("--first-level {}", first.id));
            result.changes.swapped_rows.insert(key_of(LEVEL_LIST), first.row);
        }
        result.games.push((store.game().to_owned(), names));
        result.official[index] = Found::Game(without_mods(game, &store)?);
    }
    Ok(result)
}
