//! Installs, removes and shares mods. The packing itself is `pack`'s.

mod build;
mod files;
mod lock;
mod loose;
mod open;
mod originals;
pub mod record;
mod share;
mod store;

pub use build::build;
pub use lock::Lock;
pub use originals::OriginalGame;
pub use share::share;
pub use store::{Removed, Store};
