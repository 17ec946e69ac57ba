//! What every kind of asset can be asked.

use super::originals::{Originals, Target};
use super::plan::Plan;
use super::{ConvertError, Edit, ExtractContext, PackContext, PlacedEntry, Shared, Source};
use crate::asset::{Claim, Formats, Patch};
use crate::game::Entry;
use crate::problem::{Observer, Problem};

/// Writes the files of an entry, each at this path with an extension added, or in it as a folder.
pub type Exporter = fn(&PlacedEntry<'_>, &str, Formats, &mut ExtractContext<'_>) -> Result<(), ConvertError>;

pub trait Kind: Sync {
    /// Takes the entries of this kind from the plan, and adds the work that makes their files.
    fn convert(&self, plan: &mut Plan<'_>);

    /// How to export the entry, if it is of this kind and gives a file in one of these formats.
    fn exporter(&self, _entry: &Entry, _formats: Formats) -> Option<Exporter> {
        None
    }

    /// Which entry the file at `path` stands for, if it is of this kind.
    fn recognise(&self, _path: &str, _originals: &Originals<'_>) -> Option<Claim> {
        None
    }

    /// What a file that it recognised changes. An untouched file gives no edits.
    fn restore<'g>(&self, _source: &Source<'g>, _restorer: &PackContext<'_, 'g>) -> Result<Vec<Edit<'g>>, Problem> {
        Ok(Vec::new())
    }

    /// What a shared mod needs of a file that changes something, each by its path.
    fn share(&self, source: &Source<'_>, _restorer: &PackContext<'_, '_>) -> Result<Vec<(String, Shared)>, Problem> {
        Ok(vec![source.shared()])
    }

    /// A whole new entry as a patch, so that it can combine with what other mods do to it.
    fn differences(&self, _target: &Target<'_>, _new: &Entry) -> Option<Patch> {
        None
    }

    /// Warns of entries that do not fit each other once all edits are made. `changed` has folded
    /// names, and `find` gives what the game will load for a name.
    fn review(&self, _changed: &[String], _find: &dyn Fn(&str) -> Option<Entry>, _observer: &dyn Observer) {}
}
