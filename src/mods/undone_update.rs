//! Warns of files without a recorded baseline that would undo an official update.

use foldhash::HashSet;

use super::official::OfficialGame;
use crate::asset::context::{Change, Source};
use crate::format::archive::names;
use crate::game::Entry;
use crate::pack::{Input, InputReport, Settings};
use crate::problem::{Errors, Observer, Problem};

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
    let mut suspects: Vec<(&Source<'g>, Vec<&[u8]>)> = Vec::new();
    for (key, entries) in &report.changed_files {
        let source = &input.sources[key];
        let of_patch: Vec<&[u8]> = entries.iter().map(Vec::as_slice).filter(|entry| patched.contains(entry)).collect();
        if source.baseline.is_none() && !of_patch.is_empty() {
            suspects.push((source, of_patch));
        }
    }
    if suspects.is_empty() {
        return Ok(());
    }

    // A file that would not change an older game was not edited.
    let older = game.unpatched()?.originals()?;
    let silence = Errors::default();
    let context = settings.context(&older, &input.sources, &silence);
    for (source, entries) in suspects {
        let Some(target) = older.named(&source.target.name()).cloned() else { continue };
        let Ok(edits) = source.importer.import(&source.compared_with(target), &context) else { continue };
        let is_edited = |entry: &[u8]| {
            edits.iter().any(|edit| !matches!(edit.change, Change::Keep) && *edit.target.raw_name == *entry)
        };
        if let Some(undone) = entries.into_iter().find(|entry| !is_edited(entry)) {
            let cause = format!(
                "it would undo the official patch: it has {} as the unpatched game does",
                names::decode(undone).0
            );
            observer.warn(source.file.problem(cause).hint(HINT));
        }
    }
    Ok(())
}
