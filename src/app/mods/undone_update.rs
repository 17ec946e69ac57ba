//! Warns of files without a recorded baseline that would undo an official update.

use std::path::Path;

use foldhash::HashSet;

use super::files::held;
use super::official::OfficialGame;
use crate::app::asset::context::{Change, PackContext, Source};
use crate::app::installation::ArchiveFile;
use crate::app::pack::{ChangedFile, Input, InputReport, Layers, PatchMode, Settings};
use crate::error::Problem;
use crate::format::archive::names;
use crate::game::{Entry, Layer};
use crate::observer::{Collector, Observer};

const HINT: &str = "the mod was extracted from an older game; delete the files in it that you did not edit";

pub fn warn<'g>(
    game: &'g OfficialGame,
    input: &Input<'g>,
    report: &InputReport,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<(), Problem> {
    let Some(patch) = &game.patch else { return Ok(()) };
    let patched: HashSet<&[u8]> = patch.entries.iter().map(Entry::raw_name).collect();
    // Each file with the entries of the official patch that it changes.
    let mut suspects: Vec<(&Source<'g>, Vec<&[u8]>)> = Vec::new();
    for ChangedFile { key, replaced: entries, .. } in &report.changed_files {
        let source = &input.sources[key];
        let of_patch: Vec<&[u8]> = entries.iter().map(Vec::as_slice).filter(|entry| patched.contains(entry)).collect();
        if source.baseline.is_none() && !of_patch.is_empty() {
            suspects.push((source, of_patch));
        }
    }
    if suspects.is_empty() {
        return Ok(());
    }

    let earlier: Vec<ArchiveFile> =
        game.earlier_patches.iter().filter_map(|path| ArchiveFile::read(held(path).ok()?, Layer::Patch).ok()).collect();
    for older_patch in [None].into_iter().chain(earlier.iter().map(Some)) {
        let older = Layers::new(None, older_patch, Some(&game.main), PatchMode::Stays)?.originals()?;
        let silence = Collector::default();
        let context = settings.context(&older, &input.sources, &silence);
        suspects.retain(|(source, entries)| {
            let Some(undone) = first_unedited(source, entries, &context) else { return true };
            let older_game = if older_patch.is_some() { "an earlier patch" } else { "the unpatched game" };
            let cause =
                format!("it would undo the official patch: it has {} as {older_game} does", names::decode(undone).0);
            observer.warn(source.file.problem(cause).with_hint(HINT));
            false
        });
    }

    // Nothing else tells an edited file from one of a patch that lrx has never seen.
    let date_of = |path: Option<&Path>| path?.metadata().ok()?.modified().ok();
    for (source, entries) in suspects {
        let is_older = date_of(source.file.path())
            .zip(date_of(patch.file.path.as_deref()))
            .is_some_and(|(own, patch)| own < patch);
        if is_older {
            let cause = format!(
                "it may undo an official update: it is older than the patch, which has another {}",
                names::decode(entries[0]).0
            );
            observer.warn(source.file.problem(cause).with_hint(HINT));
        }
    }
    Ok(())
}

/// The first of `entries` that the file would not change in the older game of `context`, and so was not edited.
fn first_unedited<'e>(source: &Source<'_>, entries: &[&'e [u8]], context: &PackContext<'_, '_>) -> Option<&'e [u8]> {
    let target = context.originals.named(&source.target.name())?.clone();
    let edits = source.importer.import(&source.compared_with(target), context).ok()?;
    let is_edited =
        |entry: &[u8]| edits.iter().any(|edit| !matches!(edit.change, Change::Keep) && *edit.target.raw_name == *entry);
    entries.iter().copied().find(|entry| !is_edited(entry))
}
