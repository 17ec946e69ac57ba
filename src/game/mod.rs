//! Archives and loose files laid over each other, and reading an entry.

mod catalogue;
mod content;
mod entry;
mod open;
mod overlay;
mod reader;
pub mod search;

pub use catalogue::Game;
pub use content::{Content, Written};
pub use entry::{Entry, Origin, Storage};
pub use reader::EntryReader;
