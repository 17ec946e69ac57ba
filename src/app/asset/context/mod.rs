//! What all kinds of asset share.

mod baseline;
mod content;
mod diff;
mod edit;
mod entity_key;
mod extract;
mod gallery;
mod game_entries;
mod history;
mod import;
mod kind;
mod merged;
mod naming;
mod part;
mod parts;
mod plan;
mod recording;
mod settings;

pub use baseline::*;
pub use content::*;
pub use diff::*;
pub use edit::*;
pub use entity_key::*;
pub use extract::*;
pub use gallery::*;
pub use game_entries::*;
pub use history::*;
pub use import::*;
pub use kind::*;
pub use merged::*;
pub use naming::*;
pub use part::*;
pub use parts::*;
pub use plan::*;
pub use recording::*;
pub use settings::*;
