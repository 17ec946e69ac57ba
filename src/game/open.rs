//! The ways to get a [`Game`].

use std::path::Path;

use foldhash::HashMap;

use super::entry::{Entry, Origin, Storage};
use super::search::{self, Findings, Found, FoundArchive, FoundGame, Layer, Options};
use super::{Game, overlay};
use crate::error::{Problem, ProblemKind};
use crate::format::archive::{MAIN_NAME, PATCH_NAME};
use crate::media::InputFile;
use crate::observer::Errors;

impl Game {
    /// Opens a game folder, an archive or a disc image, and reads the indexes.
    ///
    /// It fails if nothing can be read. If only a part is damaged, [`problems`](Self::problems) says so.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        // A lone dash means standard input only on a command line.
        let path = if path.as_ref() == Path::new("-") { Path::new("./-") } else { path.as_ref() };
        let errors = Errors::default();
        let game = Self::of_findings(search::find_games(&[path.to_owned()], &Options::default(), &errors));
        let mut problems = errors.into_inner();
        if !game.is_empty() {
            Ok(Self { problems, ..game })
        } else if problems.is_empty() {
            Err(Problem::new(path.display(), "no game data found").with_kind(ProblemKind::NotFound))
        } else {
            Err(problems.remove(0))
        }
    }

    /// A game of the bytes of `LEMMINGS.BOX`, with those of `PATCH.BOX` laid over them. It needs no file system.
    pub fn from_archives(main: Vec<u8>, patch: Option<Vec<u8>>) -> Result<Self, Problem> {
        let mut archives = Vec::new();
        if let Some(patch) = patch {
            archives.push(FoundArchive::read(InputFile::in_memory(PATCH_NAME, patch), Layer::Patch, "")?);
        }
        archives.push(FoundArchive::read(InputFile::in_memory(MAIN_NAME, main), Layer::Main, "")?);
        let found = vec![Found::Game(FoundGame { archives, loose: HashMap::default() })];
        Ok(Self::of_findings(Findings { found, ..Findings::default() }))
    }

    /// The entries of some archives, laid over each other. The first is on top.
    pub(crate) fn of_layers(layers: Vec<Vec<Entry>>) -> Self {
        Self { entries: overlay::merge(layers), ..Self::default() }
    }

    pub(crate) fn of_findings(findings: Findings) -> Self {
        let Findings { found, sidecars, source_paths, neighbours, .. } = findings;
        let sidecars = sidecars.into_iter().map(Entry::of_file).collect();
        let mut game = Self { sidecars, source_paths, neighbours, ..Self::default() };
        for found in found {
            match found {
                Found::Game(found) => game.add_game(found),
                Found::Bitmap(file) => game.entries.push(Entry::loose(file.name.clone(), Storage::Packed, file)),
                Found::Chunk(file) => game.entries.push(Entry::loose(file.name.clone(), Storage::Chunk, file)),
                Found::Compressed(file, wrapper) => {
                    game.entries.push(Entry::loose(file.name.clone(), Storage::Compressed(wrapper), file))
                }
            }
        }
        for entries in [&mut game.entries, &mut game.sidecars] {
            if !entries.is_sorted_by_key(Entry::key) {
                entries.sort_by(|a, b| a.key().cmp(b.key()));
            }
            entries.shrink_to_fit();
        }
        game
    }

    fn add_game(&mut self, FoundGame { archives, mut loose }: FoundGame) {
        let mut layers = Vec::new();
        for FoundArchive { file, layer, prefix, index } in archives {
            let origin = Origin::new(file, layer, &prefix);
            layers.push(Entry::all_in(&origin, index));
            self.archives.push(origin);
        }
        let mut entries = overlay::merge(layers);
        overlay::lay_over(&mut entries, &mut loose);
        // The first game's entries need no copying.
        if self.entries.is_empty() {
            self.entries = entries;
        } else {
            self.entries.extend(entries);
        }
    }
}
