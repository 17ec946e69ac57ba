//! Makes the patch of the official one and some mods.

use std::path::{Path, PathBuf};

use super::official::OfficialGame;
use super::share::ModZip;
use super::{loose, open, undone_update};
use crate::asset::context::Purpose;
use crate::media;
use crate::pack::{self, Input, NewArchive, Packed, Settings, Stopped};
use crate::problem::{Observer, Problem};

/// A patch that may be written, and the mods in it.
pub struct Built {
    pub archive: NewArchive,
    pub mods: Vec<BuiltMod>,
}

/// One mod of a [`Built`] patch.
pub struct BuiltMod {
    pub name: String,
    /// The entries that it changes.
    pub entries: Vec<String>,
    pub zip: ModZip,
    /// Its files on disk.
    pub paths: Vec<PathBuf>,
}

pub fn build(
    game: &OfficialGame,
    paths: &[PathBuf],
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Built, Stopped> {
    let reference = game.reference()?;
    let originals = reference.originals()?;
    let mut inputs = Vec::new();
    for path in paths {
        let listing = open::open(path, settings, observer)?.listing;
        let label = listing.label.clone();
        let mut sources = pack::identify(listing, &originals, settings.purpose, observer)?;
        loose::leave_out_untouched(&mut sources, &game.folder, settings, observer);
        inputs.push(Input { label, sources });
    }
    let Packed { archive, reports } = pack::run(&inputs, &reference, &originals, settings, observer)?;
    loose::warn_of_hidden(&archive, &game.folder, observer);

    let mut mods = Vec::new();
    for ((path, input), report) in paths.iter().zip(&inputs).zip(reports) {
        undone_update::warn(game, input, &report, settings, observer)?;
        if report.changed_files.is_empty() && settings.purpose == Purpose::Install {
            observer.warn(Problem::new(&input.label, "it changes nothing in the game"));
        }
        let files = input.sources.values().filter_map(|source| source.file.path());
        let paths = files.chain([path.as_path()]).map(Path::to_owned).collect();
        mods.push(BuiltMod {
            name: media::own_name(path),
            entries: report.entries,
            zip: ModZip { files: report.shared },
            paths,
        });
    }
    Ok(Built { archive, mods })
}
