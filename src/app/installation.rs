//! The archives of one game, each on its own.

use std::path::{Path, PathBuf};

use crate::error::Problem;
use crate::game::entry::Origin;
use crate::game::entry_table::EntryTable;
use crate::game::search::{self, Extent, Findings, FoundArchive, Options};
use crate::game::{Entry, Game, Layer};
use crate::media::InputFile;
use crate::observer::{Note, Observer};

/// Like [`search::find_games`], with a note on each game that seems to need `--disc`.
pub fn find_games(paths: &[PathBuf], options: &Options, observer: &dyn Observer) -> Findings {
    let findings = search::find_games(paths, options, observer);
    for patch in &findings.lone_patches {
        let text = "there is no LEMMINGS.BOX beside it; if the install left that on the CD, add --disc with the CD or its image";
        observer.note(Note::new(patch, text));
    }
    findings
}

/// An archive, with its entries under their own names.
pub struct ArchiveFile {
    pub file: InputFile,
    /// In index order.
    pub entries: Vec<Entry>,
}

impl From<FoundArchive> for ArchiveFile {
    fn from(FoundArchive { file, layer, index, .. }: FoundArchive) -> Self {
        Self { entries: Entry::all_in(&Origin::new(file.clone(), layer, ""), index), file }
    }
}

impl ArchiveFile {
    pub fn read(file: InputFile, layer: Layer) -> Result<Self, Problem> {
        FoundArchive::read(file, layer, "").map(Self::from)
    }

    /// The archives laid over each other, the first on top.
    pub fn overlay(archives: &[&Self]) -> Game {
        Game::of_table(EntryTable::of_layers(archives.iter().map(|archive| archive.entries.clone()).collect()))
    }

    /// Opens it as a patch. `None` if `path` is no archive. Damage in it is reported.
    pub fn open(path: &Path, observer: &dyn Observer) -> Result<Option<Self>, Problem> {
        if path.metadata().map_err(|error| Problem::new(path.display(), error))?.is_dir() {
            return Ok(None);
        }
        let options = Options { extent: Extent::Archives, ..Options::default() };
        Ok(match <[FoundArchive; 1]>::try_from(find_games(&[path.to_owned()], &options, observer).into_archives()) {
            Ok([only]) if only.file.path.is_some() || !path.is_file() => {
                Some(FoundArchive { layer: Layer::Patch, ..only }.into())
            }
            _ => None,
        })
    }
}

/// The two archives of a game. Nothing is mapped, so that once this is dropped a result may replace the patch on any
/// system.
pub struct Installation {
    pub patch: Option<ArchiveFile>,
    pub main: Option<ArchiveFile>,
    /// The files on disk that were read to get at them.
    pub source_paths: Vec<PathBuf>,
}

impl Installation {
    /// The one game that lies outermost in `path`.
    pub fn open(path: &Path, options: Options, observer: &dyn Observer) -> Result<Self, Problem> {
        path.metadata().map_err(|error| Problem::new(path.display(), error))?;
        let mut findings = find_games(&[path.to_owned()], &Options { extent: Extent::Archives, ..options }, observer);
        let source_paths = std::mem::take(&mut findings.source_paths);
        let mut games = findings.take_games();
        let outermost = games.iter().map(|game| search::depth(game.prefix())).min();
        games.retain(|game| Some(search::depth(game.prefix())) == outermost);
        let mut archives = search::only_game(games, path)?.archives;
        let mut take =
            |layer: Layer| archives.extract_if(.., |archive| archive.layer == layer).next().map(ArchiveFile::from);
        Ok(Self { patch: take(Layer::Patch), main: take(Layer::Main).or_else(|| take(Layer::Disc)), source_paths })
    }
}
