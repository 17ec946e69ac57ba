//! From the name or the path of a level to its id and its list.

use crate::format::level_list::FILE_NAME;
use crate::support::name;

/// The id by which the list knows the level of this name or path.
pub fn id_of(level: &str) -> &str {
    name::split_extension(name::file_name(level)).0
}

/// The name or path of the list that goes with a level's.
pub fn list_beside(level: &str) -> String {
    [name::folder(level), FILE_NAME].concat()
}
