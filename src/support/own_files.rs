//! The names of the files that lrx keeps for itself. None of them is ever an input.

/// The folder in which `lrx mod` keeps the official patch and the installed mods.
pub const STORE_NAME: &str = "lrx-mods";
/// Follows the name of what a lock file protects.
pub const LOCK_SUFFIX: &str = ".lock";
pub const TEMPORARY_PREFIX: &str = ".lrx-";
pub const TEMPORARY_SUFFIX: &str = ".tmp";

/// Whether `path` is in the store, or is the store's lock.
pub fn is_in_store(path: &str) -> bool {
    path.split('/').any(|part| part.trim_end_matches(LOCK_SUFFIX).eq_ignore_ascii_case(STORE_NAME))
}

/// No entry gets such a name, which makes it safe to delete leftovers.
pub fn is_temporary(file_name: &str) -> bool {
    file_name.starts_with(TEMPORARY_PREFIX) && file_name.ends_with(TEMPORARY_SUFFIX)
}
