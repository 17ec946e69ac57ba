//! The list of levels: `COMPILED\LEVELMAP.DAT`.

use super::error::Result;
use super::field::{Field, FieldReader, FieldWriter};
use super::record::records;
use crate::support::name;

/// The name of the file, without its folder.
pub const FILE_NAME: &str = "LEVELMAP.DAT";
/// The game's buffer for a title holds this many bytes, and a NUL.
pub const MAX_TITLE_SIZE: usize = 127;

/// The levels in the order of the game's map, with their titles.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LevelList {
    /// The game has 125. Which of them it offers is fixed in its program, so filling a blank row adds no level.
    pub rows: Vec<Row>,
}

records! {
    /// One level of the list. Its three numbers are copies of the level's own, and should be changed with them.
    pub struct Row {
        /// The game opens `COMPILED\<id>.LVL`. A row that is not in use has the id `blank`.
        pub id: String = "blank".to_owned();
        /// What the player sees.
        pub title: String = "blank".to_owned();
        /// The time limit.
        pub seconds: u32 = 60;
        /// How many lemmings must reach an exit.
        pub to_save: u32;
        /// The lemmings of all entrances together.
        pub lemmings: u32 = 100;
    }
}

impl LevelList {
    /// Reads a whole `LEVELMAP.DAT`.
    ///
    /// # Errors
    ///
    /// It fails if the file is damaged, cut short or too large.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        FieldReader::whole(bytes, |input| {
            let mut rows = Vec::new();
            while input.left() > 0 {
                input.usage.add_records(1, input.offset)?;
                rows.push(Row::read(input).map_err(|error| error.at_index(rows.len()).within("row"))?);
            }
            Ok(Self { rows })
        })
    }

    /// Writes a whole `LEVELMAP.DAT`.
    ///
    /// # Errors
    ///
    /// It fails if a text is not in Windows-1252, or if [`from_bytes`](Self::from_bytes) would find the file too large.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        FieldWriter::whole(|out| Row::write_many(&self.rows, out).map_err(|error| error.within("row")))
    }

    /// The first row of the level with this id, in any case.
    pub fn find(&self, id: &str) -> Option<&Row> {
        self.rows.iter().find(|row| row.is_for(id))
    }

    /// The same row, to be changed.
    pub fn find_mut(&mut self, id: &str) -> Option<&mut Row> {
        self.rows.iter_mut().find(|row| row.is_for(id))
    }
}

impl Row {
    /// Whether the row is not in use.
    pub fn is_blank(&self) -> bool {
        self.id.eq_ignore_ascii_case("blank")
    }

    pub(crate) fn is_for(&self, id: &str) -> bool {
        self.id.chars().map(name::upper).eq(id.chars().map(name::upper))
    }
}
