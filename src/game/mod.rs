//! Archives and loose files laid over each other: the catalogue, and reading an entry.

mod catalogue;
mod content;
mod download;
pub mod edition;
mod entry;
mod gather;
mod installation;
mod open;
mod overlay;
mod pairs;
mod reader;
mod sightings;
mod sniff;
mod subfolders;

pub use catalogue::{Game, Options};
pub use content::Content;
pub use entry::{Entry, Layer, Storage};
pub use installation::{Archive, Installation};
pub use reader::Reader;
