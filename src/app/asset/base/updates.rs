//! Warns of a file that takes back what an official update has changed.

use super::stored;
use crate::app::asset::context::{InputState, PackContext, Part, Parts, Source};
use crate::game::Game;

const HINT: &str = "the mod seems to be made from an older game; extract the game again, and repeat your edits there";

/// For a file that replaces its entry whole. `is_updated` says whether the game's is no longer the one that was edited.
pub fn warn_if_replaced(source: &Source<'_>, context: &PackContext<'_, '_>, is_updated: impl FnOnce() -> bool) {
    if context.input.state != InputState::Installed && is_updated() {
        let cause = format!("an official update has changed {} too; this file replaces it whole", source.target.name());
        context.warn(source.file.problem(cause).with_hint(HINT));
    }
}

/// For a file of which nobody knows what game it came from. `changed` is what differs from the `official` game of today.
pub fn warn_if_outdated(source: &Source<'_>, context: &PackContext<'_, '_>, changed: &Parts, official: &Parts) {
    if context.input.state == InputState::Installed || source.target.old.is_none() {
        return;
    }
    let name = source.target.name();
    let parts_in = |game: &Game| {
        let find = |name: &str| game.table.find_listed(name).cloned();
        stored::parts_in(source.file_type.shape, &(source.file_type.baseline)(&find(&name)?, &find)?, &name)
    };
    let mut is_patched = false;
    for (index, game) in context.history.older_games().iter().enumerate() {
        let older = parts_in(game).unwrap_or_default();
        // A side file may state only a few parts, and cannot undo the others.
        let is_stated = |(part, _): (Part, _)| !source.file_type.naming.is_side_file() || changed.has(&part);
        is_patched |= index == 0 && official.differing_from(&older).iter().any(is_stated);
        let is_old = |(part, value): (Part, _)| older.has_value(&part, &value);
        if changed.iter().any(is_old) {
            let what = if changed.iter().all(is_old) { "" } else { "a part of " };
            let game = if index == 0 { "the unpatched game" } else { "an earlier patch" };
            let cause = format!("it would undo the official patch: it has {what}{name} as {game} does");
            return context.warn(source.file.problem(cause).with_hint(HINT));
        }
    }
    // Nothing else tells an edited file from one of a patch that lrx has never seen.
    let on_disk = source.file.origin.file.path.as_ref().or(context.input.container.as_ref());
    let date = on_disk.and_then(|path| path.metadata().ok()?.modified().ok());
    if is_patched && date.zip(context.history.patch_date).is_some_and(|(own, patch)| own < patch) {
        let cause = format!("it may undo an official update: it is older than the patch, which has another {name}");
        context.warn(source.file.problem(cause).with_hint(HINT));
    }
}
