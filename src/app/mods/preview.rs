//! A game as it would be with some mods added. The patch is built in a temporary file, and the game stays as it is.

use std::io;

use super::build::build;
use super::official::OfficialGame;
use super::unmodded::{ModdedGames, store_of, with_patch, without_mods};
use super::{ModSource, Store};
use crate::app::asset::context::{ModChanges, PackSettings};
use crate::app::installation::ArchiveFile;
use crate::app::pack::{NewArchive, Stopped};
use crate::error::{CopyError, Problem};
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::game::Layer;
use crate::game::search::{Found, FoundArchive, FoundGame};
use crate::media::scratch::Scratch;
use crate::media::{InputFile, os};
use crate::observer::Observer;
use crate::support::name;

/// What becomes of the mods that the game has already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InstalledMods {
    Kept,
    LeftOut,
}

fn main_of(game: &FoundGame) -> Option<&FoundArchive> {
    game.archives.iter().find(|archive| matches!(archive.layer, Layer::Main | Layer::Disc))
}

/// Adds the `new` mods to the one game among `found`, and gives what that was without any.
pub fn preview(
    found: &mut [Found],
    new: Vec<ModSource>,
    installed: InstalledMods,
    settings: &PackSettings,
    observer: &dyn Observer,
) -> Result<ModdedGames, Stopped> {
    let mut games = found.iter().enumerate().filter_map(|(index, one)| match one {
        Found::Game(game) => Some((index, game, main_of(game)?)),
        _ => None,
    });
    let (Some((index, game, main)), None) = (games.next(), games.next()) else {
        let problem = Problem::new("--mod", format!("the inputs must hold exactly one game, with its {MAIN_NAME}"));
        return Err(problem
            .with_hint("name one game's folder; if the install left that archive on the CD, add --disc")
            .into());
    };
    let store = store_of(game)?;
    let unmodded = store.as_ref().map_or(Ok(game.clone()), |store| without_mods(game, store))?;
    let kept_store = store.as_ref().filter(|_| installed == InstalledMods::Kept);
    let mut sources = kept_store.map_or(Ok(Vec::new()), |store| store.sources_beside(&new, observer))?;
    let kept_names: Vec<String> = sources.iter().map(ModSource::name).collect();
    sources.extend(new);
    let built = build(&official(game, &unmodded, main, kept_store)?, &sources, settings, observer)?;

    let prefix = game.prefix();
    let entries = built.archive.changes.iter().map(|change| name::fold(&[prefix, &change.name].concat())).collect();
    let label = format!("{PATCH_NAME} with --mod");
    let patch = FoundArchive::read(written(&built.archive, &label, settings)?, Layer::Patch, prefix)?;
    let modded = with_patch(&unmodded, Some(patch));

    let games = Vec::from_iter(
        kept_store.filter(|_| !kept_names.is_empty()).map(|store| (store.game().to_owned(), kept_names)),
    );
    let mut official = found.to_vec();
    official[index] = Found::Game(unmodded);
    found[index] = Found::Game(modded);
    Ok(ModdedGames { games, changes: ModChanges { entries, ..ModChanges::default() }, official })
}

fn official(
    game: &FoundGame,
    unmodded: &FoundGame,
    main: &FoundArchive,
    store: Option<&Store>,
) -> Result<OfficialGame, Problem> {
    let main = ArchiveFile::from(main.clone());
    if let Some(store) = store {
        return OfficialGame::of_store(store, main);
    }
    let patch = unmodded.archives.iter().find(|archive| archive.layer == Layer::Patch).cloned().map(ArchiveFile::from);
    // The official patch may lie in the store, so only the game as it was found tells its folder.
    let installed = game.archives.iter().rfind(|archive| archive.layer != Layer::Disc);
    let folder = installed.and_then(|archive| archive.file.path.as_deref()).map(|path| os::folder_of(path).to_owned());
    Ok(OfficialGame::new(folder, patch, main))
}

fn written(archive: &NewArchive, label: &str, settings: &PackSettings) -> Result<InputFile, Problem> {
    let scratch = Scratch::new_in(&settings.scratch_folder)?;
    let mut unreadable = None;
    let region = scratch.put(|out| match archive.write(out) {
        Ok(()) => Ok(()),
        Err(CopyError::Write(error)) => Err(error),
        Err(CopyError::Read(problem)) => {
            unreadable = Some(problem);
            Err(io::ErrorKind::Other.into())
        }
    });
    let region = region.map_err(|error| unreadable.unwrap_or_else(|| scratch.problem(error)))?;
    Ok(InputFile { label: label.to_owned(), ..InputFile::of_region(PATCH_NAME, region) })
}
