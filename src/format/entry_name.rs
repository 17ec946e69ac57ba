//! The entry that the game loads for a name in a level, a level list or a sprite file.
//!
//! ```
//! assert_eq!(lrx::format::entry_name::texture(r"Sheets\$Mole"), "TEXTURES/SHEETS/$MOLE.BMP");
//! ```

use super::bitmap::BITMAP;
use super::{level, sprite, text_table};
use crate::support::name;

/// The entry of the [`LevelList`](super::LevelList).
pub const LEVEL_LIST: &str = "COMPILED/LEVELMAP.DAT";
/// The entry of the [`ReleaseRates`](super::ReleaseRates).
pub const RELEASE_RATES: &str = "COMPILED/RELEASERATE.PC";

/// For a texture, a tile of a wall, or a sprite sheet.
pub fn texture(name: &str) -> String {
    in_folder("TEXTURES/", name, BITMAP)
}

/// For a sprite file.
pub fn sprite(name: &str) -> String {
    in_folder("SPRITES/", name, sprite::EXTENSION)
}

/// For a level's id.
pub fn level(id: &str) -> String {
    in_folder("COMPILED/", id, level::EXTENSION)
}

/// For a language, such as `UK`.
pub fn text_table(language: &str) -> String {
    in_folder("LANGUAGE/", language, text_table::EXTENSION)
}

/// In upper case, with slashes.
pub(crate) fn in_folder(folder: &str, stem: &str, extension: &str) -> String {
    name::fold(&[folder, &stem.replace('\\', "/"), extension].concat())
}
