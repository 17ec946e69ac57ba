//! BOX archives: the index, the entries' names, and the names that they get on disk.

pub mod index;
pub mod names;

/// The two archives that the game opens.
pub const MAIN_NAME: &str = "LEMMINGS.BOX";
pub const PATCH_NAME: &str = "PATCH.BOX";

/// Whether the game expects an entry of this name to be packed.
pub fn is_packed_name(name: &str) -> bool {
    crate::name::has_suffix(name, ".BMP")
}
