//! Archives and loose files laid over each other, and reading an entry.

mod catalogue;
mod content;
#[cfg(feature = "cli")]
pub mod edition;
mod entry;
#[cfg(feature = "cli")]
mod installation;
#[cfg(feature = "cli")]
pub mod layout;
mod open;
mod overlay;
mod reader;

pub use catalogue::Game;
pub use content::Content;
pub use entry::{Entry, Storage};
#[cfg(feature = "cli")]
pub use installation::{ArchiveFile, Installation};
pub use reader::Reader;
