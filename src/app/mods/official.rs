//! The game as it was before any mod.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::held;
use super::installed::Install;
use super::store::Store;
use crate::app::asset::context::History;
use crate::app::installation::{ArchiveFile, Installation};
use crate::app::pack::{Layers, PatchMode};
use crate::error::Problem;
use crate::game::Layer;
use crate::game::search::Options;
use crate::observer::Observer;
use crate::support::budget::OutputBudget;

/// The archives that mods are laid over.
pub struct OfficialGame {
    /// Where its loose files are. `None` for a game that is in a disc image or a download.
    pub folder: Option<PathBuf>,
    pub patch: Option<ArchiveFile>,
    pub main: ArchiveFile,
    /// The patches that the store has kept from before an update.
    earlier_patches: Vec<ArchiveFile>,
    /// The patch that lrx has put in the official one's place, and what it was made of.
    pub installed: Option<(ArchiveFile, Install)>,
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
        Ok(Self { source_paths, ..Self::of_store(store, main)? })
    }

    /// A game without mods, or whose mods are left out.
    pub fn new(folder: Option<PathBuf>, patch: Option<ArchiveFile>, main: ArchiveFile) -> Self {
        Self { folder, patch, main, earlier_patches: Vec::new(), installed: None, source_paths: Vec::new() }
    }

    pub fn of_store(store: &Store, main: ArchiveFile) -> Result<Self, Problem> {
        let patch = store.original_file()?.map(|file| ArchiveFile::read(file, Layer::Patch)).transpose()?;
        let read_patch = |path: &Path| ArchiveFile::read(held(path)?, Layer::Patch);
        let earlier_patches = store.earlier_originals().iter().filter_map(|path| read_patch(path).ok()).collect();
        let installed = match store.active().filter(|install| install.changes_anything()) {
            Some(install) => Some((read_patch(&store.patch_path())?, install.clone())),
            None => None,
        };
        Ok(Self { earlier_patches, installed, ..Self::new(Some(store.game().to_owned()), patch, main) })
    }

    pub fn history(&self) -> History<'_> {
        let with_earlier_patches = self.earlier_patches.iter().map(|patch| vec![patch, &self.main]);
        let older_archives = [vec![&self.main]].into_iter().chain(with_earlier_patches);
        History {
            installed: self.installed.as_ref().map(|(patch, _)| ArchiveFile::overlay(&[patch])),
            is_by_earlier_release: self.installed.as_ref().is_some_and(|(_, install)| !install.has_whole_parts),
            patch_date: self
                .patch
                .as_ref()
                .and_then(|patch| patch.file.path.as_ref()?.metadata().ok()?.modified().ok()),
            older_archives: older_archives.filter(|_| self.patch.is_some()).collect(),
            ..History::default()
        }
    }

    /// A new patch starts from the official one.
    pub fn layers(&self) -> Result<Layers<'_>, Problem> {
        Layers::new(self.patch.as_ref(), self.patch.as_ref(), Some(&self.main), PatchMode::Replaced)
    }
}
