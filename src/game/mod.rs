//! Finds the inputs, and makes one catalogue of their entries.

mod content;
pub mod cue;
pub mod disc;
mod entry;
mod gather;
mod input;
mod overlay;
mod reader;
pub mod region;
mod sectors;
mod sniff;
pub mod walk;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub use content::{Content, CopyError};
pub use entry::{Entry, Kind, Layer, Origin};
pub use reader::Reader;

use crate::archive::layout::{Layout, Place};
use crate::archive::name;
use crate::convert::transparency::alpha_name;
use crate::problem::{Observer, Problem, Severity};

pub type Places<'g> = Vec<(&'g Entry, Place)>;

#[derive(Default)]
pub struct Options {
    pub map: bool,
    /// A folder that is never walked as input.
    pub output: Option<PathBuf>,
    /// Leaves out everything that lies beside a game's two archives.
    pub archives_only: bool,
}

/// The files of a game as the game sees them: a loose file wins, then `PATCH.BOX`, then
/// `LEMMINGS.BOX`.
#[derive(Debug, Default)]
pub struct Game {
    /// Sorted by key. Among equals, the game's choice is first.
    entries: Vec<Entry>,
    /// Loose `.ALF` files that no archive names. A loose bitmap may need one.
    companions: Vec<Entry>,
    archives: Vec<Arc<Origin>>,
    /// The real paths of the archives and disc images.
    containers: Vec<PathBuf>,
    problems: Vec<Problem>,
}

impl Game {
    /// Opens a game folder, an archive or a disc image, and reads the indexes.
    ///
    /// It fails if nothing can be read. If only a part is damaged, [`problems`](Self::problems) says so.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Problem> {
        // A lone dash means standard input only on a command line.
        let path = if path.as_ref() == Path::new("-") { Path::new("./-") } else { path.as_ref() };
        let errors = Errors::default();
        let game = Self::gather(&[path.to_owned()], &Options::default(), &errors);
        let mut problems = errors.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        match (game.is_void(), problems.is_empty()) {
            (false, _) => Ok(Self { problems, ..game }),
            (true, false) => Err(problems.remove(0)),
            (true, true) => Err(Problem::new(path.display(), "no game data found")),
        }
    }

    /// Every entry, sorted by name without regard to case.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entry that the game would load for `name`, in any case and with either slash.
    pub fn find(&self, name: &str) -> Option<&Entry> {
        let name = name.replace('\\', "/");
        first_named(&self.entries, &name).or_else(|| first_named(&self.entries, &name::tidy(&name)))
    }

    /// The archives and files that could not be opened. Their entries are missing.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// With several paths, each one's entries get a folder of their own.
    pub(crate) fn gather(paths: &[PathBuf], options: &Options, observer: &dyn Observer) -> Self {
        gather::gather(paths, options, observer)
    }

    /// Not even an empty archive was found.
    pub(crate) fn is_void(&self) -> bool {
        self.entries.is_empty() && self.archives.is_empty()
    }

    pub(crate) fn archives(&self) -> &[Arc<Origin>] {
        &self.archives
    }

    pub(crate) fn is_container(&self, real_path: &Path) -> bool {
        self.containers.iter().any(|container| container == real_path)
    }

    /// The `.ALF` that the game would use for a bitmap of this name.
    pub(crate) fn alpha_for(&self, bitmap: &str) -> Option<&Entry> {
        let name = alpha_name(bitmap)?;
        first_named(&self.entries, &name).or_else(|| first_named(&self.companions, &name))
    }

    /// The entries that may go to disk, with their places there.
    pub(crate) fn layout(&self, is_left_out: impl Fn(&Entry) -> bool) -> Result<(Layout, Places<'_>), Problem> {
        let entries: Vec<&Entry> =
            self.entries.iter().filter(|entry| entry.refusal.is_none() && !is_left_out(entry)).collect();
        let names: Vec<&str> = entries.iter().map(|entry| entry.name()).collect();
        let (layout, places) = Layout::of(&names).map_err(|error| entries[error.index].problem(error))?;
        Ok((layout, entries.into_iter().zip(places).collect()))
    }

    /// Keeps the one game that lies outermost, as if it had been opened alone.
    pub(crate) fn into_outermost(mut self) -> Result<Self, &'static str> {
        self.archives.retain(|archive| archive.layer != Layer::Other);
        let depth = |archive: &Origin| archive.prefix.matches('/').count();
        let chosen = self
            .archives
            .iter()
            .min_by_key(|archive| depth(archive))
            .ok_or("holds no LEMMINGS.BOX or PATCH.BOX")?
            .clone();
        if self.archives.iter().any(|other| depth(other) == depth(&chosen) && other.prefix != chosen.prefix) {
            return Err("holds several games");
        }
        self.entries.retain(|entry| {
            matches!(entry.origin.layer, Layer::Patch | Layer::Base) && entry.origin.prefix == chosen.prefix
        });
        for entry in &mut self.entries {
            entry.name.drain(..chosen.prefix.len());
            entry.key = name::fold(&entry.name);
        }
        self.companions.clear();
        Ok(self)
    }
}

fn first_named<'a>(entries: &'a [Entry], name: &str) -> Option<&'a Entry> {
    let key = name::fold(name);
    entries.get(entries.partition_point(|entry| entry.key < key)).filter(|entry| entry.key == key)
}

#[derive(Default)]
struct Errors(Mutex<Vec<Problem>>);

impl Observer for Errors {
    fn report(&self, severity: Severity, problem: Problem) {
        if severity == Severity::Error {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).push(problem);
        }
    }
}
