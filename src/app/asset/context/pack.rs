//! What an importer has at hand.

use super::{Baseline, Originals, Source, Sources};
use crate::error::{Observer, Problem};
use crate::format::code_page::CodePage;
use crate::support::name;

/// What files are packed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// `lrx pack`: every file is packed as it is given, with a warning if that is doubtful.
    Archive,
    /// Installing: only the author's changes count, and they must combine with other mods.
    Install,
    /// As `Install`, and the entries of a BOX archive are shared in their editable form.
    Share,
}

impl Purpose {
    pub fn is_mod(self) -> bool {
        self != Self::Archive
    }
}

/// The game, the other files of the folder, and the user's settings.
#[derive(Clone, Copy)]
pub struct PackContext<'a, 'g> {
    pub originals: &'a Originals<'g>,
    pub sources: &'a Sources<'g>,
    pub purpose: Purpose,
    pub compression: crate::codec::packed::Level,
    pub code_page: Option<CodePage>,
    pub observer: &'a dyn Observer,
}

impl<'g> PackContext<'_, 'g> {
    /// The file of the folder that is the entry at `path`, or the part at that path.
    pub fn source(&self, path: &str) -> Option<&Source<'g>> {
        self.sources.get(&name::fold(path))
    }

    /// The file's recorded baseline, or else one of the game as it is now. `None` for a new entry.
    pub fn baseline_of(&self, source: &Source<'_>) -> Option<Baseline> {
        source.baseline.clone().or_else(|| self.current_baseline(source))
    }

    pub fn current_baseline(&self, source: &Source<'_>) -> Option<Baseline> {
        source.importer.baseline(source.target.old?, &|name| self.originals.find(name))
    }

    /// An error for a mod. `pack` does as it is told, and only warns.
    pub fn refuse_in_mod(&self, problem: Problem) -> Result<(), Problem> {
        if self.purpose.is_mod() {
            return Err(problem);
        }
        self.observer.warn(problem);
        Ok(())
    }

    /// Whether `source` is an entry of a BOX archive that is being shared.
    pub fn wants_editable_form_of(&self, source: &Source<'_>) -> bool {
        self.purpose == Purpose::Share && source.file.slot.is_some()
    }
}
