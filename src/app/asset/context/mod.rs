//! What all kinds of asset share. Nothing in here names a kind.

mod baseline;
mod claim;
mod content;
mod edit;
mod extract;
mod gallery;
mod game_entries;
mod import;
mod kind;
mod plan;
mod purpose;
mod recording;
mod shared_file;

pub use baseline::*;
pub use claim::*;
pub use content::*;
pub use edit::*;
pub use extract::*;
pub use gallery::*;
pub use game_entries::*;
pub use import::*;
pub use kind::*;
pub use plan::*;
pub use purpose::*;
pub use recording::*;
pub use shared_file::*;
