//! Makes the patch of the official one and some mods.

use std::collections::BTreeSet;
use std::path::Path;

use super::built::{Built, BuiltMod};
use super::official::OfficialGame;
use super::{ModSource, loose, membership, open};
use crate::app::asset::context::{Input, InputState, PackSettings, Purpose, Sources};
use crate::app::pack::{self, Packed, Stopped};
use crate::error::Problem;
use crate::observer::Observer;

pub fn build(
    game: &OfficialGame,
    mods: &[ModSource],
    settings: &PackSettings,
    observer: &dyn Observer,
) -> Result<Built, Stopped> {
    let layers = game.layers()?;
    let originals = layers.originals()?;
    let mut inputs = Vec::new();
    let mut like_loose_files = Vec::new();
    for source in mods {
        let opened = open::open(source, &originals, &settings.budget, observer)?;
        let state = match source {
            ModSource::Path(_) => InputState::Named,
            _ if game.installed.is_some() => InputState::Installed,
            _ => InputState::Displaced,
        };
        let is_loose = |path: &str| loose::has_bitmap_for(path, game.folder.as_deref(), &originals);
        // A mod that changes nothing is stored without any file.
        let is_empty = state != InputState::Named && opened.files.is_empty();
        let mut sources =
            if is_empty { Sources::new() } else { membership::sources(&opened, &originals, &is_loose, observer) };
        like_loose_files.push(if state == InputState::Named {
            loose::compare_with_loose(&mut sources, game.folder.as_deref())
        } else {
            Vec::new()
        });
        inputs.push(Input { label: opened.label, sources, state, container: opened.container });
    }
    // With no mod, there may still be a level to put first.
    if inputs.is_empty() {
        inputs.push(Input {
            label: game.main.file.label.clone(),
            sources: Sources::new(),
            state: InputState::Installed,
            container: None,
        });
    }
    let history = game.history();
    let Packed { archive, reports, first_level } =
        pack::run(&inputs, &layers, &originals, &history, settings, observer)?;
    loose::warn_of_hidden(&archive, game.folder.as_deref(), observer);

    let mut built = Vec::new();
    for (((source, input), report), like_loose_files) in mods.iter().zip(inputs).zip(reports).zip(like_loose_files) {
        for file in like_loose_files
            .iter()
            .map(|key| &input.sources[key])
            .filter(|file| !report.entries.contains(&file.target.name()))
        {
            observer.note(file.file.note("left out, since the game has it as a loose file"));
        }
        if report.entries.is_empty() && input.state == InputState::Named && settings.purpose == Purpose::Install {
            observer.warn(Problem::new(&input.label, "it changes nothing in the game"));
        }
        let files = input.sources.values().filter_map(|source| source.file.path());
        let paths = files.map(Path::to_owned).chain(input.container.clone()).collect();
        let kept_sha256 = if let ModSource::Kept { sha256, .. } = source { Some(sha256.clone()) } else { None };
        built.push(BuiltMod { name: source.name(), report, kept_sha256, paths });
    }
    let modded_before = game.installed.iter().flat_map(|(_, install)| install.entries());
    let mut undone: BTreeSet<String> = modded_before.map(String::from).collect();
    for change in &archive.changes {
        undone.remove(&change.name);
    }
    // An entry that an update has taken in was official before, too.
    undone.retain(|name| {
        history
            .installed_entry(name)
            .is_some_and(|old| originals.find(name).is_none_or(|new| !pack::are_equal(old, &new, false)))
    });
    Ok(Built { archive, mods: built, undone, first_level })
}
