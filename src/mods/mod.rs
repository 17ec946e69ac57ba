//! Installs, removes and shares mods. The packing itself is `pack`'s.

mod build;
mod files;
mod lock;
mod loose;
mod official;
mod open;
pub mod record;
mod share;
mod store;
mod undone_update;

pub use build::{BuiltMod, build};
pub use lock::Lock;
pub use official::OfficialGame;
pub use store::{Removed, Store};
