//! BOX archives: the index, the entries' names, and the names that they get on disk.

pub mod index;
pub mod layout;
pub mod spelling;

/// The two archives that the game opens.
pub const MAIN_NAME: &str = "LEMMINGS.BOX";
pub const PATCH_NAME: &str = "PATCH.BOX";

/// Whether the game expects an entry of this name to be packed.
pub fn is_packed_name(name: &str) -> bool {
    crate::name::has_suffix(name, ".BMP")
}

/// Where `lrx mod` keeps the official patch, in the game's folder. Its lock is this name with `.lock`.
pub const STORE_NAME: &str = "lrx-mods";

/// Whether the file at `path` is one that `lrx mod` keeps, and so no input.
pub fn is_kept_by_lrx(path: &str) -> bool {
    path.split('/').any(|part| part.trim_end_matches(".lock").eq_ignore_ascii_case(STORE_NAME))
}
