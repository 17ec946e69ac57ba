//! What a folder is compared with: the base archive, then the game's archives.

use std::path::Path;

use foldhash::HashMap;

use crate::archive::name;
use crate::game::walk::File;
use crate::game::{Entry, Game, Kind, Layer, Options};
use crate::problem::{Observer, Problem};

pub struct Reference {
    pub(super) base: Option<Game>,
    pub(super) game: Option<Game>,
}

/// An entry that a file stands for.
#[derive(Clone)]
pub struct Known {
    pub entry: Entry,
    pub is_in_base: bool,
    /// Another entry has its name, and the game takes that one.
    pub is_displaced: bool,
}

impl Known {
    /// Its place in the base's index.
    pub fn position(&self) -> Option<usize> {
        self.own_position().filter(|_| self.is_in_base)
    }

    /// Its place in the index of the archive that it comes from.
    pub fn own_position(&self) -> Option<usize> {
        self.entry.record.as_ref().map(|record| record.position)
    }
}

impl Reference {
    /// Nothing is mapped, so the result may replace either input on any system.
    /// `None` if something could not be opened, which has then been reported.
    pub fn open(base: Option<&Path>, game: Option<&Path>, observer: &dyn Observer) -> Option<Self> {
        let open = |path: &Path| {
            Game::gather(&[path.to_owned()], &Options { archives_only: true, ..Options::default() }, observer)
        };
        let check_there = |path: &Path| path.metadata().map_err(|error| Problem::new(path.display(), error));
        let open_base = |path: &Path| {
            let is_folder = check_there(path)?.is_dir();
            let is_archive = |base: &Game| matches!(base.archives(), [only] if only.path.is_some() || !path.is_file());
            let base = Some(path).filter(|_| !is_folder).map(open).filter(is_archive);
            base.ok_or_else(|| Problem::new(path.display(), "--base needs a BOX archive"))
        };
        let open_game = |path: &Path| {
            check_there(path)?;
            open(path).into_outermost().map_err(|fault| {
                Problem::new(path.display(), fault).hint("--changed-from needs one game's folder or disc image")
            })
        };
        let report = |problem: Problem| observer.error(problem);
        let (base, game) =
            (base.map(open_base).transpose().map_err(report), game.map(open_game).transpose().map_err(report));
        Some(Self { base: base.ok()?, game: game.ok()? })
    }

    /// Each entry by the folded path that `extract` gives it.
    pub(super) fn by_path(&self) -> Result<HashMap<String, Known>, Problem> {
        let mut known = HashMap::default();
        for (game, is_in_base) in [(&self.game, false), (&self.base, true)] {
            for (entry, place) in
                game.as_ref().map(|game| game.layout(|_| false)).transpose()?.into_iter().flat_map(|(_, places)| places)
            {
                known.insert(
                    name::fold(&place.path),
                    Known { entry: entry.clone(), is_in_base, is_displaced: place.displaced },
                );
            }
        }
        Ok(known)
    }

    /// The entry that the game gets for `name` if the folder brings none.
    pub(super) fn find(&self, name: &str) -> Option<Known> {
        let find = |game: &Option<Game>, is_in_base: bool| {
            Some(Known { entry: game.as_ref()?.find(name)?.clone(), is_in_base, is_displaced: false })
        };
        find(&self.base, true).or_else(|| find(&self.game, false))
    }

    /// The whole base archive.
    pub(super) fn base_file(&self) -> Option<Entry> {
        let archive = self.base.as_ref()?.archives().first()?;
        let file =
            File { name: String::new(), label: archive.label.clone(), region: archive.region.clone(), path: None };
        Some(Entry::loose(String::new(), Kind::Plain, file))
    }

    /// The entries of the game's own patch.
    pub(super) fn patch_entries(&self) -> impl Iterator<Item = &Entry> {
        self.game.iter().flat_map(Game::entries).filter(|entry| entry.origin.layer == Layer::Patch)
    }
}
