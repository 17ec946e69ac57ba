//! The game as it was before any mod.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::held;
use super::store::Store;
use crate::app::installation::{ArchiveFile, Installation};
use crate::app::pack::{Layers, PatchMode};
use crate::error::Problem;
use crate::game::Layer;
use crate::game::search::Options;
use crate::observer::Observer;
use crate::support::budget::OutputBudget;

/// The archives that mods are laid over.
pub struct OfficialGame {
    pub folder: PathBuf,
    pub patch: Option<ArchiveFile>,
    pub main: ArchiveFile,
    /// The patches that the store has kept from before an update.
    pub earlier_patches: Vec<PathBuf>,
    /// The files on disk that `--disc` led to.
    pub source_paths: Vec<PathBuf>,
}

impl OfficialGame {
    pub fn open(
        store: &Store,
        disc: Option<&Path>,
        budget: Arc<OutputBudget>,
        observer: &dyn Observer,
    ) -> Result<Self, Problem> {
        let lacks_main = |path: &Path| {
            let hint = "GAME is the folder that holds the game's archives; if the install left LEMMINGS.BOX on the CD, add --disc";
            Problem::new(path.display(), "holds no LEMMINGS.BOX").with_hint(hint)
        };
        let (main, source_paths) = match (&store.main, disc) {
            (Some(main), _) => (ArchiveFile::read(held(main)?, Layer::Main)?, Vec::new()),
            (None, Some(disc)) => {
                let Installation { main, source_paths, .. } =
                    Installation::open(disc, Options { budget, ..Options::default() }, observer)?;
                (main.ok_or_else(|| lacks_main(disc))?, source_paths)
            }
            (None, None) => return Err(lacks_main(store.game())),
        };
        let patch = store.original_file()?.map(|file| ArchiveFile::read(file, Layer::Patch)).transpose()?;
        Ok(Self {
            folder: store.game().to_owned(),
            patch,
            main,
            source_paths,
            earlier_patches: store.earlier_originals(),
        })
    }

    /// A new patch starts from the official one.
    pub fn layers(&self) -> Result<Layers<'_>, Problem> {
        Layers::new(self.patch.as_ref(), self.patch.as_ref(), Some(&self.main), PatchMode::Replaced)
    }
}
