//! The names of a level's side files, and the way from a level to its row.

use crate::app::asset::context::{Source, Sources, read_small};
use crate::app::level_names;
use crate::format::LevelList;
use crate::format::level_list::Row;
use crate::game::Entry;
use crate::support::name;

/// These follow `.LVL`.
pub const MAP: &str = ".tmj";
pub const RULES: &str = ".toml";
pub const TERRAIN: &str = ".png";

/// The path of the level that a side file belongs to.
pub fn level_path<'a>(side_file: &'a Source<'_>) -> &'a str {
    name::split_extension(&side_file.path).0
}

/// Names the level of a side file, unless it is among `sources`.
pub fn missing_level(side_file: &Source<'_>, sources: &Sources<'_>) -> Option<String> {
    let level = level_path(side_file);
    (!sources.contains_key(&name::fold(level))).then(|| format!("level {level}"))
}

/// A list that cannot be read is reported with its own entry.
pub fn list_in(entry: &Entry) -> Option<LevelList> {
    LevelList::from_bytes(&read_small(entry)?).ok()
}

/// The first row of a level in this list, with its place.
pub fn row_of(level_name: &str, list: &Entry) -> Option<(usize, Row)> {
    list_in(list)?.rows.into_iter().enumerate().find(|(_, row)| row.is_for(level_names::id_of(level_name)))
}
