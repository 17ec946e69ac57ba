//! Changes to single rows of the list of levels.

use encoding_rs::WINDOWS_1252;

use super::level_list::{self, Row};
use crate::asset::context::{Finished, Patch};
use crate::format::level::Level;
use crate::format::record::Number;
use crate::name;

/// The list is read again for each changed row. The game has 125.
const MAX_ROWS: usize = 1000;

pub enum Lemmings {
    Given(i64),
    /// The level of this name. Other files may change other entrances of it, so the sum is taken
    /// when it is finished.
    CountedIn(String),
}

/// What is `None` stays.
pub struct RowChange {
    pub id: String,
    /// One row only. Otherwise it is for every row of the id.
    pub slot: Option<usize>,
    pub title: Option<Vec<u8>>,
    pub seconds: Option<i64>,
    pub to_save: Option<i64>,
    pub lemmings: Option<Lemmings>,
}

impl RowChange {
    pub fn is_empty(&self) -> bool {
        self.title.is_none() && self.seconds.is_none() && self.to_save.is_none() && self.lemmings.is_none()
    }

    fn apply(&self, file: &mut Vec<u8>, finished: Finished<'_>) -> Result<(), String> {
        let lemmings = match &self.lemmings {
            None => None,
            Some(Lemmings::Given(count)) => Some(*count),
            Some(Lemmings::CountedIn(level)) => {
                finished(level).and_then(|level| Some(Level::read(&level).ok()?.lemmings()))
            }
        };
        let is_meant = |row: &&Row| row.is_for(&self.id) && self.slot.is_none_or(|slot| slot == row.slot);
        // From the end, since a title moves what follows it.
        for row in level_list::read(file).map_err(|error| error.to_string())?.iter().rev().filter(is_meant) {
            for (number, value) in [(row.seconds, self.seconds), (row.to_save, self.to_save), (row.lemmings, lemmings)]
            {
                if let Some(value) = value {
                    number.set(file, value);
                }
            }
            if let Some(title) = &self.title {
                row.set_title(file, title);
            }
        }
        Ok(())
    }
}

pub fn patch(changes: Vec<RowChange>) -> Patch {
    // Rivals for the numbers are found in the levels themselves.
    let titled = changes.iter().filter(|change| change.title.is_some());
    let parts = titled.map(|change| format!("title of {}", name::fold(&change.id))).collect();
    Patch::new(parts, move |file, finished| changes.iter().try_for_each(|change| change.apply(file, finished)))
}

/// `None` unless both lists have the same levels in the same places.
pub fn differences(old: &[u8], new: &[u8]) -> Option<Patch> {
    let (old, new) = (level_list::read(old).ok()?, level_list::read(new).ok()?);
    if old.len() > MAX_ROWS || !old.iter().map(|row| &row.id).eq(new.iter().map(|row| &row.id)) {
        return None;
    }
    let changed = |old: Number, new: Number| (old.value != new.value).then_some(new.value);
    let change = |(old, new): (Row, Row)| RowChange {
        slot: Some(new.slot),
        title: (old.title != new.title).then(|| WINDOWS_1252.encode(&new.title).0.into_owned()),
        seconds: changed(old.seconds, new.seconds),
        to_save: changed(old.to_save, new.to_save),
        lemmings: changed(old.lemmings, new.lemmings).map(Lemmings::Given),
        id: new.id,
    };
    Some(patch(old.into_iter().zip(new).map(change).filter(|change| !change.is_empty()).collect()))
}
