//! Files to entries. `pack` and the `mod` verbs all run this one pipeline: read each file, merge the edits, validate
//! the result, and lay out the archive. Only `--first-level` makes it name a kind of asset.

mod assemble;
mod files;
mod import;
mod layers;
mod merge;
mod resolve;
mod root_detection;
mod settle;
mod sources;
mod tool_files;
pub mod unused_files;
mod validation;

use std::collections::{BTreeMap, BTreeSet};

use crate::app::asset::context::{
    Diff, FileChange, GameEntries, History, Input, InputState, PackContext, PackSettings, Purpose, SharedFile,
};
use crate::app::asset::level::first_level::FirstLevel;
use crate::error::Problem;
use crate::media::scratch::Scratch;
use crate::observer::Observer;
use resolve::{Changes, Item};

pub use assemble::NewArchive;
pub use files::{Listing, ancestors_of, is_clutter, is_no_input, walk_without_clutter};
pub use layers::{Layers, PatchMode};
pub use merge::are_equal;
pub use root_detection::folder_in_game;
pub use sources::{add as add_source, identify, source_for};
pub use tool_files::{ToolFiles, is_used_by_maps, warn_of_other_map_format};

/// A result that may be written. There is none after an error.
pub struct Packed {
    pub archive: NewArchive,
    /// One for each input.
    pub reports: Vec<InputReport>,
    pub first_level: Option<FirstLevel>,
}

/// What one input does, whatever the others and the official game do.
#[derive(Default)]
pub struct InputReport {
    /// The entries that it changes.
    pub entries: BTreeSet<String>,
    /// When sharing: a digest of each single change, by which the same change is known in another mod.
    pub changes: BTreeSet<u64>,
    /// A mod's shared form, by path.
    pub shared: BTreeMap<String, SharedFile>,
}

/// Why the pipeline gave no result.
pub enum Stopped {
    By(Problem),
    /// The observer has been told of them.
    AfterErrors,
}

impl From<Problem> for Stopped {
    fn from(problem: Problem) -> Self {
        Self::By(problem)
    }
}

/// If two inputs change the same thing, the later one wins. All files are tried before an error stops the run, and so
/// does any error that the observer had before. `inputs` must not be empty.
pub fn run<'g>(
    inputs: &[Input<'g>],
    layers: &Layers<'g>,
    originals: &GameEntries<'g>,
    history: &History<'g>,
    settings: &PackSettings,
    observer: &dyn Observer,
) -> Result<Packed, Stopped> {
    let scratch = &Scratch::new_in(&settings.scratch_folder)?;
    let context = PackContext { input: &inputs[inputs.len() - 1], originals, history, settings, scratch, observer };
    let mut parts_size = 0;
    let mut changes = Changes::new();
    let mut reports = Vec::new();
    for (number, input) in inputs.iter().enumerate() {
        let context = PackContext { input, ..context };
        let imported = import::import(&context, parts_size);
        let mut report = InputReport { shared: imported.shared, ..InputReport::default() };
        for (source, edit) in settle::settle(imported.edits, &context) {
            parts_size += edit.change.diff().map_or(0, Diff::size);
            if edit.change.is_authors() {
                report.entries.insert(edit.target.name());
            }
            if settings.purpose == Purpose::Share {
                report.changes.extend(edit.digests());
            }
            let paints_wall = imported.paints_wall_of.contains(&edit.target.name());
            let (_, of_entry) = changes.entry(edit.target.key()).or_insert_with(|| (edit.target, Vec::new()));
            of_entry.push(FileChange { input, number, file: &source.file, change: edit.change, paints_wall });
        }
        reports.push(report);
    }
    let mut items = resolve::resolve(&changes, &context);
    let first_level =
        settings.first_level.as_deref().map(|id| resolve::put_first(id, &mut items, &context)).transpose()?;
    let is_of_this_run = |item: &Item<'_>| {
        let is_installed =
            || history.installed_entry(&item.target.name()).is_some_and(|old| are_equal(old, &item.data, false));
        item.origins.iter().any(|origin| origin.input.state != InputState::Installed) || !is_installed()
    };
    validation::validate(&items, is_of_this_run, layers.main.is_some(), &context);
    if observer.errors() > 0 {
        return Err(Stopped::AfterErrors);
    }

    // An entry may also change because it holds a copy of another's value.
    for item in &items {
        for origin in &item.origins {
            reports[origin.number].entries.insert(item.target.name());
        }
    }
    Ok(Packed {
        archive: NewArchive::new(layers, items, is_of_this_run, &context.input.label, observer)?,
        reports,
        first_level,
    })
}
