//! `LEVELMAP.DAT`: the list of levels, with their titles and a copy of some of their rules.

use std::ops::Range;

use serde::Serialize;

use crate::asset::context::read_small;
use crate::format::record::{Number, Read, Records};
use crate::game::{Entry, Game};
use crate::name;

pub const FILE_NAME: &str = "LEVELMAP.DAT";

#[derive(Serialize)]
pub struct Row {
    pub slot: usize,
    pub id: String,
    pub title: String,
    /// With the length before it.
    #[serde(skip)]
    title_place: Range<usize>,
    pub seconds: Number,
    pub to_save: Number,
    pub lemmings: Number,
}

pub fn read(file: &[u8]) -> Read<Vec<Row>> {
    Records::whole(file, |r| {
        let mut rows = Vec::new();
        while r.left() > 0 {
            let slot = rows.len();
            rows.push(r.item("row", Some(slot), |r| Row::read(r, slot))?);
        }
        Ok(rows)
    })
}

impl Row {
    fn read(r: &mut Records<'_>, slot: usize) -> Read<Self> {
        let id = r.text()?;
        let (start, title, end) = (r.offset, r.text()?, r.offset);
        let [seconds, to_save, lemmings] = [r.number(Records::u32)?, r.number(Records::u32)?, r.number(Records::u32)?];
        Ok(Self { slot, id, title, title_place: start..end, seconds, to_save, lemmings })
    }

    pub fn is_for(&self, id: &str) -> bool {
        name::fold(&self.id) == name::fold(id)
    }

    /// This moves all that follows it in `file`.
    pub fn set_title(&self, file: &mut Vec<u8>, title: &[u8]) {
        let length = (title.len() as u32).to_le_bytes();
        file.splice(self.title_place.clone(), [&length, title].concat());
    }
}

/// The id by which the list knows the level of this name or path.
pub fn id_of(level: &str) -> &str {
    name::split_extension(name::file_name(level)).0
}

/// The name or path of the list that goes with a level's.
pub fn beside(level: &str) -> String {
    [name::folder(level), FILE_NAME].concat()
}

/// A level's first row. A list that cannot be read is reported with its own entry.
pub fn row_of(level: &Entry, game: &Game) -> Option<Row> {
    let list = game.companion(level, &beside(level.name()))?;
    let file = read_small(&list)?;
    read(&file).ok()?.into_iter().find(|row| row.is_for(id_of(level.name())))
}
