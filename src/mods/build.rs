//! Makes the patch of the official one and some mods.

use std::path::PathBuf;

use foldhash::HashSet;

use super::loose;
use super::official::OfficialGame;
use super::open::open;
use super::record::Mod;
use crate::asset::context::{Change, Edit, Originals, PackContext, Sources};
use crate::media;
use crate::pack::{self, Changed, Comparison, EditMerger, NewArchive, Purpose, Settings};
use crate::problem::{Errors, Observer, Problem};

pub struct Built {
    pub archive: NewArchive,
    pub mods: Vec<Mod>,
}

/// All faults are reported before anything is given up on, and after any error the result must
/// not be written.
pub fn build(
    game: &OfficialGame,
    paths: &[PathBuf],
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Built, Problem> {
    let (folder, reference) = (&game.folder, game.reference()?);
    let originals = reference.originals()?;
    let comparison = Comparison::new(&originals, settings, observer)?;
    let mut merger = EditMerger::new(Purpose::Mod);
    for path in paths {
        let listing = open(path, settings, observer)?.listing;
        let label = listing.label.clone();
        let mut sources = pack::identify(listing, &originals, Purpose::Mod, observer)?;
        loose::leave_out_untouched(&mut sources, folder, &comparison);
        let changed = comparison.edits(&sources);
        warn_of_undone_patch(game, &changed, &sources, &comparison)?;
        if changed.is_empty() {
            observer.warn(Problem::new(&label, "it changes nothing in the game"));
        }
        merger.add(&label, changed, observer);
    }
    let items = merger.settle(&comparison);
    loose::warn_of_hidden(&items, folder, observer);
    let describe = |(index, path): (usize, &PathBuf)| Mod {
        name: media::own_name(path),
        entries: items.iter().filter(|item| item.folders.contains(&index)).map(|item| item.target.name()).collect(),
    };
    let mods = paths.iter().enumerate().map(describe).collect();
    Ok(Built { archive: NewArchive::new(&reference, items, &folder.display().to_string(), observer)?, mods })
}

fn is_change(edit: &&Edit<'_>) -> bool {
    !matches!(edit.change, Change::Keep)
}

/// A file of a game without the official patch differs from the patched game, though nobody edited it.
fn warn_of_undone_patch<'g>(
    game: &'g OfficialGame,
    changed: &[Changed<'_, 'g>],
    sources: &Sources<'g>,
    comparison: &Comparison<'_, 'g>,
) -> Result<(), Problem> {
    let Some(patch) = &game.patch else { return Ok(()) };
    let patched: HashSet<&[u8]> = patch.entries.iter().map(|entry| entry.raw_name()).collect();
    let is_of_patch = |edit: &&Edit<'_>| is_change(edit) && patched.contains(&*edit.target.raw_name);
    let suspects: Vec<&Changed<'_, 'g>> =
        changed.iter().filter(|one| one.edits.iter().any(|edit| is_of_patch(&edit))).collect();
    if suspects.is_empty() {
        return Ok(());
    }
    let unpatched: Originals<'g> = game.unpatched()?.originals()?;
    let silence = Errors::default();
    let context = PackContext { originals: &unpatched, observer: &silence, ..comparison.context(sources) };
    for Changed { source, edits } in suspects {
        let Some(target) = unpatched.named(&source.target.name()).cloned() else { continue };
        let source = source.standing_for(target);
        let Ok(own_edits) = pack::restore(&source, &context) else { continue };
        let is_own = |edit: &&Edit<'_>| {
            own_edits.iter().filter(is_change).any(|own| own.target.raw_name == edit.target.raw_name)
        };
        if let Some(undone) = edits.iter().filter(is_of_patch).find(|edit| !is_own(edit)) {
            let cause =
                format!("it would undo the official patch: it has {} as the unpatched game does", undone.target.name());
            let hint =
                "the mod was extracted from a game without the patch; delete such files from it, and the patch's stay";
            comparison.observer.warn(source.file.problem(cause).hint(hint));
        }
    }
    Ok(())
}
