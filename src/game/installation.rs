//! The archives of one game, each on its own.

use std::path::{Path, PathBuf};

use super::catalogue::{Game, Options};
use super::entry::{Entry, Layer, Origin};
use super::overlay::{self, Quota};
use crate::media::File;
use crate::problem::{Observer, Problem};

pub struct Archive {
    pub file: File,
    /// In index order.
    pub entries: Vec<Entry>,
}

impl Archive {
    pub fn read(file: File, layer: Layer) -> Result<Self, Problem> {
        let entries = overlay::entries(&Origin::new(file.clone(), layer, ""), &mut Quota::default())?;
        Ok(Self { file, entries })
    }

    /// `None` if `path` is something else. A fault in it is reported.
    pub fn open(path: &Path, observer: &dyn Observer) -> Result<Option<Self>, Problem> {
        if path.metadata().map_err(|error| Problem::new(path.display(), error))?.is_dir() {
            return Ok(None);
        }
        let archives = gather_archives(path, None, observer).archives;
        match &archives[..] {
            [only] if only.file.path.is_some() || !path.is_file() => {
                Self::read(only.file.clone(), Layer::Patch).map(Some)
            }
            _ => Ok(None),
        }
    }
}

/// Nothing is mapped, so that once this is dropped a result may replace the patch on any system.
pub struct Installation {
    pub patch: Option<Archive>,
    pub main: Option<Archive>,
    /// The files on disk that were read to get at them.
    pub containers: Vec<PathBuf>,
}

impl Installation {
    /// The one game that lies outermost in `path`.
    pub fn open(path: &Path, disc: Option<&Path>, observer: &dyn Observer) -> Result<Self, Problem> {
        path.metadata().map_err(|error| Problem::new(path.display(), error))?;
        let Game { mut archives, containers, .. } = gather_archives(path, disc, observer);
        archives.retain(|archive| archive.layer != Layer::Other);
        let depth = |archive: &Origin| archive.prefix.matches('/').count();
        let Some(least) = archives.iter().map(|archive| depth(archive)).min() else {
            return Err(Problem::new(path.display(), "holds no LEMMINGS.BOX or PATCH.BOX"));
        };
        archives.retain(|archive| depth(archive) == least);
        if archives.iter().any(|archive| archive.prefix != archives[0].prefix) {
            return Err(Problem::new(path.display(), "holds several games"));
        }
        let read = |layer: Layer| match archives.iter().find(|archive| archive.layer == layer) {
            Some(archive) => Archive::read(archive.file.clone(), layer).map(Some),
            None => Ok(None),
        };
        let main = match read(Layer::Base)? {
            None => read(Layer::Disc)?,
            main => main,
        };
        Ok(Self { patch: read(Layer::Patch)?, main, containers })
    }
}

impl Game {
    /// The archives laid over each other, the first on top.
    pub(crate) fn of_archives(archives: &[&Archive]) -> Self {
        let entries = overlay::merge(archives.iter().map(|archive| archive.entries.clone()).collect());
        Self { entries, ..Self::default() }
    }
}

fn gather_archives(path: &Path, disc: Option<&Path>, observer: &dyn Observer) -> Game {
    Game::gather(
        &[path.to_owned()],
        &Options { archives_only: true, disc: disc.map(Path::to_owned), ..Options::default() },
        observer,
    )
}
