//! Archives and loose files laid over each other: the catalogue, and reading an entry.

mod catalogue;
mod content;
pub mod edition;
pub mod entry;
mod installation;
pub mod layout;
mod open;
pub mod overlay;
mod reader;

pub use catalogue::{Game, Options};
pub use content::Content;
pub use entry::{Entry, Layer, Storage};
pub use installation::{Archive, Installation};
pub use reader::Reader;
