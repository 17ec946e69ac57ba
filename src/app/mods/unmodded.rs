//! The games among the inputs as they are without their installed mods.

use std::path::PathBuf;

use foldhash::HashSet;

use super::store::Store;
use crate::app::own_files::STORE_NAME;
use crate::error::Problem;
use crate::format::archive::PATCH_NAME;
use crate::game::Layer;
use crate::game::search::{Found, FoundArchive};
use crate::media::{self, InputFile};
use crate::support::name;

/// The inputs, if any game among them has mods.
pub struct ModdedGames {
    /// Each modded game's folder, with the names of its mods.
    pub games: Vec<(PathBuf, Vec<String>)>,
    /// The folded names of the entries that the mods change.
    pub modded: HashSet<String>,
    /// All inputs, with the official patches in place of lrx's.
    pub official: Vec<Found>,
}

pub fn modded_games(found: &[Found]) -> Result<Option<ModdedGames>, Problem> {
    let mut result: Option<ModdedGames> = None;
    for (index, one) in found.iter().enumerate() {
        let Found::Game(game) = one else { continue };
        let Some(patch) = game.archives.first().filter(|archive| archive.layer == Layer::Patch) else { continue };
        let Some(path) = patch.file.path.as_deref().filter(|path| path.with_file_name(STORE_NAME).is_dir()) else {
            continue;
        };
        let store = Store::open(crate::media::os::folder_of(path))?;
        if store.mods().is_empty() || !media::own_name(path).eq_ignore_ascii_case(PATCH_NAME) {
            continue;
        }
        let result = result.get_or_insert_with(|| ModdedGames {
            games: Vec::new(),
            modded: HashSet::default(),
            official: found.to_vec(),
        });
        result.games.push((store.game().to_owned(), store.mods().iter().map(|one| one.name.clone()).collect()));
        let entries = store.mods().iter().flat_map(|one| &one.entries);
        result.modded.extend(entries.map(|entry| name::fold(&[&*patch.prefix, entry].concat())));

        let mut official = game.clone();
        let original = store
            .original_file()?
            .map(|file| {
                FoundArchive::read(InputFile { label: patch.file.label.clone(), ..file }, Layer::Patch, &patch.prefix)
            })
            .transpose()?;
        official.archives.splice(..1, original);
        result.official[index] = Found::Game(official);
    }
    Ok(result)
}
