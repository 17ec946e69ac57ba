//! Finds the games among the inputs, and whatever else can be decoded.

mod container_scan;
mod gather;
mod index;
mod pairs;
mod skipped;
mod sniff;
mod split_files;
mod subfolders;

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashMap;

use crate::codec::deflate::Wrapper;
use crate::media::{Access, InputFile, Neighbours};
use crate::support::budget::OutputBudget;

pub use gather::find_games;
pub use index::{FoundArchive, IndexEntry, Layer};
pub use skipped::SkippedFiles;
pub use sniff::{is_named_as_input, is_named_as_rip};
pub use split_files::{whole_at, without_later_parts};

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
    /// Leaves out everything that lies beside a game's two archives.
    pub archives_only: bool,
    /// Only a little of each input will be read, so a large stored member of a zip or 7z file is not read for its CRC.
    pub reads_little: bool,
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

/// All that the inputs hold.
#[derive(Default)]
pub struct Findings {
    pub found: Vec<Found>,
    /// Files that give no entries. An entry may need one to be converted.
    pub sidecars: Vec<InputFile>,
    /// The files on disk that were named, and those that hold others.
    pub source_paths: Vec<PathBuf>,
    /// What messages call each `PATCH.BOX` that has no `LEMMINGS.BOX` with it.
    pub lone_patches: Vec<String>,
    pub neighbours: Neighbours,
    pub skipped: SkippedFiles,
}

impl Findings {
    pub fn into_archives(self) -> Vec<FoundArchive> {
        let archives_of = |found: Found| match found {
            Found::Game(game) => game.archives,
            _ => Vec::new(),
        };
        self.found.into_iter().flat_map(archives_of).collect()
    }
}
