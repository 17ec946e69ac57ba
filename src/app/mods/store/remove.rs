//! Puts the original patch back.

use std::fs;

use super::{MOD_PREFIX, RECORD_NAME, Store};
use crate::app::edition;
use crate::app::mods::files::{cannot_write, delete, sync_name};
use crate::app::mods::installed::{Mod, Superseded};
use crate::app::output::{self, Destination, Lock};
use crate::error::Problem;
use crate::observer::{Note, Observer};

impl Store {
    pub fn remove_all(&self, _: &Lock, observer: &dyn Observer) -> Result<(), Problem> {
        let record = self.updated_record(observer);
        let path = self.patch_path();
        let real = Destination::new(&path).real;
        let original = self.original();
        match &original {
            Some(original) if self.is_in_place(original) => {}
            Some(original) => {
                drop(self.original_file()?);
                output::move_over(&self.kept_path(&original.sha256), &real)
                    .map_err(|error| cannot_write(&path, error))?;
            }
            None => {
                delete(&real)?;
                sync_name(&real)?;
            }
        }

        let in_game = original.as_ref().map(|original| original.sha256.as_str());
        for sha256 in spare_originals(&record.superseded, in_game, edition::is_retail) {
            delete(&self.kept_path(sha256))?;
        }
        for zip in self.kept_files(MOD_PREFIX) {
            delete(&zip)?;
        }
        delete(&self.folder.join(RECORD_NAME))?;
        output::sweep(&self.folder);
        output::sweep(&self.game);
        if fs::remove_dir(&self.folder).is_err() && self.folder.exists() {
            let text = "left in place, since an original-*.box in it may be your only copy of the official PATCH.BOX";
            observer.note(Note::new(self.folder.display(), text));
        }
        Ok(())
    }

    /// Of the [displaced mods](Self::displaced_mods), keeps only `kept`. The game does not change.
    pub fn keep_displaced(&self, _: &Lock, kept: Vec<Mod>) -> Result<(), Problem> {
        let mut record = self.record.clone().unwrap_or_default();
        if let Some(last) = record.installs.last_mut() {
            last.mods = kept;
        }
        self.write_record(&record)
    }
}

/// The kept patches that can go when the game has the patch `in_game`. Someone's finished mod looks just like an
/// official update, so the patch before it stays unless the game's is known to be official.
fn spare_originals<'a>(
    superseded: &'a [Superseded],
    in_game: Option<&'a str>,
    is_retail: fn(&str) -> bool,
) -> Vec<&'a str> {
    let earlier = superseded.iter().map(|old| old.sha256.as_str()).filter(|_| in_game.is_some_and(is_retail));
    earlier.chain(in_game).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_original_only_gives_way_to_a_retail_patch() {
        let superseded = [Superseded { sha256: "old".into(), keep_on_remove: false }];
        let spare = |in_game| spare_originals(&superseded, in_game, |hash| hash == "retail");
        assert_eq!(
            [spare(Some("retail")), spare(Some("unknown")), spare(None)],
            [vec!["old", "retail"], vec!["unknown"], vec![]]
        );
    }
}
