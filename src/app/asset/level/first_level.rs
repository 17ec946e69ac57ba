//! Puts a level first in the game's list, so that its designer can try it. A new game offers only the first three.

use serde::{Deserialize, Serialize};

use super::LEVEL;
use super::side_files::list_in;
use crate::app::asset::context::EntryLookup;
use crate::app::wording::{listed, shortened};
use crate::error::Problem;
use crate::format::entry_name::LEVEL_LIST;
use crate::support::name;

/// A level that has swapped places with the first.
#[derive(Clone, Serialize, Deserialize)]
pub struct FirstLevel {
    /// As the list spells it.
    pub id: String,
    /// Its own row, where the game's first level is now.
    pub row: usize,
}

/// Gives the new list too. `typed` is the level's id, or the name of one of its files.
pub fn swap(typed: &str, find: EntryLookup<'_>) -> Result<(FirstLevel, Vec<u8>), Problem> {
    let problem = |cause: String| Problem::new(format_args!("--first-level {}", shortened(typed)), cause);
    let list = find(LEVEL_LIST).as_ref().and_then(list_in);
    let mut list = list.ok_or_else(|| problem(format!("the game has no {LEVEL_LIST} that can be read")))?;
    let path = name::fold(&typed.replace('\\', "/"));
    let id = name::file_name(&path).split(LEVEL).next().unwrap_or_default();
    let Some(row) = list.rows.iter().position(|row| row.is_for(id) && !row.is_blank()) else {
        let ids: Vec<&String> = list.rows.iter().filter(|row| !row.is_blank()).map(|row| &row.id).collect();
        let hint = format!("the id is the name of its .LVL file; the game has {}", listed(&ids));
        return Err(problem("the game's list has no level with this id".into()).with_hint(hint));
    };
    list.rows.swap(0, row);
    let bytes = list.to_bytes().map_err(|error| problem(error.to_string()))?;
    Ok((FirstLevel { id: list.rows[0].id.clone(), row }, bytes))
}
