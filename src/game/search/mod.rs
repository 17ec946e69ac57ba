//! Finds the games among the inputs, and whatever else can be decoded.

mod container_scan;
mod gather;
mod index;
mod pairs;
mod skipped;
pub mod sniff;
pub mod split_files;
mod subfolders;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use super::layer::Layer;
use crate::codec::deflate::Wrapper;
use crate::error::{Problem, ProblemKind};
use crate::media::{Access, InputFile, Neighbours};
use crate::support::budget::OutputBudget;

pub use gather::find_games;
pub use index::{FoundArchive, IndexEntry};
pub use skipped::SkippedFiles;

/// How the inputs are to be searched.
#[derive(Clone, Default)]
pub struct Options {
    /// What unpacking zip and 7z files may take.
    pub budget: Arc<OutputBudget>,
    /// Where `LEMMINGS.BOX` is, if not with the game.
    pub disc: Option<PathBuf>,
    pub access: Access,
    /// A folder that is never walked as input.
    pub output: Option<PathBuf>,
    pub extent: Extent,
    /// Only a little of each input will be read, so a large stored member of a zip or 7z file is not read for its CRC.
    pub reads_little: bool,
    /// Any loose file may be asked for by name later. So those in a zip or 7z file are unpacked even if no archive
    /// names them, as long as the game has entries of their type in their top folder.
    pub unpacks_loose_files: bool,
}

/// How much of what lies around a game's archives is looked at.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Extent {
    /// Every file, since any may be another game or a packed file.
    #[default]
    Everything,
    /// Only the games that lie in no other game's folder. All else in a game's folder is taken for its loose files. A
    /// lone `PATCH.BOX` has no such claim on its folder.
    OutermostGames,
    /// Nothing but the archives.
    Archives,
}

/// Something that gives entries. Its files are named as those entries will be.
#[derive(Clone)]
pub enum Found {
    Game(FoundGame),
    Bitmap(InputFile),
    Chunk(InputFile),
    Compressed(InputFile, Wrapper),
}

impl Found {
    /// The files that its entries come from.
    fn files(&self) -> Vec<&InputFile> {
        match self {
            Self::Game(game) => {
                game.archives.iter().map(|archive| &archive.file).chain(game.loose.values().flatten()).collect()
            }
            Self::Bitmap(file) | Self::Chunk(file) | Self::Compressed(file, _) => vec![file],
        }
    }
}

/// The archives of one game, or one archive that belongs to none.
#[derive(Clone)]
pub struct FoundGame {
    /// In the order in which the game looks.
    pub archives: Vec<FoundArchive>,
    /// The files that lie at the path of an entry, by their folded names.
    pub loose: HashMap<String, Vec<InputFile>>,
}

impl FoundGame {
    /// The folder that its entries' names will start with.
    pub fn prefix(&self) -> &str {
        self.archives.first().map_or("", |archive| &archive.prefix)
    }

    /// Makes its names start at its own folder, and those of the `sidecars`, which must lie in that folder.
    pub fn move_to_top(&mut self, sidecars: &mut [InputFile]) {
        let folders = depth(self.prefix());
        // The spelling of the folders may differ, so they are counted.
        let inner = |name: &str| name.splitn(folders + 1, '/').last().unwrap_or_default().to_owned();
        self.loose = self.loose.drain().map(|(key, files)| (inner(&key), files)).collect();
        for file in self.loose.values_mut().flatten().chain(sidecars) {
            file.name = inner(&file.name);
        }
        for archive in &mut self.archives {
            archive.prefix.clear();
        }
    }
}

/// All that the inputs hold.
#[derive(Default)]
pub struct Findings {
    pub found: Vec<Found>,
    /// Files that give no entries. An entry may need one to be converted.
    pub sidecars: Vec<InputFile>,
    /// The files on disk that were named, and those that hold others.
    pub source_paths: Vec<PathBuf>,
    /// Why archives of the [outermost games](Extent::OutermostGames) cannot be read. In a search of another extent that
    /// goes to the observer.
    pub unreadable_archives: Vec<Problem>,
    /// What messages call each `PATCH.BOX` that has no `LEMMINGS.BOX` with it.
    pub lone_patches: Vec<String>,
    pub neighbours: Neighbours,
    pub skipped: SkippedFiles,
}

impl Findings {
    /// Takes out the games. An archive of another name than the game's own is none.
    pub fn take_games(&mut self) -> Vec<FoundGame> {
        let mut games: Vec<FoundGame> = Vec::new();
        for found in std::mem::take(&mut self.found) {
            if let Found::Game(game) = found
                && game.archives.iter().all(|archive| archive.layer != Layer::Other)
            {
                games.push(game);
            }
        }
        games
    }

    pub fn into_archives(self) -> Vec<FoundArchive> {
        let archives_of = |found: Found| match found {
            Found::Game(game) => game.archives,
            _ => Vec::new(),
        };
        self.found.into_iter().flat_map(archives_of).collect()
    }
}

/// The one of `games`, which were looked for in `path`.
pub fn only_game(mut games: Vec<FoundGame>, path: &Path) -> Result<FoundGame, Problem> {
    if games.len() > 1 {
        let problem = Problem::new(path.display(), "holds several games").with_kind(ProblemKind::SeveralGames);
        return Err(problem.with_hint("name the folder, the disc image or the zip file of one of them"));
    }
    let no_game =
        || Problem::new(path.display(), "holds no LEMMINGS.BOX or PATCH.BOX").with_kind(ProblemKind::NotFound);
    games.pop().ok_or_else(no_game)
}

/// How many folders deep a prefix is.
pub fn depth(prefix: &str) -> usize {
    prefix.matches('/').count()
}
