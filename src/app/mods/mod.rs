//! Installs, removes and shares mods. The packing itself is `pack`'s.

mod build;
mod built;
mod carried;
mod files;
mod game_names;
pub mod installed;
mod loose;
mod membership;
mod mod_files;
mod official;
mod open;
mod preview;
mod recognise;
mod store;
mod unmodded;
mod zip_writer;

pub use build::build;
pub use built::Built;
pub use carried::warn_of_carried_mods;
pub use files::{check_writable, lock};
pub use mod_files::{ModSource, named_mods};
pub use official::OfficialGame;
pub use preview::{InstalledMods, preview};
pub use recognise::{is_clearly_a_mod, is_probably_a_mod};
pub use store::Store;
pub use unmodded::{ModdedGames, modded_games};
pub use zip_writer::write_zip;
