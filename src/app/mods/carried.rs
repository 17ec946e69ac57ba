//! Warns if a mod that is being shared holds the changes of another, because it was made from a modded game.

use super::build::build;
use super::built::BuiltMod;
use super::official::OfficialGame;
use super::store::Store;
use crate::app::asset::context::PackSettings;
use crate::app::wording::counted;
use crate::error::Problem;
use crate::observer::{Collector, Observer};

pub fn warn_of_carried_mods(
    shared: &BuiltMod,
    store: &Store,
    game: &OfficialGame,
    settings: &PackSettings,
    observer: &dyn Observer,
) {
    let own = &shared.report;
    for other in store.mods() {
        if other.is_called(&shared.name) || !other.entries.iter().any(|entry| own.entries.contains(entry)) {
            continue;
        }
        let Ok(source) = store.source_of(other) else { continue };
        let Ok(built) = build(game, &[source], settings, &Collector::default()) else { continue };
        let theirs = &built.mods[0].report;
        let count = theirs.changes.intersection(&own.changes).count() as u64;
        // With just the same changes, it is that mod under another name.
        let is_same_mod = theirs.entries == own.entries && theirs.changes == own.changes;
        if count > 0 && !is_same_mod {
            let cause = format!("it carries {} of the installed mod {}", counted(count, "change"), other.name);
            let hint = "if those are not yours to share, extract the game again with --no-mods and edit that folder";
            observer.warn(Problem::new(&shared.name, cause).with_hint(hint));
        }
    }
}
